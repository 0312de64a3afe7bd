import assert from 'node:assert/strict';
import { once } from 'node:events';
import { cpSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { after, before, describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { DuckDBInstance } from '@duckdb/node-api';
import { SCHEMA_VERSION } from '../../dist/lib/node/collector/columns.js';
import { openStore } from '../../dist/lib/node/collector/stores/open.js';
import { until } from '../support/wait.js';
import { skipClickHouse, startClickHouse } from './clickhouse.js';
import { visitOf } from './form-events.js';
import { anyStep, dice, inBatches } from './random-events.js';
import { buildRelease, cutTo, skipRelease } from './release.js';
import { collectorFor, command, event, newFile, newFolder, TOKEN } from './support.js';
import { addressSent, payment } from './visit-cases.js';

const START = Date.UTC(2024, 2, 1);
const FILTERS = [{}, { page: '/1' }, { from: START + 400_000, to: START + 1_500_000 }];
const QUESTIONS = ['summary', 'timeline', 'keys', 'click-through', 'forms', 'funnel', 'fields', 'breakdown'];

/** Page views of random form events, some of which share a millisecond. */
function oldEvents(seed) {
  const roll = dice(seed);
  return Array.from({ length: 200 }, (_, index) => {
    const steps = Array.from({ length: roll.below(12) }, () => anyStep(roll));
    const events = visitOf([steps], { start: START + index * 10_000, gap: roll.pick([0, 10, 700]) });
    const url = `https://shop.example/${roll.below(2)}`;
    // That release left a refusal of the whole form out of its figures.
    return events
      .filter(({ kind, facts }) => kind !== 'form_field_error' || facts.field)
      .map((one) => ({ ...one, visit: undefined, url }));
  }).flat();
}

function answersOf({ ask }) {
  const own = { funnel: { form: 'order' }, fields: { form: 'order' }, breakdown: { by: 'page' } };
  async function answer(name, filter) {
    const result = await ask(name, { ...own[name], ...filter });
    // Random steps have no usual order, so it turns on events of one millisecond, which that release took as they came.
    if (name === 'funnel') result.sections.sort((one, other) => one.name.localeCompare(other.name));
    return result;
  }
  return Promise.all(FILTERS.flatMap((filter) => QUESTIONS.map((name) => answer(name, filter))));
}

const assertSameAnswers = async (collector, older) => assert.deepEqual(cutTo(older, await answersOf(collector)), older);

const SITES = [
  [{ url: 'https://Shop.Example:8443/a?b=https://other.example/' }, 'shop.example:8443'],
  [{ url: 'http://me:se@cret@[::1]#/route' }, '[::1]'],
  [{ data: { a: [{ url: 'https://inner.example' }], b: '}"\ud83d' }, url: 'https://outer.example' }, 'outer.example'],
  [{ name: '","url":"https://name.example', data: { url: 'https://inner.example' }, url: '/relative' }, ''],
  [{ data: { url: 'https://inner.example' } }, ''],
];
const siteEvents = (age) => SITES.map(([keys], index) => ({ id: `${age} ${index}`, kind: 'site', ...keys }));

describe('a store of schema version 1', { skip: skipRelease }, () => {
  let startRelease;
  before(async () => (startRelease = await buildRelease(1)));

  /** Has the release write the events, and returns its answers. */
  async function writeOld(t, options, events) {
    const release = await startRelease(t, options);
    for (const batch of inBatches(events, 2000)) await release.send(batch);
    const answers = await answersOf(release);
    await release.close();
    return answers;
  }

  async function keepsEverything(t, options) {
    const events = [...oldEvents(1), ...siteEvents('old')];
    const answers = await writeOld(t, options, events);
    const release = await startRelease(t, options);
    const exported = await release.stored();
    await release.close();

    const collector = await collectorFor(t, options);
    await collector.send(events.slice(0, 50));
    await assertSameAnswers(collector, answers);
    const byId = (list) => new Map(list.map((one) => [one.id, one]));
    assert.deepEqual(byId(await collector.stored()), byId(exported));
    for (const by of ['device', 'browser', 'source']) {
      assert.deepEqual(await collector.ask('breakdown', { by }), [{ value: 'unknown', total: events.length }]);
    }
    const hesitations = (await collector.ask('fields', { form: 'order' })).map((one) => one.medianHesitationMs);
    assert.deepEqual(new Set(hesitations), new Set([null]));

    await collector.send([...visitOf([addressSent, payment], { name: 'new' }), ...siteEvents('new')]);
    const { viewed, converted, left } = await collector.ask('funnel', { form: 'new' });
    assert.deepEqual([viewed, converted, left], [1, 0, 1]);
    await collector.close();

    const store = await openStore(options);
    const rows = await store.query(`SELECT site FROM ${store.dialect.events} WHERE kind = 'site' ORDER BY id`);
    await store.close();
    assert.deepEqual(
      rows,
      [...SITES, ...SITES].map(([, site]) => ({ site })),
    );
    await assert.rejects(startRelease(t, options), new RegExp(`has schema version ${SCHEMA_VERSION}`));
  }

  test('DuckDB keeps its events and figures, and gains sites', (t) => keepsEverything(t, { db: newFile() }));

  test('its export is imported with the sources still unknown', async (t) => {
    const release = await startRelease(t, { db: newFile() });
    await release.send(oldEvents(9));
    const { url, ask } = await collectorFor(t);
    const run = command(['import', '-', '--url', url, '--token', TOKEN]);
    run.child.stdin.end(await (await release.call('/api/events')).text());
    assert.equal(await run.exited, 0, run.output);
    const total = (await release.ask('summary')).events;
    for (const by of ['source', 'channel'])
      assert.deepEqual(await ask('breakdown', { by }), [{ value: 'unknown', total }]);
  });

  test('DuckDB is killed again and again while it migrates', async (t) => {
    const db = newFile();
    // Enough for three transactions, with form events in the first and the last.
    const filler = Array.from({ length: 250_000 }, () => ({ kind: 'click', url: 'https://shop.example/' }));
    const answers = await writeOld(t, { db }, [...oldEvents(2), ...filler, ...oldEvents(3)]);

    /** Looks at a copy, since opening the file would mend it. */
    async function query(sql) {
      const copy = newFolder();
      cpSync(dirname(db), copy, { recursive: true });
      const instance = await DuckDBInstance.create(join(copy, basename(db)));
      const connection = await instance.connect();
      const [[value]] = (await connection.runAndReadAll(sql)).getRows();
      connection.closeSync();
      instance.closeSync();
      return value;
    }
    const logSize = () => statSync(`${db}.wal`, { throwIfNoEntry: false })?.size ?? 0;

    const versions = [];
    while (versions.at(-1) !== String(SCHEMA_VERSION)) {
      assert.ok(versions.length < 30, 'The migration gets no further.');
      const run = command(['collect', '--port', '0', '--db', db]);
      t.after(() => run.child.kill('SIGKILL'));
      // Each round lets it write to its log once more than the last did.
      for (
        let writes = 0, size = logSize();
        writes <= versions.length && !/Listening/.test(run.output);
        await sleep(1)
      ) {
        assert.equal(run.child.exitCode, null, run.output);
        if (size !== (size = logSize())) writes++;
      }
      run.child.kill('SIGKILL');
      await run.exited;
      versions.push(await query(`SELECT value FROM track_meta WHERE name = 'schema'`));
    }
    assert.ok(versions.includes(`1 to ${SCHEMA_VERSION}`), versions.join());
    assert.equal(await query(`SELECT count(*) FROM track_events WHERE site IS DISTINCT FROM 'shop.example'`), 0n);
    const collector = await collectorFor(t, { db });
    // This is more than a query waits for.
    await until(async () => !(await collector.call('/api/summary')).headers.has('X-Deriving'), 'deriving', 120_000);
    await assertSameAnswers(collector, answers);
  });

  describe('on ClickHouse', { skip: skipClickHouse }, () => {
    let servers;
    before(async () => (servers = await startClickHouse(2)));
    after(() => Promise.all(servers.map((server) => server.stop())));

    test('it keeps its events and figures, and gains sites', (t) =>
      keepsEverything(t, { clickhouse: `${servers[0].url}/whole` }));

    test('it is killed before and after each write of the migration', async (t) => {
      const clickhouse = `${servers[0].url}/killed`;
      const answers = await writeOld(t, { clickhouse }, oldEvents(4));
      let killAt;
      let run;
      const proxy = createServer(async (request, response) => {
        const body = await buffer(request);
        const isFatal = killAt.statement.test(decodeURIComponent(request.url.replaceAll('+', ' ')) + body);
        const answer =
          (!isFatal || killAt.isDone) && (await fetch(servers[0].url + request.url, { method: 'POST', body }));
        if (isFatal) run.child.kill('SIGKILL');
        else response.writeHead(answer.status).end(await answer.text());
      });
      await once(proxy.listen(0, '127.0.0.1'), 'listening');
      t.after(() => proxy.close().closeAllConnections());

      for (const statement of [/ALTER TABLE/, /INSERT INTO track_meta/]) {
        for (const isDone of [false, true]) {
          killAt = { statement, isDone };
          run = command(['collect', '--port', '0', '--clickhouse', `http://127.0.0.1:${proxy.address().port}/killed`]);
          run.child.stdout.once('data', () => run.child.kill('SIGTERM'));
          assert.equal(await run.exited, 'SIGKILL', run.output);
        }
      }
      await assertSameAnswers(await collectorFor(t, { clickhouse }), answers);
    });

    test('collectors may be upgraded one by one, or together', async (t) => {
      const options = { clickhouse: `${servers[0].url}/rolling` };
      const release = await startRelease(t, options);
      await release.send(oldEvents(5));
      const [upgraded] = await Promise.all([collectorFor(t, options), collectorFor(t, options)]);
      await release.send(oldEvents(6));
      await upgraded.send(oldEvents(7));
      await servers[0].sql('OPTIMIZE TABLE rolling.track_events');
      const apart = { clickhouse: `${servers[0].url}/apart` };
      await assertSameAnswers(upgraded, await writeOld(t, apart, [5, 6, 7].flatMap(oldEvents)));
    });

    test('shards go first, and then the table that spreads rows over them', async (t) => {
      const shards = servers.map(({ url }) => ({ clickhouse: `${url}/shard` }));
      for (const shard of shards) await writeOld(t, shard, []);
      await servers[0].sql('CREATE DATABASE everything');
      await servers[0].sql(`CREATE TABLE everything.track_events AS shard.track_events
        ENGINE = Distributed(tracking, shard, track_events, cityHash64(id))`);
      const front = { clickhouse: `${servers[0].url}/everything` };
      const answers = await writeOld(t, front, oldEvents(8));

      await collectorFor(t, shards[0]);
      await assert.rejects(collectorFor(t, front), /Every shard must be at schema version \d/);
      await collectorFor(t, shards[1]);
      const collector = await collectorFor(t, front);
      await assertSameAnswers(collector, answers);

      const visits = Array.from({ length: 20 }, () => visitOf([addressSent, [], payment], { name: 'new' }));
      await collector.send([...visits.flat(), event()]);
      assert.equal((await collector.ask('funnel', { form: 'new' })).converted, 20);
    });
  });
});
