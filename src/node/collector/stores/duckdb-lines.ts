import type { ColumnTypes, RowOf } from '../columns.js';
import { type Derived, TABLE_NAMES, TABLES } from '../visits/tables.js';
import type { Encoded } from './store.js';

// Rows go to DuckDB as one text, which it splits on its own threads. The appender would take a native call for each
// value on the main one. No column's text holds these control characters, so they need no escaping.
const [ROW, COLUMN, ITEM] = ['\x1d', '\x1e', '\x1f'];

/** The statement whose one parameter is what `toBytes` gives. */
export function insertInto(table: string, columns: ColumnTypes): string {
  const cells = Object.values(columns).map((type, index) =>
    type === 'list' ? `string_split(cells[${index + 1}], '${ITEM}')[2:]` : `cells[${index + 1}]`,
  );
  return `INSERT INTO ${table} (${Object.keys(columns).join()}) SELECT ${cells.join()}
    FROM (SELECT string_split(line, '${COLUMN}') AS cells FROM (SELECT unnest(string_split(decode($1::BLOB), '${ROW}')) AS line))`;
}

// Each item follows a separator, so that an empty list differs from a list of one empty string.
const toCell = (value: unknown) => (!Array.isArray(value) ? value : value.length ? ITEM + value.join(ITEM) : '');

const toLine = (names: string[], row: Record<string, unknown>) => names.map((name) => toCell(row[name])).join(COLUMN);

export function toBytes<Columns extends ColumnTypes>(columns: Columns, rows: RowOf<Columns>[]): Uint8Array {
  const names = Object.keys(columns);
  return Buffer.from(rows.map((row) => toLine(names, row)).join(ROW));
}

export function encodeForDuckDb(visits: Iterable<[number, Derived | undefined]>): Encoded {
  const tables = TABLE_NAMES.map((table) => ({ table, names: Object.keys(TABLES[table]), lines: [] as string[] }));
  for (const [, derived] of visits)
    for (const { table, names, lines } of tables)
      for (const row of derived?.[table] ?? []) lines.push(toLine(names, row));
  const filled = tables.filter(({ lines }) => lines.length);
  return Object.fromEntries(filled.map(({ table, lines }) => [table, Buffer.from(lines.join(ROW))]));
}
