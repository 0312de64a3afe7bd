import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { clientOf } from '../collector/support.js';

export const whole = (number) => Math.round(number).toLocaleString('en');

/** Prints a figure. One that is over `most` or under `least` fails the run. */
export function show(label, value, unit, { least = 0, most = Infinity, cpuMs, note = '' } = {}) {
  const missed = value < least ? `under ${whole(least)}` : value > most ? `over ${whole(most)}` : '';
  const cpu = cpuMs === undefined ? '' : `CPU ${whole(cpuMs)} ms`;
  console.log(
    `${label.padEnd(62)}${whole(value).padStart(10)} ${unit.padEnd(10)}${cpu}${note}${missed && `  MISSED: ${missed}`}`,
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
    show("The collector's peak memory", ((await usage()).maxRSS * 1024) / 1e6, 'MB', { most: 1250 });
  } finally {
    if (child.connected) child.disconnect();
    await exited;
  }
}

/** Waits until a store that this process has opened has read its ids. */
export async function idleHere() {
  for (let used = Infinity; used > 150_000;) {
    const before = process.cpuUsage();
    await sleep(3000);
    used = process.cpuUsage(before).user;
  }
}
