import type { Store, Table } from '../stores/store.js';
import { literal } from './filter.js';

/** With both, only that visitor's older events go. */
export interface PruneOptions {
  /** Unix milliseconds. Alone, it also deletes the journeys shared before then. */
  before?: number;
  visitor?: string;
}

export interface Pruned {
  events: number;
  journeys: number;
}

export async function prune(store: Store, { before, visitor }: PruneOptions): Promise<Pruned> {
  // An empty id would match every event that has no visitor.
  if (visitor === '' || (before ?? visitor) === undefined) throw new Error('Pruning needs a time or a visitor id.');
  if (before !== undefined && !Number.isFinite(before)) throw new Error('"before" must be Unix milliseconds.');

  async function remove(table: Table, source: string, condition: string): Promise<number> {
    const [found] = await store.query<{ total: number }>(`SELECT count(*) AS total FROM ${source} WHERE ${condition}`);
    await store.remove(table, condition);
    return found?.total ?? 0;
  }

  const conditions = [];
  if (before !== undefined) conditions.push(`time < ${before}`);
  if (visitor !== undefined) conditions.push(`visitor = ${literal(store.dialect, visitor)}`);
  return {
    events: await remove('track_events', store.dialect.events, conditions.join(' AND ')),
    journeys: visitor === undefined ? await remove('track_journeys', 'track_journeys', `received < ${before}`) : 0,
  };
}
