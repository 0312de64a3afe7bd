import type { DuckDBConnection, DuckDBPreparedStatement } from '@duckdb/node-api';
import { COLUMNS, type Row } from '../row.js';
import { IdFilter } from './id-filter.js';

/** Most repeats follow their first copy closely. Looking back in widening steps finds them without reading old rows. */
const LOOK_BACK_MS = [10_000, 3_600_000, Infinity];

// A group goes to DuckDB as one string, which it splits on its own threads. The appender would take a native call for
// each value on the main one. No column's text holds a control character, so these separators need no escaping.
const [ROW, COLUMN, ITEM] = ['\x1d', '\x1e', '\x1f'];

const names = Object.keys(COLUMNS) as (keyof Row)[];
const cells = names.map((name, index) =>
  COLUMNS[name] === 'list' ? `string_split(cells[${index + 1}], '${ITEM}')[2:]` : `cells[${index + 1}]`,
);
const INSERT = `INSERT INTO track_events SELECT ${cells.join()}
  FROM (SELECT string_split(line, '${COLUMN}') AS cells FROM (SELECT unnest(string_split($1::VARCHAR, '${ROW}')) AS line))`;

// Each item follows a separator, so that an empty list differs from a list of one empty string.
const toCell = (value: Row[keyof Row]) =>
  Array.isArray(value) ? value.reduce((cell, item) => cell + ITEM + item, '') : value;
const toLine = (row: Row) => names.reduce((line, name) => line + toCell(row[name]) + COLUMN, '');

/** Appends rows to the events table, each id once. */
export class DuckDbWriter {
  readonly #connection: DuckDBConnection;
  readonly #insert: DuckDBPreparedStatement;
  readonly #filter: IdFilter;

  static async open(connection: DuckDBConnection): Promise<DuckDbWriter> {
    const count = await connection.runAndReadAll('SELECT count(*) FROM track_events');
    const filter = new IdFilter(Number(count.value(0, 0)));
    for await (const chunk of await connection.stream('SELECT id_hash::DOUBLE FROM track_events')) {
      chunk.visitColumnValues(0, (hash) => filter.add(hash as number));
      chunk.reset();
    }
    return new DuckDbWriter(connection, await connection.prepare(INSERT), filter);
  }

  private constructor(connection: DuckDBConnection, insert: DuckDBPreparedStatement, filter: IdFilter) {
    this.#connection = connection;
    this.#insert = insert;
    this.#filter = filter;
  }

  async append(rows: Row[]): Promise<Row[]> {
    const byId = new Map<string, Row>();
    for (const row of rows) if (!byId.has(row.id)) byId.set(row.id, row);

    const familiar = [...byId.values()].filter((row) => this.#filter.mayHave(row.id_hash));
    for (const span of LOOK_BACK_MS) {
      const doubtful = familiar.filter((row) => byId.has(row.id));
      for (const id of await this.#storedIds(doubtful, Math.max(0, Date.now() - span))) byId.delete(id);
    }

    const fresh = [...byId.values()];
    if (!fresh.length) return fresh;
    // Before the write, because one that reports failure may still have been kept.
    for (const row of fresh) this.#filter.add(row.id_hash);
    this.#insert.bindVarchar(1, fresh.map(toLine).join(ROW));
    // DuckDB syncs its log before this returns.
    await this.#insert.run();
    return fresh;
  }

  async #storedIds(rows: Row[], since: number): Promise<string[]> {
    if (!rows.length) return [];
    const hashes = `SELECT unnest(string_split($1, ','))::BIGINT`;
    // Going by rowid keeps the scan to the column of hashes.
    const found = await this.#connection.runAndReadAll(
      `SELECT id FROM track_events WHERE received >= ${since} AND rowid IN
        (SELECT rowid FROM track_events WHERE received >= ${since} AND id_hash IN (${hashes}))`,
      [rows.map((row) => row.id_hash).join()],
    );
    return found.getRows().map(([id]) => id as string);
  }
}
