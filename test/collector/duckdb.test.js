import assert from 'node:assert/strict';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { DuckDBInstance } from '@duckdb/node-api';
import { createCollector } from '../../dist/lib/node/collector/index.js';
import { toRows } from '../../dist/lib/node/collector/row.js';
import { openDuckDb } from '../../dist/lib/node/collector/stores/duckdb.js';
import { withinMemory } from '../../dist/lib/node/collector/stores/duckdb-memory.js';
import { IdFilter } from '../../dist/lib/node/collector/stores/id-filter.js';
import { everySuite } from './suites.js';
import { collectorFor, event, newFile, newFolder } from './support.js';

everySuite(() => ({ db: newFile() }));

test('a repeat is known long after its first copy, and equal hashes are not a repeat', async (t) => {
  const store = await openDuckDb(newFile());
  t.after(() => store.close());
  const [old, other] = toRows({ events: [event(), event()] }, Date.UTC(2024, 0));
  const colliding = { ...other, id_hash: old.id_hash };
  await store.append([old]);
  assert.deepEqual(await store.append([{ ...old, received: Date.now() }, colliding]), [colliding]);
});

test('a store takes events before it has read its ids, and knows the repeats among them', async (t) => {
  const db = newFile();
  const [old, fresh] = toRows({ events: [event(), event()] }, Date.UTC(2024, 0));
  const first = await openDuckDb(db);
  // The repeat's id is the last of many to be read.
  await first.query('INSERT INTO track_events (id_hash) SELECT hash(range) >> 11 FROM range(300000)');
  await first.append([old]);
  await first.close();

  const store = await openDuckDb(db);
  t.after(() => store.close());
  assert.deepEqual(await store.append([old, fresh]), [fresh]);
  assert.deepEqual(await store.append([old, fresh]), []);
});

test('a query that runs out of memory on many threads goes again on one', async (t) => {
  const instance = await DuckDBInstance.create(':memory:', { threads: '4' });
  const connection = await instance.connect();
  t.after(() => connection.closeSync());
  const threads = async () => Number((await connection.runAndReadAll(`SELECT current_setting('threads')`)).value(0, 0));
  const hungry = async () => {
    await connection.run(`SELECT if(current_setting('threads') > 1, error('Out of Memory Error: no room'), 1)`);
    return threads();
  };
  assert.deepEqual([await withinMemory(connection, hungry), await threads()], [1, 4]);
});

test('work that outgrows the memory limit spills to disk', async (t) => {
  const store = await openDuckDb(newFile());
  t.after(() => store.close());
  await store.query(`SET memory_limit = '40MB'`);
  await store.query('SET threads = 1');
  const sql = `SELECT count(DISTINCT repeat('x', 50) || range) AS total FROM range(1000000)`;
  assert.deepEqual(await store.query(sql), [{ total: 1_000_000 }]);
});

test('the id filter forgets nothing as it grows, and seldom errs', () => {
  const hash = (index) =>
    (Math.imul(index, 0x85ebca6b) >>> 11) * 2 ** 32 + (Math.imul(index ^ (index >>> 7), 0xc2b2ae35) >>> 0);
  const filter = new IdFilter(0);
  const indices = Array.from({ length: 700_000 }, (_, index) => index);
  for (const index of indices) filter.add(hash(index));
  assert.ok(indices.every((index) => filter.mayHave(hash(index))));
  assert.ok(indices.filter((index) => filter.mayHave(hash(index + indices.length))).length < 100);
});

test('a file of another schema version is refused', async () => {
  const db = newFile();
  await (await createCollector({ db })).close();
  const instance = await DuckDBInstance.create(db);
  const connection = await instance.connect();
  await connection.run(`UPDATE track_meta SET value = '99' WHERE name = 'schema'`);
  connection.closeSync();
  instance.closeSync();
  await assert.rejects(createCollector({ db }), /has schema version 99, and this track-elements reads version \d/);
});

test('derived tables with other columns are made anew', async (t) => {
  const db = newFile();
  const before = await collectorFor(t, { db });
  await before.send([event({ visit: 'a' })]);
  await before.ask('summary');
  await before.close();
  const store = await openDuckDb(db);
  await store.query(
    `ALTER TABLE track_visits DROP COLUMN medium; UPDATE track_meta SET value = '[]' WHERE name = 'layout'`,
  );
  await store.close();
  const { ask } = await collectorFor(t, { db });
  assert.deepEqual((await ask('query', 'measures=visits&by=medium')).rows, [{ medium: '', visits: 1 }]);
});

test('a file that is no database is refused and left alone', async () => {
  const db = join(newFolder(), 'events.csv');
  writeFileSync(db, 'a,b\n1,2\n');
  await assert.rejects(createCollector({ db }), /Cannot open .*events\.csv/);
  assert.equal(readFileSync(db, 'utf8'), 'a,b\n1,2\n');
});

test('a file admits one collector, and its token is private', async (t) => {
  const db = join(newFolder(), 'new', 'folder', 'events.duckdb');
  await collectorFor(t, { db, token: undefined });
  await assert.rejects(createCollector({ db }), /is in use/);
  if (process.platform !== 'win32') assert.equal(statSync(`${db}.token`).mode & 0o777, 0o600);
});
