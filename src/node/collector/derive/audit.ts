import type { Store } from '../stores/store.js';
import { SLOT_MS, VISIT_KEY } from '../visits/tables.js';
import { type Stale, visitsOfEvents } from './visit-writer.js';

const SLOTS_AT_ONCE = 96;

/** SQL for the groups in which the events and the rows that were derived from them differ in number. */
function differences(
  { dialect }: Store,
  by: [ofEvents: string, ofPages: string],
  period = [0, Number.MAX_SAFE_INTEGER],
) {
  const within = (column: string) => `${column} >= ${period[0]} AND ${column} < ${period[1]}`;
  return `SELECT item FROM (
      SELECT ${by[0]} AS item, ${dialect.double('count(*)')} AS part FROM ${dialect.events} WHERE ${within('time')} GROUP BY item
      UNION ALL
      SELECT ${by[1]} AS item, -${dialect.double('sum(events)')} AS part FROM ${dialect.table('pages')} WHERE ${within('slot')} GROUP BY item
    ) GROUP BY item HAVING sum(part) != 0`;
}

/**
 * Yields the visits whose derived row counts another number of events than the store has. That happens when a prune is
 * interrupted or is run on a shard, and when rows are deleted by hand.
 */
export async function* miscountedVisits(store: Store, signal: AbortSignal): AsyncIterable<Stale[]> {
  const { table, integers } = store.dialect;
  const found = await store.query<{ item: number }>(differences(store, [`time - time % ${SLOT_MS}`, 'slot']), signal);
  const slots = found.map(({ item }) => item).sort((one, other) => one - other);
  for (
    let from = slots[0];
    from !== undefined;
    from = slots.find((slot) => slot >= (from ?? 0) + SLOTS_AT_ONCE * SLOT_MS)
  ) {
    const to = from + SLOTS_AT_ONCE * SLOT_MS;
    const keys = await store.query<{ item: number }>(differences(store, [VISIT_KEY, 'visit_key'], [from, to]), signal);
    if (!keys.length) continue;
    const listed = integers(keys.map(({ item }) => item));
    const known = await store.query<Stale & { cut: number }>(
      `SELECT visit_key, events AS total, began, ended, first_stored, last_stored, cut FROM ${table('visits')}
        WHERE visit_key IN (${listed})`,
      signal,
    );
    const present = await store.query<Stale>(
      visitsOfEvents(store, `time >= ${from} AND time < ${to} AND ${VISIT_KEY} IN (${listed})`),
      signal,
    );
    const visits = new Map([...known, ...present].map((visit) => [visit.visit_key, visit]));
    // A visit that was cut always has more events than its row.
    for (const { visit_key, cut, total } of known)
      if (cut && (visits.get(visit_key)?.total ?? 0) > total) visits.delete(visit_key);
    if (visits.size) yield [...visits.values()];
  }
}
