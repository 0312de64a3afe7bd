import type { Store } from '../stores/store.js';
import { SLOT_MS, GROUP_KEY } from '../visits/tables.js';
import { derivedGroups, groupsOfEvents, type Stale } from './group-writer.js';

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
 * Yields the groups whose derived row counts another number of events than the store has. That happens when a prune is
 * interrupted or is run on a shard, and when rows are deleted by hand.
 */
export async function* miscountedGroups(store: Store, signal: AbortSignal): AsyncIterable<Stale[]> {
  const { integers } = store.dialect;
  const found = await store.query<{ item: number }>(differences(store, [`time - time % ${SLOT_MS}`, 'slot']), signal);
  const slots = found.map(({ item }) => item).sort((one, other) => one - other);
  for (
    let from = slots[0];
    from !== undefined;
    from = slots.find((slot) => slot >= (from ?? 0) + SLOTS_AT_ONCE * SLOT_MS)
  ) {
    const to = from + SLOTS_AT_ONCE * SLOT_MS;
    const keys = await store.query<{ item: number }>(differences(store, [GROUP_KEY, 'group_key'], [from, to]), signal);
    if (!keys.length) continue;
    const listed = integers(keys.map(({ item }) => item));
    const known = await store.query<Stale & { cut: number }>(derivedGroups(store, `group_key IN (${listed})`), signal);
    const present = await store.query<Stale>(
      groupsOfEvents(store, `time >= ${from} AND time < ${to} AND ${GROUP_KEY} IN (${listed})`),
      signal,
    );
    const groups = new Map([...known, ...present].map((group) => [group.group_key, group]));
    // A group that was cut always has more events than its row.
    for (const { group_key, cut, total } of known)
      if (cut && (groups.get(group_key)?.total ?? 0) > total) groups.delete(group_key);
    if (groups.size) yield [...groups.values()];
  }
}
