import type { Deriver } from './derive/deriver.js';
import type { Store } from './stores/store.js';
import { and, literal } from './queries/filter.js';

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

export async function prune(store: Store, deriver: Deriver, { before, visitor }: PruneOptions): Promise<Pruned> {
  // An empty id would match every event that has no visitor.
  if (visitor === '' || (before ?? visitor) === undefined) throw new Error('Pruning needs a time or a visitor id.');
  if (before !== undefined && !Number.isFinite(before)) throw new Error('"before" must be Unix milliseconds.');

  const count = async (source: string, condition: string) =>
    (await store.query<{ total: number }>(`SELECT count(*) AS total FROM ${source} WHERE ${condition}`))[0]?.total ?? 0;
  const condition = and(
    before !== undefined && `time < ${before}`,
    visitor !== undefined && `visitor = ${literal(store.dialect, visitor)}`,
  );
  const events = await count(store.dialect.events, condition);
  await deriver.deleteEvents(condition, visitor === undefined ? before : undefined);
  if (visitor !== undefined) return { events, journeys: 0 };
  const journeys = await count('track_journeys', `received < ${before}`);
  await store.remove('track_journeys', `received < ${before}`);
  return { events, journeys };
}
