import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { after, before, describe, test } from 'node:test';
import { createCollector } from '../../dist/lib/node/collector/index.js';
import { openStore } from '../../dist/lib/node/collector/stores/open.js';
import { until } from '../support/wait.js';
import { skipClickHouse, startClickHouse } from './clickhouse.js';
import { posted, used, visitOf } from './form-events.js';
import { oracleSuite } from './oracle-suite.js';
import { hookFor, plan } from './plan-suite.js';
import { everySuite } from './suites.js';
import { collectCommand, collectorFor, command, event } from './support.js';

describe('on ClickHouse', { skip: skipClickHouse }, () => {
  let servers;
  let databases = 0;
  before(async () => (servers = await startClickHouse(2)));
  after(() => Promise.all(servers.map((server) => server.stop())));
  const newStore = () => ({ clickhouse: `${servers[0].url}/test_${databases++}` });
  const batchOf = (length) => Array.from({ length }, () => event());

  everySuite(newStore);

  test('a query that is given up stops in the server too', async (t) => {
    const store = await openStore(newStore());
    t.after(() => store.close());
    const running = async () =>
      Number(await servers[0].sql(`SELECT count() FROM system.processes WHERE query LIKE 'SELECT sum(%'`));
    const reader = new AbortController();
    const endless = assert.rejects(store.query('SELECT sum(number) FROM system.numbers', reader.signal));
    await until(running);
    reader.abort();
    await endless;
    await until(async () => !(await running()));
  });

  test('the first start waits for a replica that cannot yet read what it wrote', async (t) => {
    let staleReads = 0;
    const proxy = createServer(async (request, response) => {
      const body = await text(request);
      if (/INSERT\+INTO\+track_meta/.test(request.url)) staleReads = 3;
      else if (body.includes('FROM track_meta') && staleReads-- > 0) return response.end();
      const answer = await fetch(servers[0].url + request.url, { method: 'POST', body });
      response.writeHead(answer.status).end(await answer.text());
    });
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    const clickhouse = `http://127.0.0.1:${proxy.address().port}/lagging`;
    const { token } = await collectorFor(t, { clickhouse, token: undefined });
    t.after(() => proxy.close().closeAllConnections());
    assert.ok(staleReads < 0);
    assert.equal(await servers[0].sql(`SELECT value FROM lagging.track_meta WHERE name = 'token'`), token);
  });

  test('two collectors that get the same batch store it once, and share a token', async (t) => {
    const flags = ['--clickhouse', newStore().clickhouse];
    const [one, other] = await Promise.all([collectCommand(t, flags), collectCommand(t, flags)]);
    assert.equal(/token=\w+/.exec(one.output)[0], /token=\w+/.exec(other.output)[0]);

    const batch = batchOf(50);
    // Different corrections of the clock must not make two events of one.
    await Promise.all([one.send(batch), other.send(batch, { rts: Date.now() + 40 * 86_400_000 })]);
    for (const { stored, ask } of [one, other]) {
      assert.deepEqual((await stored()).map(({ id }) => id).sort(), batch.map(({ id }) => id).sort());
      assert.equal((await ask('summary')).clicks, 50);
    }
  });

  test('two collectors post a finding once between them', async (t) => {
    const { alert, texts } = await hookFor(t);
    const options = { ...newStore(), plan, alert };
    const [one, other] = await Promise.all([collectorFor(t, options), collectorFor(t, options)]);
    await Promise.all([one, other].map(({ send }) => send([event({ data: { sku: 'a' } })])));
    await until(() => texts.length, 'an alert', 60_000);
    // By the time of a second finding, both have looked again.
    await other.send([event({ data: { price: 1 } })]);
    await until(() => texts.at(-1).includes('`SKU`'), 'a second alert', 60_000);
    assert.equal(texts.length, 2, texts.join('\n'));
  });

  test('sharded as the manual says, each event is on one shard and counts once', async (t) => {
    const shards = await Promise.all(servers.map(({ url }) => collectorFor(t, { clickhouse: `${url}/shard` })));
    await servers[0].sql('CREATE DATABASE everything');
    for (const table of ['track_events', 'track_journeys']) {
      await servers[0].sql(`CREATE TABLE everything.${table} AS shard.${table}
        ENGINE = Distributed(tracking, shard, ${table}, cityHash64(id))`);
    }
    const front = await collectorFor(t, { clickhouse: `${servers[0].url}/everything` });
    const facts = { section: 'You', field: 'name', ms: 5 };
    const batch = batchOf(60).map((one, index) => ({
      ...one,
      kind: 'form_field_interaction',
      view: `v${index % 6}`,
      facts,
    }));
    await front.send(batch);
    await front.send(batch);

    const counts = await Promise.all(shards.map(async ({ ask }) => (await ask('summary')).events));
    assert.ok(counts.every((count) => count > 0));
    assert.deepEqual([counts[0] + counts[1], (await front.stored()).length], [60, 60]);
    assert.deepEqual((await front.ask('funnel', { form: 'buy' })).sections, [{ name: 'You', reached: 6 }]);
    assert.equal((await front.ask('fields', { form: 'buy' }))[0].left, 6);

    const visits = Array.from({ length: 20 }, () => visitOf([[used('/a'), ...posted], []]));
    for (const [first] of visits) first.referrer = 'https://news.example/';
    await front.send(visits.flat());
    const source = 'news.example';
    assert.equal((await front.ask('summary', { source })).events, 100);
    assert.deepEqual((await front.ask('breakdown', { by: 'source' }))[0], { value: source, total: 100 });
    const steps = await front.ask('steps', `step=pageview&step=form_conversion:order&source=${source}`);
    assert.equal(steps[1].visits, 20);
    await assert.rejects(front.prune({ visitor: 'a' }), /on each shard/);
  });

  /** The options for a new store whose events are spread over both servers. */
  async function newShardedStore() {
    const [shard, front] = [`shard_${databases++}`, `front_${databases++}`];
    for (const { url } of servers) await (await openStore({ clickhouse: `${url}/${shard}` })).close();
    await servers[0].sql(`CREATE DATABASE ${front}`);
    await servers[0].sql(`CREATE TABLE ${front}.track_events AS ${shard}.track_events
      ENGINE = Distributed(tracking, ${shard}, track_events, cityHash64(id))`);
    return { clickhouse: `${servers[0].url}/${front}`, shard };
  }

  describe('sharded', () => {
    let sharded;
    before(async () => (sharded = await newShardedStore()));
    oracleSuite(() => ({ clickhouse: sharded.clickhouse }));

    test('a prune on the shards is seen at once, and no other request reads every event', async (t) => {
      const { clickhouse, shard } = await newShardedStore();
      const statements = [];
      const proxy = createServer(async (request, response) => {
        const body = await text(request);
        statements.push(body);
        const answer = await fetch(servers[0].url + request.url, { method: 'POST', body });
        response.writeHead(answer.status).end(await answer.text());
      });
      await once(proxy.listen(0, '127.0.0.1'), 'listening');
      const { send, ask } = await collectorFor(t, {
        clickhouse: clickhouse.replace(/:\d+/, `:${proxy.address().port}`),
      });
      t.after(() => proxy.close().closeAllConnections());
      const audits = () => statements.filter((sql) => sql.includes('sum(part) != 0')).length;
      await until(audits, 'the audit that follows a start');

      await send(
        batchOf(40).map((one, index) => ({ ...one, visit: `v${index}`, visitor: index < 30 ? 'gone' : 'kept' })),
      );
      const visits = async () => (await ask('summary')).visits;
      assert.deepEqual([await visits(), await visits(), audits()], [40, 40, 1]);
      for (const { url } of servers)
        assert.equal(await command(['prune', '--clickhouse', `${url}/${shard}`, '--visitor', 'gone']).exited, 0);
      assert.equal(await visits(), 10);
      const afterPrune = audits();
      assert.deepEqual([await visits(), audits()], [10, afterPrune]);
    });
  });

  test('while the server is down the answer is 503, and afterwards a retry is stored once', async (t) => {
    const clickhouse = `${servers[1].url}/outage`;
    const errors = [];
    const { post, send, stored, call } = await collectorFor(t, { clickhouse, onError: (error) => errors.push(error) });
    const batch = batchOf(3);
    await send(batch.slice(0, 1));
    await servers[1].stop();

    const response = await post(batch);
    assert.deepEqual([response.status, response.headers.get('retry-after'), errors.length], [503, '2', 1]);
    assert.equal((await call('/health')).status, 503);
    const withPassword = createCollector({ clickhouse: clickhouse.replace('//', '//me:secret@') });
    await assert.rejects(
      withPassword,
      ({ message }) => /Cannot use ClickHouse at/.test(message) && !message.includes('secret'),
    );

    await servers[1].start();
    await send(batch);
    assert.equal((await stored()).length, 3);
  });
});
