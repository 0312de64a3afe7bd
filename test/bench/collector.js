// npm run bench:collector -- [--events 5000000] [--clients 32] [--clickhouse]
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { availableParallelism, cpus, loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import { clientOf, newFile } from '../collector/support.js';
import { BATCH, bodies, load } from './collector-load.js';

const { values: flags } = parseArgs({
  options: {
    events: { type: 'string', default: '5000000' },
    clients: { type: 'string', default: '32' },
    clickhouse: { type: 'boolean' },
  },
});
const inBatches = (events) => Math.ceil(events / BATCH) * BATCH;
const total = inBatches(Number(flags.events));
const sample = inBatches(total / 10);
const clients = Number(flags.clients);
assert.ok(total >= 1000 && clients >= 1, '--events must be at least 1000, and --clients at least 1.');

const QUERIES = [
  ['summary'],
  ['timeline'],
  ['click-through'],
  ['keys'],
  ...['kind', 'name', 'scope', 'page', 'data.campaign', 'data.basket'].map((by) => ['breakdown', { by }]),
  ['forms'],
  ['funnel', { form: 'checkout' }],
  ['fields', { form: 'checkout' }],
  ['latest'],
];

const whole = (number) => Math.round(number).toLocaleString('en');
function show(label, value, unit, target = '', met = true) {
  console.log(`${label.padEnd(46)}${whole(value).padStart(10)} ${unit.padEnd(10)}${target}${met ? '' : '  MISSED'}`);
  // The targets are set for the default store.
  if (!met && !flags.clickhouse) process.exitCode = 1;
}

async function timed(task) {
  const start = performance.now();
  const result = await task();
  return { result, ms: performance.now() - start };
}

/** Runs the task against a new collector process, and reports that process's peak memory. */
async function withCollector(store, task) {
  const child = fork(new URL('collector-server.js', import.meta.url), [JSON.stringify(store)]);
  const exited = once(child, 'exit');
  const [{ url, token }] = await once(child, 'message');
  const usage = async () => child.send('usage') && (await once(child, 'message'))[0];
  try {
    await task({ ...clientOf(url, token), usage });
    const megabytes = ((await usage()).maxRSS * 1024) / 1e6;
    show("Collector's peak memory", megabytes, 'MB', 'under 1,000', megabytes < 1000);
  } finally {
    if (child.connected) child.disconnect();
    await exited;
  }
}

async function measureWrites({ url, usage }) {
  const nextBody = bodies(total + 2 * sample);
  const cpuTime = () => usage().then(({ userCPUTime, systemCPUTime }) => userCPUTime + systemCPUTime);
  async function phase(label, { events = sample, repeatEvery, least = 0 }) {
    const before = await cpuTime();
    const rate = await load(url, nextBody, { events, clients, repeatEvery });
    show(label, rate, 'events/s', least ? `at least ${whole(least)}` : '', rate >= least);
    // Unlike the rate, this holds nearly steady on a busy machine.
    show("  the collector's CPU time for each", ((await cpuTime()) - before) / events, 'µs');
    return rate;
  }
  const empty = await phase('Acknowledged, from empty', { least: 20_000 });
  await phase(`Acknowledged, filling to ${whole(total)}`, { events: total - sample });
  await phase(`Acknowledged, with ${whole(total)} stored`, { least: 0.7 * empty });
  await phase('The same, one batch in ten sent twice', { repeatEvery: 10 });
}

async function measureReads({ ask, call }) {
  const expected = total + 2 * sample;
  assert.equal((await ask('summary')).events, expected, 'Every acknowledged event is stored once.');
  console.log(`\nQueries over ${whole(expected)} events, the slowest of three runs`);
  const from = Date.now() - 30 * 86_400_000;
  for (const [name, parameters = {}] of QUERIES) {
    const times = [];
    for (let run = 0; run < 3; run++) times.push((await timed(() => ask(name, { from, ...parameters }))).ms);
    const ms = Math.max(...times);
    show(`  ${name} ${Object.values(parameters)}`, ms, 'ms', 'under 1,000', ms < 1000);
  }

  const { result: lines, ms } = await timed(async () => {
    let count = 0;
    for await (const chunk of (await call('/api/events')).body) {
      for (let at = -1; (at = chunk.indexOf(10, at + 1)) >= 0;) count++;
    }
    return count;
  });
  assert.equal(lines, expected, 'The export is whole.');
  console.log();
  show('Export as NDJSON', (lines * 1000) / ms, 'events/s');
}

async function measurePrune({ call }) {
  const before = Date.now() - 15 * 86_400_000;
  const { result, ms } = await timed(async () =>
    (await call(`/api/events?before=${before}`, { method: 'DELETE' })).json(),
  );
  assert.ok(result.events > 0, result.error);
  show(`Pruning ${whole(result.events)} by age`, ms, 'ms');
}

const [clickHouse] = flags.clickhouse ? await (await import('../collector/clickhouse.js')).startClickHouse() : [];
const store = clickHouse ? { clickhouse: `${clickHouse.url}/bench` } : { db: newFile() };
console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model}, load ${loadavg()[0].toFixed(1)}, Node ${process.version}`,
);
console.log(`${clickHouse ? 'ClickHouse' : 'DuckDB'}, ${clients} clients, batches of ${BATCH}\n`);

try {
  await withCollector(store, async (collector) => {
    await measureWrites(collector);
    await measureReads(collector);
  });
  if (store.db) show('File', statSync(store.db).size / 1e6, 'MB');
  const stopped = performance.now();
  await withCollector(store, async (collector) => {
    show('Restart', performance.now() - stopped, 'ms');
    await measurePrune(collector);
  });
} finally {
  await clickHouse?.stop();
}
