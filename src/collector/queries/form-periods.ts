import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Store } from '../stores/store.js';
import type { Filter } from './filter.js';
import { formEvents, formRows, OWNER, type Period, widened } from './form-rows.js';

const SLOT_MS = 3_600_000;

/** The rows of a form, and the owners whose rows do not all come together. */
export interface Reading {
  pieces: AsyncIterable<Float64Array>;
  scattered: number[];
}

/** The times that cut a form's events into periods that the store can sort. */
async function findCuts(store: Store, source: string): Promise<number[]> {
  const slots = await store.query<{ start: number; total: number }>(`
    SELECT time - time % ${SLOT_MS} AS start, count(*) AS total ${source} GROUP BY start ORDER BY start`);
  const cuts = [];
  let events = 0;
  for (const { start, total } of slots) {
    if (events && events + total > store.rowsPerSort) {
      cuts.push(start);
      events = 0;
    }
    events += total;
  }
  return cuts;
}

async function ownersAcross(store: Store, source: string, cuts: number[]): Promise<number[]> {
  const crosses = cuts.map((cut) => `(began < ${cut} AND ended >= ${cut})`).join(' OR ');
  const rows = await store.query<{ owner: number }>(`SELECT owner
    FROM (SELECT ${OWNER} AS owner, min(time) AS began, max(time) AS ended ${source} GROUP BY owner) WHERE ${crosses}`);
  return rows.map(({ owner }) => owner);
}

/** The store sorts the next period while the caller works through this one. */
async function* inTurn(store: Store, filter: Filter, periods: Period[]): AsyncIterable<Float64Array> {
  async function read(period?: Period) {
    const pieces = [];
    if (period) for await (const piece of formRows(store, filter, period)) pieces.push(piece);
    return pieces;
  }
  let next = read(periods[0]);
  for (let index = 1; index <= periods.length; index++) {
    const pieces = await next;
    next = read(periods[index]);
    // Its failure is met in the next round, and must not count as unhandled before then.
    next.catch(() => undefined);
    for (const piece of pieces) {
      yield piece;
      // Lets arriving events and the next period's rows through.
      await nextTurn();
    }
  }
}

/** Reads a form that has this many events, a period at a time if they are too many for one sort. */
export async function readForm(store: Store, filter: Filter, events: number): Promise<Reading> {
  const whole = widened(filter);
  const source = formEvents(store.dialect, filter.name, whole);
  const cuts = events > store.rowsPerSort ? await findCuts(store, source) : [];
  if (!cuts.length) return { pieces: formRows(store, filter, whole), scattered: [] };
  const periods = [whole.from, ...cuts].map((from, index) => ({ from, to: cuts[index] ?? whole.to }));
  return { pieces: inTurn(store, filter, periods), scattered: await ownersAcross(store, source, cuts) };
}
