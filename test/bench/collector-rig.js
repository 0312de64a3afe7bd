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

  /** Waits until the collector has nothing left to do by itself. It looks for work every five seconds. */
  async function idle() {
    while ((await timed(() => sleep(6000))).cpuMs > 150);
  }

  try {
    await task({ ...clientOf(url, token), launched, cpuMs, timed, idle });
    show("The collector's peak memory", ((await usage()).maxRSS * 1024) / 1e6, 'MB', { most: 1000 });
  } finally {
    if (child.connected) child.disconnect();
    await exited;
  }
}

const BY = ['kind', 'name', 'page', 'device', 'source', 'data.sku', 'data.basket'];
export const QUERIES = [
  ...['summary', 'timeline', 'click-through', 'keys', 'latest', 'forms', 'tracking-health'],
  ...BY.map((by) => `breakdown?by=${by}`),
  ...['page', 'source'].map((by) => `breakdown?by=${by}&count=visits`),
  ...['funnel', 'fields'].map((name) => `${name}?form=checkout`),
  'steps?step=impression:advert&step=click&step=form_conversion:checkout',
];

/** Times each query once with this filter. */
export async function measureQueries({ ask, timed }, title, filter, most) {
  console.log(`\n${title}`);
  for (const query of QUERIES) {
    const [name, own = ''] = query.split('?');
    const { ms, cpuMs } = await timed(() => ask(name, `${own}&${new URLSearchParams(filter)}`));
    show(`  ${query.slice(0, 58)}`, ms, 'ms', { most, cpuMs });
  }
}
