import { hash } from '../row.js';
import { type DerivedGroup, LAYOUT, TABLE_NAMES, TABLES } from '../visits/tables.js';
import type { Encoded } from './store.js';

// ClickHouse has no transactions, but it can replace one row by its key. So each group is one row of one table, and
// the rows of the other derived tables are nested in it as lists.

/** Each layout has a table of its own, so that collectors which start together cannot drop each other's new one. */
export const DERIVED_TABLE = `track_derived_${hash(LAYOUT).toString(36)}`;

export const NESTED_TABLES = TABLE_NAMES.filter((name) => name !== 'groups');

/** A group that has been deleted becomes a row with no events. */
export function encodeForClickHouse(groups: Iterable<[number, DerivedGroup | undefined]>, version: number): Encoded {
  const lines = Array.from(groups, ([group_key, group]) => {
    const row: Record<string, unknown> = { group_key, group_began: group?.group_began, version, ...group?.groups[0] };
    for (const table of NESTED_TABLES) {
      const rows = (group?.[table] ?? []) as Record<string, unknown>[];
      if (rows.length) for (const name in TABLES[table]) row[`its_${table}.${name}`] = rows.map((each) => each[name]);
    }
    return JSON.stringify(row);
  });
  return { groups: Buffer.from(lines.join('\n')) };
}
