import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { openStore } from '../../dist/lib/node/collector/stores/open.js';
import { IPHONE, WINDOWS } from './agents.js';
import { visitOf } from './form-events.js';
import { collectorFor, event } from './support.js';
import { addressSent, paymentSent } from './visit-cases.js';

const MINUTE = 60_000;
const from = (address, agent = WINDOWS) => ({ 'X-Forwarded-For': address, 'User-Agent': agent });
const viewAt = (name, minutesAgo, host = 'www.shop.co.uk') =>
  event({ kind: 'pageview', name, view: name, url: `https://${host}/`, ts: Date.now() - minutesAgo * MINUTE });

/** The events' names, in one text for each visit. */
async function visitsIn({ stored }) {
  const names = new Map();
  for (const { visit, name } of await stored()) names.set(visit, [...(names.get(visit) ?? []), name]);
  return [...names.values()].map((list) => list.sort().join('')).sort();
}

/** What `--server-visits` must do on every store. */
export function serverVisitsSuite(newStore) {
  const options = () => ({ ...newStore(), serverVisits: true, trustProxy: true });

  test('a visit is one domain, address and agent until 30 idle minutes, across collectors', async (t) => {
    const shared = options();
    const first = await collectorFor(t, shared);
    await first.post([viewAt('a', 100), viewAt('b', 75, 'pay.shop.co.uk')], {}, from('192.0.2.1'));
    if (shared.db) await first.close();
    const second = await collectorFor(t, shared);
    await second.post([viewAt('c', 50), viewAt('d', 10), viewAt('e', 10, 'other.co.uk')], {}, from('192.0.2.1'));
    await second.post([viewAt('f', 9)], {}, from('192.0.2.1', IPHONE));
    // The person's address changes while a page is open.
    await second.post([{ ...viewAt('g', 8), view: 'd' }], {}, from('192.0.2.2'));
    await second.post([viewAt('h', 7), { ...viewAt('i', 7), visit: 'own' }], {}, from('192.0.2.3'));
    assert.deepEqual(await visitsIn(second), ['abc', 'dg', 'e', 'f', 'h', 'i']);
    assert.equal((await second.ask('summary')).visits, 6);
  });

  test('forms across pages, sources and funnels work for events without a visit', async (t) => {
    const { post, ask } = await collectorFor(t, options());
    const events = visitOf([addressSent, paymentSent, []]).map((one) => ({ ...one, visit: undefined }));
    events[0].referrer = 'https://www.bing.com/';
    for (const one of events) await post([one], {}, from('192.0.2.1'));
    const { viewed, converted, withoutVisit } = await ask('funnel', { form: 'order', sourceName: 'Bing' });
    assert.deepEqual([viewed, converted, withoutVisit], [1, 1, 0]);
    assert.equal((await ask('steps', 'step=pageview&step=form_conversion'))[1].visits, 1);
  });

  test('no address, agent or earlier salt is kept', async (t) => {
    const shared = options();
    const earlier = await openStore(shared);
    await earlier.agree('salt-2020-01-01', 'old-salt');
    await earlier.close();
    const { post, close } = await collectorFor(t, shared);
    await post([viewAt('a', 1)], {}, from('192.0.2.77'));
    await close();
    const kept = [];
    if (shared.db) {
      const folder = dirname(shared.db);
      kept.push(...readdirSync(folder).map((name) => readFileSync(join(folder, name), 'latin1')));
    }
    const store = await openStore(shared);
    for (const table of ['track_events', 'track_meta', 'track_state', store.dialect.table('visits')])
      kept.push(JSON.stringify(await store.query(`SELECT * FROM ${table}`)));
    await store.close();
    assert.match(kept.join(), /shop\.co\.uk/);
    assert.doesNotMatch(kept.join(), /192\.0\.2\.77|AppleWebKit|old-salt/);
  });

  test('behind a proxy that is not trusted nobody gets a visit, and the log says why', async (t) => {
    const warnings = [];
    const { post, stored } = await collectorFor(t, {
      ...options(),
      trustProxy: false,
      onWarning: (text) => warnings.push(text),
    });
    for (const address of ['192.0.2.1', '192.0.2.2']) await post([viewAt(address, 1)], {}, from(address));
    assert.deepEqual(
      (await stored()).map(({ visit }) => visit),
      [undefined, undefined],
    );
    assert.match(warnings.join('\n'), /^[^\n]*everyone for one visitor.*--trust-proxy\.$/);
  });
}
