import assert from 'node:assert/strict';
import { test } from 'node:test';
import { toRows } from '../../dist/lib/node/collector/row.js';
import { openDuckDb } from '../../dist/lib/node/collector/stores/duckdb.js';
import { until } from '../support/wait.js';
import { posted, refused, shown, used, visitOf } from './form-events.js';
import { inBatches } from './random-events.js';
import { collectCommand, collectorFor, event, newFile } from './support.js';

const START = Date.UTC(2024, 2, 1);

test('a query stops when its reader leaves, and does not hold up the end of the process', async (t) => {
  const db = newFile();
  const store = await openDuckDb(db);
  // Any question about revenue then has no end.
  await store.query(`ALTER TABLE track_sales RENAME TO one_sale;
    INSERT INTO one_sale (kind) VALUES ('purchase'); UPDATE one_sale SET bot = 0, is_part = 0, order_key = 1, visit_key = 1;
    CREATE VIEW track_sales AS SELECT one_sale.* REPLACE (range AS time) FROM one_sale, range(1e15::BIGINT)`);
  await store.query('INSERT INTO track_visits BY NAME SELECT 1 AS visit_key, 0 AS bot, 0 AS is_part');
  await store.close();
  const { call, ask, send, child, exited } = await collectCommand(t, ['--db', db]);
  const endless = (signal) => call('/api/summary?goal=purchase', { signal });

  await assert.rejects(endless(AbortSignal.timeout(300)), { name: 'TimeoutError' });
  // Queries take turns, so this one is answered only if the other has stopped.
  assert.deepEqual(await ask('forms'), []);
  const waiting = assert.rejects(endless());
  // Batches do not wait for queries, so by this answer the collector has read the request before it.
  await send([event()]);
  child.kill('SIGTERM');
  assert.equal(await exited, 0);
  await waiting;
});

test('one visit of 30,000 form events is counted whole, while other batches are taken', async (t) => {
  const { send, ask } = await collectorFor(t);
  const steps = Array.from({ length: 7500 }, () => [used('/a'), refused('/a', 'taken'), ...posted]).flat();
  const figures = () => ask('funnel', { form: 'order' });
  for (const batch of inBatches(visitOf([steps], { start: START, gap: 1 }), 3000))
    await Promise.all([send(batch), figures(), send([event()])]);
  assert.deepEqual([(await figures()).started, (await ask('summary')).events], [7500, 30_012]);
});

test('a fill that lists endless new fields is bounded, and the answer says so', async (t) => {
  const { send, ask } = await collectorFor(t);
  const lists = Array.from({ length: 200 }, (_, list) =>
    shown('', ...Array.from({ length: 500 }, (_, field) => `${list}.${field}`)),
  );
  for (const batch of inBatches(visitOf([lists], { start: START }), 40)) await send(batch);
  assert.equal((await ask('fields', { form: 'order' })).length, 500);
  assert.equal((await ask('funnel', { form: 'order' })).fieldsLeftOut, 199 * 500);
});

test('a batch of too many tiny events is refused with the limit, and costs no other', async (t) => {
  const { post } = await collectorFor(t);
  const tiny = (length) => post(Array(length).fill({ kind: 'a' }));
  const [refusal, ...others] = await Promise.all([tiny(76_000), tiny(10_000), post([event()]), post([event()])]);
  assert.deepEqual(
    [refusal, ...others].map(({ status }) => status),
    [413, 200, 200, 200],
  );
  assert.match(await refusal.text(), /76000 events, which is over the limit of 10000/);
});

test('while much is still to be derived the answers say so, events are taken, and a kill loses nothing', async (t) => {
  const db = newFile();
  const store = await openDuckDb(db);
  for (let batch = 0; batch < 35; batch++) {
    const events = Array.from({ length: 10_000 }, (_, index) => ({
      kind: 'a',
      scope: [],
      data: {},
      facts: {},
      visit: `${batch} ${index % 100}`,
    }));
    await store.append(toRows({ events }, START));
  }
  await store.close();

  const first = await collectCommand(t, ['--db', db]);
  const progress = async ({ call }) => (await call('/api/forms')).headers.get('x-deriving');
  assert.match(await progress(first), /^\d+%$/);
  await first.send([event({ visit: 'new' })]);
  await until(async () => (await progress(first)) !== '0%');
  first.child.kill('SIGKILL');
  await first.exited;

  const second = await collectCommand(t, ['--db', db]);
  await until(async () => !(await progress(second)));
  const { events, visits } = await second.ask('summary');
  assert.deepEqual([events, visits], [350_001, 3501]);
});
