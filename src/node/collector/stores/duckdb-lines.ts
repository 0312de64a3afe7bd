import { COLUMNS, type Row } from '../columns.js';

// A group goes to DuckDB as one text, which it splits on its own threads. The appender would take a native call for
// each value on the main one. No column's text holds a control character, so these separators need no escaping.
const [ROW, COLUMN, ITEM] = ['\x1d', '\x1e', '\x1f'];

const names = Object.keys(COLUMNS) as (keyof Row)[];
const cells = names.map((name, index) =>
  COLUMNS[name] === 'list' ? `string_split(cells[${index + 1}], '${ITEM}')[2:]` : `cells[${index + 1}]`,
);
export const INSERT = `INSERT INTO track_events SELECT ${cells.join()}
  FROM (SELECT string_split(line, '${COLUMN}') AS cells FROM (SELECT unnest(string_split(decode($1::BLOB), '${ROW}')) AS line))`;

// Each item follows a separator, so that an empty list differs from a list of one empty string.
const toCell = (value: Row[keyof Row]) =>
  typeof value !== 'object' ? value : value.length ? ITEM + value.join(ITEM) : '';

/** Adding strings one by one would leave a tree of pieces, which takes longer to flatten than all the rest. */
const toLine = (row: Row) => names.map((name) => toCell(row[name])).join(COLUMN);

/** Room for a usual group. Fresh memory for each would cost more than filling it. */
const usual = Buffer.allocUnsafeSlow(4 * 2 ** 20);
const MAX_BYTES_PER_UNIT = 3;

/** The one parameter of `INSERT`. It is good until the next call. */
export function toBytes(rows: Row[]): Uint8Array {
  let space = usual;
  let end = 0;
  for (const row of rows) {
    const line = toLine(row);
    const needed = end + MAX_BYTES_PER_UNIT * line.length + 1;
    if (needed > space.length) space = Buffer.concat([space.subarray(0, end)], 2 * needed);
    end += space.write(line, end);
    space[end++] = ROW.charCodeAt(0);
  }
  return space.subarray(0, end - 1);
}
