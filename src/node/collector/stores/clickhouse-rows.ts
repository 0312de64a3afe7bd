import { type Derived, type DerivedTable, TABLE_NAMES, TABLES } from '../visits/tables.js';
import type { Encoded } from './store.js';

// ClickHouse has no transactions, but it can replace one row by its key. So each visit is one row, and the rows of the
// other derived tables are nested in it as lists.

export const NESTED_TABLES = TABLE_NAMES.filter((name) => name !== 'visits');

/** A nested table's columns, less those that it shares with its visit. */
export const nestedColumns = (table: DerivedTable): string[] =>
  Object.keys(TABLES[table]).filter((name) => name !== 'visit_key' && name !== 'began');

/** A visit that has been deleted becomes a row with no events. */
export function encodeForClickHouse(visits: Iterable<[number, Derived | undefined]>, version: number): Encoded {
  const lines = Array.from(visits, ([visit_key, derived]) => {
    const row: Record<string, unknown> = { visit_key, version, ...derived?.visits[0] };
    for (const table of NESTED_TABLES) {
      const rows = (derived?.[table] ?? []) as Record<string, unknown>[];
      if (rows.length)
        for (const name of nestedColumns(table)) row[`its_${table}.${name}`] = rows.map((each) => each[name]);
    }
    return JSON.stringify(row);
  });
  return { visits: Buffer.from(lines.join('\n')) };
}
