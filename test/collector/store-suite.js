import assert from 'node:assert/strict';
import { test } from 'node:test';
import { collectorFor, command, event } from './support.js';

const DAY = 86_400_000;
const MARCH = Date.UTC(2024, 2, 1);
const AWKWARD = ["it's", 'back\\slash\\', "'); DROP TABLE track_events; --", '"; $1 ? {a:String} %_', 'é😀', '<b>'];

const ids = (events) => events.map(({ id }) => id).sort();
const pairs = (rows) => rows.map(({ value, total }) => [value, total]);

/** What every store must do with events. `newStore()` gives the options that name an empty one. */
export function storeSuite(newStore) {
  test('an event comes back as it was sent, with its time', async (t) => {
    const { send, stored } = await collectorFor(t, newStore());
    const sent = [...AWKWARD, 'nul\0 \x1f\n', 'half \ud83d', 'long'.repeat(1000)].map((text, index) =>
      event({
        id: `${index}${text.slice(0, 50)}`,
        ts: MARCH + index,
        ...Object.fromEntries(['kind', 'name', 'url', 'view', 'visitor'].map((key) => [key, text])),
        scope: [text],
        data: { [text]: text, price: 9.5, list: [1, { a: null }], empty: {} },
        facts: { section: [text], field: { text }, ms: text, fields: [null, { name: 7 }] },
      }),
    );
    await send(sent);
    assert.deepEqual(
      await stored(),
      sent.map((one) => ({ ...one, time: one.ts })),
    );
  });

  test('a repeated id is stored once: in a batch, side by side, after a restart, and whatever its ts', async (t) => {
    const options = newStore();
    const first = await collectorFor(t, options);
    const sent = [Date.now(), undefined, 0, -1, 1e300, 'soon', Date.now() + 400 * DAY].map((ts) => event({ ts }));
    await Promise.all([first.send([...sent, ...sent]), first.send(sent), first.send(sent.toReversed())]);
    await first.close();

    const second = await collectorFor(t, options);
    await second.send(sent.map((one) => ({ ...one, ts: MARCH, name: 'late copy' })));
    const stored = await second.stored();
    assert.deepEqual(ids(stored), ids(sent));
    assert.ok(stored.every(({ name, time }) => name === 'buy' && Math.abs(Date.now() - time) < DAY));
    assert.equal((await second.ask('summary')).events, sent.length);
  });

  test('equal events without ids all count', async (t) => {
    const { send, stored } = await collectorFor(t, newStore());
    const bare = { kind: 'event', ts: MARCH };
    await send([bare, bare]);
    await send([bare]);
    assert.deepEqual(await stored(), Array(3).fill({ ...bare, scope: [], data: {}, facts: {}, time: MARCH }));
  });

  test('the counts, and the filters that narrow them', async (t) => {
    const { send, ask, stored } = await collectorFor(t, newStore());
    const noVisits = { visits: 0, bounced: 0, medianVisitMs: null, bots: 0 };
    const nothing = { events: 0, pageviews: 0, impressions: 0, clicks: 0, visitors: 0, ...noVisits };
    assert.deepEqual(await ask('summary'), { ...nothing, empty: true });

    const on = (day, kind, name, rest) => event({ ts: MARCH + day * DAY, kind, name, ...rest });
    await send([
      on(0, 'pageview', 'home', { visitor: 'a' }),
      ...[0, 0, 1, 1].map((day) => on(day, 'impression', 'hero', { scope: ['promo', 'top'], data: { sku: '007' } })),
      on(1, 'click', 'hero', { visitor: 'a', data: { sku: 8, product: { id: '' } } }),
      on(2, 'click', 'pay', { visitor: 'b', url: 'https://shop.example/caf%C3%A9/pay?step=2#top' }),
      on(2, 'scroll', '', { url: 'https://shop.example#/app?x=1' }),
    ]);

    const all = { events: 8, pageviews: 1, impressions: 4, clicks: 2, visitors: 2, ...noVisits, empty: false };
    assert.deepEqual(await ask('summary'), all);
    assert.deepEqual(await ask('summary', { page: '/none' }), { ...nothing, empty: false });
    assert.deepEqual(
      await ask('timeline', { step: DAY }),
      [3, 3, 2].map((total, day) => ({ start: MARCH + day * DAY, total })),
    );
    assert.deepEqual(await ask('click-through'), [
      { name: 'hero', impressions: 4, clicks: 1, rate: 0.25 },
      { name: 'pay', impressions: 0, clicks: 1, rate: null },
    ]);

    const by = async (by, filter) => pairs(await ask('breakdown', { by, ...filter }));
    assert.deepEqual(await by('kind', { limit: 2 }), [
      ['impression', 4],
      ['click', 2],
    ]);
    assert.deepEqual(await by('name', { kind: 'click,pageview' }), [
      ['hero', 1],
      ['home', 1],
      ['pay', 1],
    ]);
    assert.deepEqual(await by('scope'), [
      ['', 4],
      ['promo › top', 4],
    ]);
    assert.deepEqual(await by('page'), [
      ['/', 6],
      ['/#/app', 1],
      ['/café/pay', 1],
    ]);
    assert.deepEqual(await by('data.sku'), [
      ['007', 4],
      ['8', 1],
    ]);
    assert.deepEqual(await by('data.product.id'), [['', 1]]);
    assert.deepEqual(pairs(await ask('keys')), [
      ['sku', 5],
      ['product.id', 1],
    ]);

    const count = async (filter) => (await stored(filter)).length;
    assert.equal(await count({ from: '2024-03-02', to: '2024-03-02' }), 3);
    assert.equal(await count({ from: MARCH + 1, to: '2024-03-03T01:00+01:00' }), 3);
    assert.equal(await count({ page: '/café/*' }), 1);
    assert.equal(await count({ visitor: 'a', kind: 'click' }), 1);
    assert.deepEqual(
      (await ask('latest', { limit: 3 })).map(({ name }) => name),
      ['', 'pay', 'hero'],
    );
  });

  test('text in a filter stays text', async (t) => {
    const { send, ask } = await collectorFor(t, newStore());
    await send(AWKWARD.map((text) => event({ name: text, url: `/${text.replace('?', '')}`, data: { [text]: text } })));
    for (const text of AWKWARD) {
      const filter = { by: `data.${text}`, name: text, page: `/${text.replace('?', '')}*` };
      assert.deepEqual(pairs(await ask('breakdown', filter)), [[text, 1]]);
    }
  });

  test('a journey and the token outlive the collector, and reading needs only the id', async (t) => {
    const options = { ...newStore(), token: undefined };
    const first = await collectorFor(t, options);
    const journey = { v: 1, steps: AWKWARD };
    const response = await first.call('/api/journeys', { method: 'POST', body: JSON.stringify(journey) });
    const { id } = await response.json();
    assert.equal(response.status, 201);
    assert.match(id, /^[\da-f]{36}$/);
    await first.close();

    const { url, token } = await collectorFor(t, options);
    assert.equal(token, first.token);
    assert.deepEqual(await (await fetch(`${url}/api/journeys/${id}`)).json(), journey);
    assert.equal((await fetch(`${url}/api/journeys/x'OR'1'='1`)).status, 404);
  });

  test('prune deletes by visitor and by age', async (t) => {
    const options = newStore();
    const first = await collectorFor(t, options);
    const aged = (days, visitor) => event({ ts: Date.now() - days * DAY, visitor });
    const sent = [aged(100, "o'a"), aged(1, "o'a"), aged(100, 'b'), aged(100), aged(1, 'b'), aged(89)];
    await first.send(sent);
    await first.send(sent);
    const { id } = await (await first.call('/api/journeys', { method: 'POST', body: '{"v":1}' })).json();
    await first.close();

    const flags = Object.entries(options).flatMap(([name, value]) => [`--${name}`, value]);
    for (const what of [
      ['--visitor', "o'a"],
      ['--older-than', '90d'],
    ]) {
      const run = command(['prune', ...flags, ...what]);
      assert.deepEqual([await run.exited, run.output], [0, 'Deleted 2 events.\n']);
    }
    const second = await collectorFor(t, options);
    assert.deepEqual(ids(await second.stored()), ids(sent.slice(4)));
    assert.deepEqual(await second.prune({ before: Date.now() + 1 }), { events: 2, journeys: 1 });
    assert.equal((await second.call(`/api/journeys/${id}`)).status, 404);
  });
}
