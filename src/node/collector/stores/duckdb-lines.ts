import type { ColumnTypes, RowOf } from '../columns.js';
import {
  type DerivedGroup,
  type DerivedTable,
  ownColumnsOf,
  TABLES,
  TABLES_OF_PARTS,
  TABLES_WITH_VISIT,
  VISIT_COLUMNS,
} from '../visits/tables.js';
import type { Encoded } from './store.js';

// Rows go to DuckDB as one text, which it splits on its own threads. The appender would take a native call for each
// value on the main one. No column's text holds these control characters, so they need no escaping.
const [ROW, COLUMN, ITEM] = ['\x1d', '\x1e', '\x1f'];

/** SQL for the rows in a parameter that `toBytes` has made. */
function rowsIn(parameter: string, columns: ColumnTypes): string {
  const cells = Object.entries(columns).map(
    ([name, type], index) =>
      `${type === 'list' ? `string_split(cells[${index + 1}], '${ITEM}')[2:]` : `cells[${index + 1}]`} AS ${name}`,
  );
  return `SELECT ${cells.join()} FROM (SELECT string_split(line, '${COLUMN}') AS cells
    FROM (SELECT unnest(string_split(decode(${parameter}::BLOB), '${ROW}')) AS line))`;
}

/** The statement whose one parameter is what `toBytes` gives. */
export const insertInto = (table: string, columns: ColumnTypes): string =>
  `INSERT INTO ${table} BY NAME ${rowsIn('$1', columns)}`;

/** The statement that adds to a derived table, and the tables whose encoded rows are its parameters. */
export function insertDerived(table: DerivedTable): { sql: string; parameters: DerivedTable[] } {
  const own = ownColumnsOf(table);
  if (!TABLES_WITH_VISIT.includes(table)) return { sql: insertInto(`track_${table}`, own), parameters: [table] };
  const sql = `INSERT INTO track_${table} BY NAME SELECT own.*, ${Object.keys(VISIT_COLUMNS).join()}
    FROM (${rowsIn('$1', own)}) AS own JOIN (${rowsIn('$2', ownColumnsOf('visits'))}) USING (visit_key)`;
  return { sql, parameters: [table, 'visits'] };
}

// Each item follows a separator, so that an empty list differs from a list of one empty string.
const toCell = (value: unknown) => (!Array.isArray(value) ? value : value.length ? ITEM + value.join(ITEM) : '');

const toLine = (names: string[], row: Record<string, unknown>) => names.map((name) => toCell(row[name])).join(COLUMN);

export function toBytes<Columns extends ColumnTypes>(columns: Columns, rows: RowOf<Columns>[]): Uint8Array {
  const names = Object.keys(columns);
  return Buffer.from(rows.map((row) => toLine(names, row)).join(ROW));
}

export function encodeForDuckDb(groups: Iterable<[number, DerivedGroup | undefined]>): Encoded {
  const ofGroups = { table: 'groups', names: Object.keys(ownColumnsOf('groups')), lines: [] as string[] };
  const tables = TABLES_OF_PARTS.map((table) => ({ table, names: Object.keys(TABLES[table]), lines: [] as string[] }));
  for (const [, group] of groups) {
    if (!group) continue;
    ofGroups.lines.push(toLine(ofGroups.names, group));
    for (const part of group.parts) {
      const start = [group.group_key, group.group_began, part.seen_by, part.is_part, ''].join(COLUMN);
      for (const { table, names, lines } of tables)
        for (const row of part[table]) lines.push(start + toLine(names, row));
    }
  }
  const filled = [ofGroups, ...tables].filter(({ lines }) => lines.length);
  return Object.fromEntries(filled.map(({ table, lines }) => [table, Buffer.from(lines.join(ROW))]));
}
