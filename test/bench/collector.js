// npm run bench:collector -- [--events 5000000] [--year 50000000] [--file FILE] [--clients 32]
//   [--without-visit] [--clickhouse debian|current] [--plan FILE]
import assert from 'node:assert/strict';
import { availableParallelism, cpus, loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import { compileRelease } from '../collector/release.js';
import { newFile } from '../collector/support.js';
import { BATCH, load, requests } from './collector-load.js';
import { showQueries, timeQueries } from './collector-queries.js';
import { show, whole, withCollector } from './collector-rig.js';
import { measureYear } from './collector-year.js';

const { values: flags } = parseArgs({
  options: {
    events: { type: 'string', default: '5000000' },
    year: { type: 'string', default: '50000000' },
    file: { type: 'string' },
    clients: { type: 'string', default: '32' },
    'without-visit': { type: 'boolean' },
    clickhouse: { type: 'string' },
    plan: { type: 'string' },
  },
});
const inBatches = (events) => Math.ceil(events / BATCH) * BATCH;
const total = inBatches(Number(flags.events));
const sample = inBatches(total / 10);
const [year, clients] = [Number(flags.year), Number(flags.clients)];
assert.ok(
  [total, year].every((events) => events === 0 || events >= 1000),
  '--events and --year take 0, or 1000 and up.',
);
assert.ok(clients >= 1, '--clients must be at least 1.');
/** The limits are set for the default store. */
const onDuckDb = (limit) => (flags.clickhouse ? undefined : limit);

async function measureWrites({ url, timed }) {
  const nextRequest = requests(total + 2 * sample);
  async function phase(label, { events = sample, repeatEvery, least }) {
    // Inventing events would take a core from the collector, so a phase that is short enough has them ready.
    const ready = events === sample && Array.from({ length: events / BATCH }, nextRequest).reverse();
    const next = ready ? () => ready.pop() : nextRequest;
    const { result: rate, cpuMs } = await timed(() => load(url, next, { events, clients, repeatEvery }));
    show(label, rate, 'events/s', { least: onDuckDb(least) });
    show("  the collector's CPU time for each", (1000 * cpuMs) / events, 'µs');
    return rate;
  }
  const empty = await phase('Acknowledged, from empty', {});
  await phase(`Acknowledged, filling to ${whole(total)}`, { events: total - sample });
  await phase(`Acknowledged, with ${whole(total)} stored`, { least: 0.7 * empty });
  await phase('The same, one batch in ten sent twice', { repeatEvery: 10 });
}

/** The time runs until a query sees every event, so it includes whatever deriving had fallen behind. */
async function compareWithRelease() {
  const rates = [];
  for (const module of [compileRelease(3), undefined]) {
    const ready = Array.from({ length: (2 * sample) / BATCH }, requests(2 * sample)).reverse();
    await withCollector({ db: newFile(), module }, async ({ url, timed, derived }) => {
      const { ms } = await timed(() => load(url, () => ready.pop(), { events: 2 * sample, clients }).then(derived));
      rates.push((2000 * sample) / ms);
    });
  }
  show('Stored and derived by release 86f2cf3', rates[0], 'events/s');
  show('Stored and derived', rates[1], 'events/s', { least: rates[0] });
}

async function measureReads(collector) {
  const { ask, call, timed, idle, derived } = collector;
  await derived();
  const expected = total + 2 * sample;
  assert.equal(
    (await ask('summary', { bots: 'include' })).events,
    expected,
    'Every acknowledged event is stored once.',
  );
  await idle();
  showQueries(`Queries over ${whole(expected)} events`, await timeQueries(collector, {}));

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

async function measurePrune({ call, timed }) {
  const before = Date.now() - 15 * 86_400_000;
  const { result, ms } = await timed(async () =>
    (await call(`/api/events?before=${before}`, { method: 'DELETE' })).json(),
  );
  assert.ok(result.events > 0, result.error);
  show(`Pruning ${whole(result.events)} by age`, ms, 'ms');
}

const ENGINES = {
  debian: async () => (await (await import('../collector/clickhouse.js')).startClickHouse())[0],
  current: async () => (await import('../field/clickhouse/server.js')).startCurrentClickHouse(),
};
assert.ok(!flags.clickhouse || ENGINES[flags.clickhouse], '--clickhouse takes debian or current.');
const clickHouse = await ENGINES[flags.clickhouse]?.();
const store = clickHouse ? { clickhouse: `${clickHouse.url}/bench` } : { db: newFile() };
const busy = () => `load ${loadavg()[0].toFixed(1)}`;
console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, ${busy()}, Node ${process.version}`);
console.log(`${clickHouse ? 'ClickHouse' : 'DuckDB'}, ${clients} clients, batches of ${BATCH}\n`);

try {
  if (total) {
    if (!clickHouse) await compareWithRelease();
    await withCollector({ ...store, plan: flags.plan }, async (collector) => {
      await measureWrites(collector);
      await measureReads(collector);
      await measurePrune(collector);
    });
  }
  if (year && !clickHouse) await measureYear(flags.file ?? newFile(), year, !flags['without-visit']);
  console.log(`\nEnded at ${busy()}`);
} finally {
  await clickHouse?.stop();
}
