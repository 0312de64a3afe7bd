import assert from 'node:assert/strict';
import { existsSync, statSync } from 'node:fs';
import { openStore } from '../../dist/lib/node/collector/stores/open.js';
import { event } from '../collector/support.js';
import { DAY, fillYear } from './collector-fill.js';
import { showQueries, timeByHand, timeQueries } from './collector-queries.js';
import { idleHere, show, whole, withCollector } from './collector-rig.js';

/** A source is the dearest filter for counts of events, and a page for forms and steps. */
const FILTERS = [{}, { sourceName: 'Google' }, { page: '/checkout.html', device: 'mobile' }];

/** Measures a DuckDB store that holds a year of events. It is filled first, unless the file is there. */
export async function measureYear(db, events, hasVisits) {
  if (!existsSync(db)) await fillYear(db, events, hasVisits);
  let stored;
  let oldest;
  console.log('\nA year of events');
  // A collector that is sent its events does this as they come.
  await withCollector({ db }, async ({ ask, stored: exported, derived, timed }) => {
    const { ms, cpuMs } = await timed(derived);
    show('Deriving the year', ms / 1000, 's', { most: 21 * 60, cpuMs });
    stored = (await ask('summary', { bots: 'include' })).events;
    const [{ start }] = await ask('timeline');
    oldest = (await exported({ to: start + 3_600_000 })).slice(0, 25);
  });
  show(`File of ${whole(stored)} events`, statSync(db).size / 1e6, 'MB');

  const runs = FILTERS.flatMap((filter) => [
    { title: 'The last 7 days', filter, from: Date.now() - 7 * DAY, most: [500, 500] },
    { title: 'Everything', filter, most: [1500, 4000] },
  ]);
  const times = [];
  await withCollector({ db }, async (collector) => {
    const { send, ask, launched, idle, cpuMs } = collector;
    await send([...oldest.map(({ id }) => event({ id })), ...oldest.map(() => event())]);
    show('From launch to the first batch stored', performance.now() - launched, 'ms', {
      most: 2000,
      cpuMs: await cpuMs(),
    });
    await idle();
    for (const { filter, from } of runs) times.push(await timeQueries(collector, { ...filter, ...(from && { from }) }));
    const { events: total } = await ask('summary', { bots: 'include' });
    assert.equal(total, stored + oldest.length, 'Of the first batch, only the new ids are stored.');
  });

  // The file admits one process at a time, so the SQL that was written by hand comes afterwards.
  const store = await openStore({ db });
  await idleHere();
  for (const [index, { title, filter, from, most }] of runs.entries()) {
    const words = String(new URLSearchParams(filter)) || 'no filter';
    showQueries(`${title}, ${words}`, times[index], most, await timeByHand(store, filter, from));
  }
  await store.close();
}
