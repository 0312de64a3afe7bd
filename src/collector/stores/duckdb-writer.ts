import type { DuckDBConnection } from '@duckdb/node-api';
import { COLUMNS, type Row } from '../row.js';
import { IdFilter } from './id-filter.js';

/** Most repeats follow their first copy closely. Looking back in widening steps finds them without reading old rows. */
const LOOK_BACK_MS = [10_000, 3_600_000, Infinity];
/** No column's text holds a control character. */
const SEPARATOR = '\x1f';

const columns = Object.entries(COLUMNS);
const names = Object.keys(COLUMNS) as (keyof Row)[];

// The appender takes lists slowly, so they pass through a staging table as text.
const CREATE_STAGE = `CREATE OR REPLACE TEMP TABLE incoming (${columns
  .map(([name, type]) => `${name} ${type === 'integer' ? 'DOUBLE' : 'VARCHAR'}`)
  .join()})`;
const INSERT = `INSERT INTO track_events SELECT ${columns
  .map(([name, type]) => (type === 'list' ? `string_split(${name}, '${SEPARATOR}')[2:]` : name))
  .join()} FROM incoming`;

/** Appends rows to the events table, each id once. */
export class DuckDbWriter {
  readonly #connection: DuckDBConnection;
  readonly #filter: IdFilter;

  static async open(connection: DuckDBConnection): Promise<DuckDbWriter> {
    const count = await connection.runAndReadAll('SELECT count(*) FROM track_events');
    const filter = new IdFilter(Number(count.value(0, 0)));
    for await (const chunk of await connection.stream('SELECT id_hash::DOUBLE FROM track_events')) {
      chunk.visitColumnValues(0, (hash) => filter.add(hash as number));
      chunk.reset();
    }
    return new DuckDbWriter(connection, filter);
  }

  private constructor(connection: DuckDBConnection, filter: IdFilter) {
    this.#connection = connection;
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
    // Before the write, because one that reports failure may still have been kept.
    for (const row of fresh) this.#filter.add(row.id_hash);
    if (fresh.length) await this.#insert(fresh);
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

  async #insert(rows: Row[]): Promise<void> {
    await this.#connection.run(CREATE_STAGE);
    const appender = await this.#connection.createAppender('incoming', 'main', 'temp');
    try {
      for (const row of rows) {
        for (const name of names) {
          const value = row[name];
          if (typeof value === 'number') appender.appendDouble(value);
          else if (typeof value === 'string') appender.appendVarchar(value);
          else appender.appendVarchar(value.length ? SEPARATOR + value.join(SEPARATOR) : '');
        }
        appender.endRow();
      }
    } finally {
      appender.closeSync();
    }
    // DuckDB syncs its log before this returns.
    await this.#connection.run(INSERT);
  }
}
