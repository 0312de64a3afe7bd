import { hash } from '../row.js';
import {
  type DerivedGroup,
  type DerivedTable,
  LAYOUT,
  READER_COLUMNS,
  TABLES,
  TABLES_OF_PARTS,
} from '../visits/tables.js';
import type { Encoded } from './store.js';

// ClickHouse has no transactions, but it can replace one row by its key. So each group is one row of one table, and
// the rows of the other derived tables are nested in it as lists.

/** Each layout has a table of its own, so that collectors which start together cannot drop each other's new one. */
export const DERIVED_TABLE = `track_derived_${hash(LAYOUT).toString(36)}`;

/** A nested table's columns, less those of its group. */
export const nestedColumns = (table: DerivedTable) => ({ ...READER_COLUMNS, ...TABLES[table] });

/** A group that has been deleted becomes a row with no events. */
export function encodeForClickHouse(groups: Iterable<[number, DerivedGroup | undefined]>, version: number): Encoded {
  const lines = Array.from(groups, ([group_key, group]) => {
    const { parts = [], ...own } = group ?? {};
    const row: Record<string, unknown> = { ...own, group_key, version };
    for (const table of TABLES_OF_PARTS) {
      const rows = parts.flatMap(({ seen_by, is_part, [table]: own }) =>
        own.map((each): Record<string, unknown> => ({ seen_by, is_part, ...each })),
      );
      if (rows.length)
        for (const name in nestedColumns(table)) row[`its_${table}.${name}`] = rows.map((each) => each[name]);
    }
    return JSON.stringify(row);
  });
  return { groups: Buffer.from(lines.join('\n')) };
}
