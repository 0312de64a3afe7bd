import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { test } from 'node:test';
import { GroupCommit } from '../../dist/lib/node/collector/group-commit.js';
import { toRows } from '../../dist/lib/node/collector/row.js';
import { onPath } from '../support/chromium.js';
import { until } from '../support/wait.js';
import { skipWithout } from '../support/needs.js';
import { collectCommand, event, newFile } from './support.js';

const batchOf = (length) => Array.from({ length }, () => event());
const idsOf = (events) => events.map(({ id }) => id).sort();

/** Eight clients send until the collector stops answering. It gets the signal at the 100th acknowledgement. */
async function loadUntil(signal, collector) {
  const acknowledged = [];
  const unanswered = [];
  async function client() {
    for (let sent = 0; sent < 1000; sent++) {
      const batch = batchOf(50);
      const response = await collector.post(batch).catch(() => undefined);
      if (!response?.ok) return unanswered.push(batch);
      if (acknowledged.push(batch) === 100) collector.child.kill(signal);
    }
  }
  await Promise.all(Array.from({ length: 8 }, client));
  assert.ok(acknowledged.length >= 100, collector.output);
  return { acknowledged, unanswered };
}

test('after kill -9 under load, every acknowledged event is there once, and retries add no doubles', async (t) => {
  const flags = ['--db', newFile()];
  const sent = [];
  let collector = await collectCommand(t, flags);
  for (let round = 0; round < 2; round++) {
    const { acknowledged, unanswered } = await loadUntil('SIGKILL', collector);
    assert.equal(await collector.exited, 'SIGKILL');
    collector = await collectCommand(t, flags);
    const kept = new Set(idsOf(await collector.stored()));
    assert.deepEqual(
      idsOf(acknowledged.flat()).filter((id) => !kept.has(id)),
      [],
    );

    await Promise.all([...unanswered, ...acknowledged.slice(-10)].map((batch) => collector.send(batch)));
    sent.push(...acknowledged.flat(), ...unanswered.flat());
    assert.deepEqual(idsOf(await collector.stored()), idsOf(sent));
  }
});

test('SIGTERM drains: an upload under way is finished, and what was stored was acknowledged', async (t) => {
  const flags = ['--db', newFile()];
  const collector = await collectCommand(t, flags);
  const slow = batchOf(1);
  const upload = request(`${collector.url}/collect`, { method: 'POST', headers: { Expect: '100-continue' } });
  await once(upload, 'continue');

  const { acknowledged } = await loadUntil('SIGTERM', collector);
  const [response] = await once(upload.end(JSON.stringify({ events: slow })), 'response');
  assert.deepEqual([response.statusCode, await collector.exited], [200, 0]);
  assert.deepEqual(idsOf(await (await collectCommand(t, flags)).stored()), idsOf([...acknowledged.flat(), ...slow]));
});

const skip = process.platform === 'linux' ? skipWithout('prlimit', onPath('prlimit')) : 'needs Linux';

test('while the file cannot grow the answer is 503, and writing resumes when it can', { skip }, async (t) => {
  const collector = await collectCommand(t, ['--db', newFile()]);
  const limitFiles = (bytes) => execFileSync('prlimit', ['--pid', String(collector.child.pid), `--fsize=${bytes}:`]);
  const [first, second] = [batchOf(50), batchOf(50)];
  await collector.send(first);

  limitFiles(1000);
  const response = await collector.post(second);
  assert.deepEqual([response.status, response.headers.get('retry-after')], [503, '2']);
  const health = async () => (await collector.call('/health')).status;
  assert.deepEqual([await health(), await health(), await health()], [503, 503, 503]);
  await until(() => /too large/i.test(collector.output));

  // A load balancer sends no events until the collector is well again.
  limitFiles('unlimited');
  assert.equal(await health(), 200);
  await collector.send([...first, ...second]);
  assert.deepEqual(idsOf(await collector.stored()), idsOf([...first, ...second]));
});

test('batches wait for a slow store in bounded memory, and then share one commit', async () => {
  const writes = [];
  const commits = new GroupCommit({
    writeInterval: 0,
    append: (rows) => new Promise((resolve) => writes.push({ rows, finish: () => resolve(rows) })),
  });
  const megabyte = toRows({ events: [event({ name: 'x'.repeat(2 ** 20) })] }, Date.now());
  const outcomes = [];
  const add = () =>
    commits
      .add(megabyte)
      .then(
        () => 'stored',
        (error) => error.status,
      )
      .then((outcome) => outcomes.push(outcome));
  const adding = Array.from({ length: 200 }, add);

  await until(() => outcomes.length);
  const admitted = 200 - outcomes.length;
  assert.deepEqual(new Set(outcomes), new Set([503]));
  assert.ok(admitted > 2 && admitted < 48);

  writes[0].finish();
  await until(() => writes[1]);
  writes[1].finish();
  await Promise.all(adding);
  assert.deepEqual(
    writes.map(({ rows }) => rows.length),
    [1, admitted - 1],
  );

  const afterwards = [add(), add()];
  for (const index of [2, 3]) (await until(() => writes[index])).finish();
  await Promise.all(afterwards);
  assert.equal(outcomes.filter((outcome) => outcome === 'stored').length, admitted + 2);
});
