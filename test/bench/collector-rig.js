import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { clientOf } from '../collector/support.js';

export const whole = (number) => Math.round(number).toLocaleString('en');

/** Prints a figure. One that is over `most` or under `least` fails the run. */
export function show(label, value, unit, { least = 0, most = Infinity, cpuMs } = {}) {
  const missed = value < least ? `under ${whole(least)}` : value > most ? `over ${whole(most)}` : '';
  const cpu = cpuMs === undefined ? '' : `CPU ${whole(cpuMs)} ms`;
  console.log(
    `${label.padEnd(62)}${whole(value).padStart(10)} ${unit.padEnd(10)}${cpu}${missed && `  MISSED: ${missed}`}`,
  );
  if (missed) process.exitCode = 1;
}

/** Runs the task against a new collector process, and reports that process's peak memory. */
export async function withCollector(store, task) {
  const launched = performance.now();
  const child = fork(new URL('collector-server.js', import.meta.url), [JSON.stringify(store)]);
  const exited = once(child, 'exit');
  const [{ url, token }] = await once(child, 'message');
  const usage = async () => child.send('usage') && (await once(child, 'message'))[0];
  // Unlike the time on the clock, this holds nearly steady on a busy machine.
  const cpuMs = () => usage().then(({ userCPUTime, systemCPUTime }) => (userCPUTime + systemCPUTime) / 1000);

  async function timed(work) {
    const [before, start] = [await cpuMs(), performance.now()];
    const result = await work();
    return { result, ms: performance.now() - start, cpuMs: (await cpuMs()) - before };
  }

  /** Waits until the collector has nothing left to do by itself. */
  async function idle() {
    while ((await timed(() => sleep(3000))).cpuMs > 150);
  }

  const client = clientOf(url, token);
  /** Waits until every event has been derived, and shows the progress. */
  async function derived() {
    for (let done; (done = (await client.call('/api/latest?limit=1')).headers.get('x-deriving')); await sleep(5000))
      if (process.stdout.isTTY) process.stdout.write(`Deriving: ${done}\r`);
  }

  try {
    await task({ ...client, launched, cpuMs, timed, idle, derived });
    show("The collector's peak memory", ((await usage()).maxRSS * 1024) / 1e6, 'MB', { most: 1000 });
  } finally {
    if (child.connected) child.disconnect();
    await exited;
  }
}

const ofGoal = (by) => `breakdown?by=${by}&count=visits&goal=purchase`;
/** What the Overview and Forms tabs ask. */
const OF_MAIN_TABS = [
  ...['summary?goal=purchase', 'timeline', 'goals', 'forms', 'breakdown?by=site'],
  ...['channel', 'sourceName', 'campaign', 'path', 'entry', 'device', 'data.variant'].map(ofGoal),
  ...['sourceName', 'path'].map((by) => `breakdown?by=${by}`),
  ...['funnel', 'fields', 'form-timeline'].map((name) => `${name}?form=checkout`),
];
const OTHERS = [
  ...['click-through', 'keys', 'latest', 'tracking-health', 'progress?of=scroll', 'progress?of=media'],
  ...['kind', 'name', 'data.sku', 'data.basket', 'facts.href&kind=link'].map((by) => `breakdown?by=${by}`),
  'steps?step=impression:advert&step=click&step=form_conversion:checkout',
];

/** Times each query once with this filter. `most` has the limits for the main tabs' queries and for the others. */
export async function measureQueries({ ask, timed }, title, filter, most = []) {
  console.log(`\n${title}`);
  for (const query of [...OF_MAIN_TABS, ...OTHERS]) {
    const [name, own = ''] = query.split('?');
    const { ms, cpuMs } = await timed(() => ask(name, `${own}&${new URLSearchParams(filter)}`));
    show(`  ${query.slice(0, 58)}`, ms, 'ms', { most: most[Number(OTHERS.includes(query))], cpuMs });
  }
}
