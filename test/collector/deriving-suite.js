import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DERIVED_TABLE } from '../../dist/lib/node/collector/stores/clickhouse-rows.js';
import { openStore } from '../../dist/lib/node/collector/stores/open.js';
import { TABLE_NAMES } from '../../dist/lib/node/collector/visits/tables.js';
import { browse, buys } from './answers-suite.js';
import { posted, used, visitOf } from './form-events.js';
import { collectorFor, event } from './support.js';

const START = Date.UTC(2024, 2, 1);
const DAY = 86_400_000;

/** Runs a task on the store itself, which no collector may have open. */
async function inStore(options, task) {
  const store = await openStore(options);
  return task(store).finally(() => store.close());
}

/** Gives every derived visit the medium "marked". On ClickHouse a row is changed by writing it again. */
async function markVisits(store, { db }) {
  if (db) return store.query(`UPDATE track_visits SET medium = 'marked'`);
  const rows = await store.query(`SELECT * FROM ${DERIVED_TABLE} FINAL`);
  const marked = rows.map((row) => ({ ...row, 'its_visits.medium': row['its_visits.medium'].map(() => 'marked') }));
  for (const row of marked) row.version = Number(row.version) + 1;
  await store.replaceGroups([], { groups: Buffer.from(marked.map((row) => JSON.stringify(row)).join('\n')) });
}

/** How every store keeps the derived rows in step with its events. */
export function derivingSuite(newStore) {
  test('a late event changes its own visit, also after a restart, and no other is derived again', async (t) => {
    const options = newStore();
    const [first, ...rest] = browse(['/?utm_source=letter', '/b', buys({ value: 3 })]);
    // After a restart, ClickHouse's last five minutes are derived again, since another collector may have added to them.
    const { now } = Date;
    const earlier = t.mock.method(Date, 'now', () => now() - 600_000);
    const before = await collectorFor(t, options);
    await before.send([...rest, ...browse(['/other'], { start: START + DAY })]);
    earlier.mock.restore();
    assert.equal((await before.ask('summary', { sourceName: 'letter' })).events, 2);
    await before.close();
    // A row that was derived again would lose this mark.
    await inStore(options, (store) => markVisits(store, options));

    const { send, ask } = await collectorFor(t, options);
    await send([first, event({ ts: Date.UTC(2019, 0), visit: 'old' })]);
    const { events, visits, revenue } = await ask('summary', { entry: '/', goal: 'purchase' });
    assert.deepEqual([events, visits, revenue], [3, 1, { EUR: 3 }]);
    assert.equal((await ask('summary')).visits, 3);
    assert.equal((await ask('summary', { medium: 'marked' })).visits, 1);
  });

  test('the rows are made again when the options change', async (t) => {
    const options = newStore();
    for (const [pageParams, path] of [
      [[], '/'],
      [['p'], '/?p=1'],
      [[], '/'],
    ]) {
      const { send, ask, close } = await collectorFor(t, { ...options, pageParams });
      if ((await ask('summary')).empty) await send(browse(['/?p=1']));
      assert.deepEqual(await ask('breakdown', { by: 'path' }), [{ value: path, total: 1 }]);
      await close();
    }
  });

  test('deleting a visitor or old events deletes what was derived from them', async (t) => {
    const options = newStore();
    const person = (visitor, start) =>
      [...visitOf([[used('/a'), ...posted, ['purchase']]], { start, gap: 3_600_000 })].map((one) => ({
        ...one,
        visitor,
        data: { value: 1 },
      }));
    const { send, ask, prune, close } = await collectorFor(t, options);
    await send([...person('a', START + DAY), ...person('b', START), ...person('c', START + 2 * DAY)]);
    const figures = async () => [(await ask('summary')).events, (await ask('funnel', { form: 'order' })).started];
    assert.deepEqual(await figures(), [15, 3]);
    await prune({ visitor: 'a' });
    assert.deepEqual(await figures(), [10, 2]);
    await prune({ before: START + 2 * DAY + 4 * 3_600_000 });
    assert.deepEqual(await figures(), [1, 0]);
    await prune({ visitor: 'c' });
    await close();
    const tables = options.db ? TABLE_NAMES.map((name) => `track_${name}`) : [`${DERIVED_TABLE} WHERE total > 0`];
    for (const table of tables)
      assert.deepEqual(await inStore(options, (store) => store.query(`SELECT group_key FROM ${table}`)), [], table);
  });

  test('after a prune that was killed half way, the first answer lacks the deleted events', async (t) => {
    const options = newStore();
    const before = await collectorFor(t, options);
    await before.send([...browse(['/a', buys({ value: 1 })], { visitor: 'gone' }), ...browse(['/b'])]);
    assert.equal((await before.ask('summary')).events, 3);
    await before.close();
    // This is all that a prune has done before it turns to the derived rows.
    await inStore(options, (store) => store.remove('track_events', `visitor = 'gone'`));

    const { events, visits, revenue } = await (await collectorFor(t, options)).ask('summary', { goal: 'purchase' });
    assert.deepEqual([events, visits, revenue], [1, 1, {}]);
  });

  test('a page filter takes the same visits, in one batch or in two', async (t) => {
    const pair = () => browse(['/#/home', { kind: 'click', url: 'https://shop.example/#/cart' }]);
    const { send, ask } = await collectorFor(t, newStore());
    const visits = async () => (await ask('steps', { step: 'click', page: '/#/cart' }))[0].visits;
    await send(pair());
    for (const one of pair()) await send([one]).then(visits);
    assert.equal(await visits(), 2);
  });

  test('thousands of forms are all counted', async (t) => {
    const { send, ask } = await collectorFor(t, newStore());
    const visits = Array.from({ length: 2100 }, (_, index) => visitOf([[['form_conversion']]], { name: `f${index}` }));
    for (const first of [0, 1050]) await send(visits.slice(first, first + 1050).flat());
    assert.equal((await ask('steps', { step: 'form_conversion' }))[0].visits, 2100);
  });
}
