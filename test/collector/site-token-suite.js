import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DIMENSIONS } from '../../dist/lib/common/dimensions.js';
import { listRoutes } from '../../dist/lib/node/collector/router.js';
import { FIREFOX, IPHONE } from './agents.js';
import { browse, buys } from './answers-suite.js';
import { viewsOf } from './health-suite.js';
import { plan } from './plan-suite.js';
import { inBatches } from './random-events.js';
import { clientOf, collectorFor } from './support.js';

const START = Date.UTC(2024, 2, 12);
const MARK = 'theirs';
const SITE_TOKEN = 'token-of-the-shop';
/** They begin with the shop's name, end with it, or are what it is a subdomain of. */
const OTHER_HOSTS = ['shop.example.theirs', 'theirsshop.example', 'shop-example', 'example'];

/** A visit in which everything that can be named says whose it is. */
function visitTo(host, word, more) {
  const own = (kind, facts) => ({ kind, name: word, scope: [word], facts, data: { [word]: word, variant: word } });
  const steps = [
    `https://${host}/${word}?utm_source=${word}&utm_medium=${word}&utm_campaign=${word}`,
    ...[own('impression'), own('click', { href: word }), own('scroll', { depth: 25 }), own('video_start'), own(word)],
    { ...own('form_field_interaction', { field: word, section: word, ms: 5 }), name: 'order' },
    buys({ value: word === MARK ? 666 : 1, currency: word, transaction_id: 1001 }),
  ];
  return browse(steps, { start: START, visitor: word, ...more });
}

/** Twelve days in which a tracker falls silent and a key changes its type. */
const brokenTracking = (host, word) =>
  viewsOf(`/${word}`, 20, (day) => [
    day < 8 && { name: `${word} too` },
    { kind: 'impression', data: { [word]: day < 6 ? 1 : '1' } },
  ]).map((one) => ({ ...one, url: one.url.replace('shop.example', host), view: host + one.view }));

const RANGE = 'to=2024-03-12';
const BY = [...Object.keys(DIMENSIONS), 'data.variant', `data.${MARK}`, 'facts.href'];
const ALL = 'visits,visitors,events,bounced,medianVisitMs,converted,sales,revenue,refunded';
/** What to ask of each route that needs more than a range. */
const QUESTIONS = {
  query: BY.map((by) => `measures=${ALL}&goal=purchase&by=${by}`),
  summary: ['goal=purchase', `goal=/${MARK}`, `site=${OTHER_HOSTS[0]}`, 'site!=shop.example', `sourceName=${MARK}`],
  breakdown: ['by=sourceName&count=visits&goal=purchase', 'by=name'],
  test: ['key=variant&goal=purchase'],
  steps: ['step=impression&step=purchase', `step=${MARK}`],
  progress: ['of=scroll', 'of=media'],
  events: ['', 'format=csv', `data.variant=${MARK}`],
  ...Object.fromEntries(['funnel', 'fields', 'form-doubts', 'form-timeline'].map((name) => [name, ['form=order']])),
};

/** A site token is a boundary: what it is answered must not depend on any other site's events. */
export function siteTokenSuite(newStore) {
  test('every route answers a site token as if no other site were in the store', async (t) => {
    const options = () => ({ ...newStore(), plan, siteTokens: { 'Shop.example': SITE_TOKEN } });
    const [shared, alone] = [await collectorFor(t, options()), await collectorFor(t, options())];
    const own = [
      ...visitTo('shop.example', 'ours', { visit: 'shared' }),
      ...visitTo('www.shop.example:8443', 'sub', { visit: 'shared', start: START + 100_000 }),
      ...brokenTracking('shop.example', 'ours'),
    ];
    const others = [
      // The other sites were there first, in the same visit, with the same order number.
      ...OTHER_HOSTS.flatMap((host, index) =>
        visitTo(host, MARK, { visit: 'shared', start: START - (index + 1) * 100_000 }),
      ),
      ...visitTo(OTHER_HOSTS[0], MARK),
      ...brokenTracking(OTHER_HOSTS[0], MARK),
      { kind: 'refund', name: MARK, visit: 'shared', ts: START, data: { transaction_id: 1001 } },
    ];
    for (const batch of inBatches(others, 500)) await shared.sendAs(IPHONE, batch);
    for (const { sendAs } of [shared, alone]) for (const batch of inBatches(own, 500)) await sendAs(FIREFOX, batch);

    const textOf = async ({ url }, token, address) => {
      const response = await clientOf(url, token).call(address);
      assert.equal(response.status, 200, address);
      return (await response.text()).split('\n').sort().join('\n');
    };
    const readable = listRoutes().filter(
      ([path, methods]) => /^\/api\/(?!journeys|ticket)/.test(path) && methods.includes('GET'),
    );
    for (const [path] of readable) {
      for (const question of QUESTIONS[path.slice('/api/'.length)] ?? ['']) {
        const address = `${path}?${RANGE}&${question}`;
        const seen = await textOf(shared, SITE_TOKEN, address);
        assert.equal(seen, await textOf(alone, SITE_TOKEN, address), address);
        if (!question.includes(MARK)) assert.ok(!seen.includes(MARK), address);
      }
    }

    const client = clientOf(shared.url, SITE_TOKEN);
    const { visits, events, revenue } = await client.ask('summary', { goal: 'purchase' });
    assert.deepEqual([visits, events, revenue], [1, own.length, { OURS: 1, SUB: 1 }]);
    const findings = async ({ ask }) =>
      Object.values(await ask('tracking-health', RANGE))
        .filter(Array.isArray)
        .flat().length;
    assert.deepEqual([await findings(client), await findings(shared)], [2, 4]);
    assert.equal((await shared.ask('summary')).visits, 2, "The owner's visit stays whole.");

    const { ticket } = await client.ask('ticket');
    const exported = await (await fetch(`${shared.url}/api/events?ticket=${ticket}`)).text();
    assert.deepEqual([exported.trim().split('\n').length, exported.includes(MARK)], [own.length, false]);
    for (const [path, methods] of listRoutes().filter(([path]) => path.startsWith('/api/'))) {
      for (const method of methods.filter((each) => each !== 'GET')) {
        assert.equal((await client.call(`${path}?visitor=ours`, { method, body: '{"v":1}' })).status, 403, path);
        assert.equal((await fetch(`${shared.url}${path}?ticket=${ticket}`, { method })).status, 401, path);
      }
    }
  });
}
