import type { DuckDBConnection, DuckDBPreparedStatement } from '@duckdb/node-api';
import { COLUMNS, type Row } from '../columns.js';
import { insertInto, toBytes } from './duckdb-lines.js';
import { IdFilter } from './id-filter.js';

/** Most repeats follow their first copy closely. Looking back in widening steps finds them without reading old rows. */
const LOOK_BACK_MS = [10_000, 3_600_000];

const earliestOf = (rows: Row[]) => rows.reduce((least, { time }) => Math.min(least, time), Infinity);

/** Appends rows to the events table, each id once. */
export class DuckDbWriter {
  readonly #connection: DuckDBConnection;
  readonly #insert: DuckDBPreparedStatement;
  readonly #filter: IdFilter;
  #loading: Promise<void> | undefined;
  /** Until the filter has every stored id, each new id is looked for in the table. */
  #isLoaded = false;
  #isClosed = false;
  /** Loading pauses for it, so that a restarted collector's first answer has all the cores. */
  #firstLookup: Promise<unknown> | undefined;

  /** The writer keeps `loader`, reads the stored ids through it while it already writes, and then closes it. */
  static async open(connection: DuckDBConnection, loader: DuckDBConnection): Promise<DuckDbWriter> {
    const count = await connection.runAndReadAll('SELECT count(*) FROM track_events');
    const stored = Number(count.value(0, 0));
    const writer = new DuckDbWriter(
      connection,
      await connection.prepare(insertInto('track_events', COLUMNS)),
      new IdFilter(stored),
    );
    writer.#loading = writer
      .#load(loader)
      // Without the filter, writing is slower and still right.
      .catch((error: Error) => console.error(`track-elements: cannot read the stored ids: ${error.message}`))
      .finally(() => loader.closeSync());
    return writer;
  }

  private constructor(connection: DuckDBConnection, insert: DuckDBPreparedStatement, filter: IdFilter) {
    this.#connection = connection;
    this.#insert = insert;
    this.#filter = filter;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#loading;
  }

  async append(rows: Row[]): Promise<Row[]> {
    const byId = new Map<string, Row>();
    for (const row of rows) if (!byId.has(row.id)) byId.set(row.id, row);
    const lookup = this.#dropStored(byId);
    this.#firstLookup ??= lookup.catch(() => undefined);
    await lookup;

    const fresh = [...byId.values()];
    if (!fresh.length) return fresh;
    // Before the write, because one that reports failure may still have been kept.
    for (const row of fresh) this.#filter.add(row.id_hash);
    this.#insert.bindBlob(1, toBytes(COLUMNS, fresh));
    // DuckDB syncs its log before this returns.
    await this.#insert.run();
    return fresh;
  }

  async #load(loader: DuckDBConnection): Promise<void> {
    const result = await loader.stream('SELECT id_hash::DOUBLE FROM track_events');
    for await (const chunk of result) {
      await this.#firstLookup;
      if (this.#isClosed) return;
      const hashes = chunk.getColumnVector(0);
      for (let row = 0; row < hashes.itemCount; row++) this.#filter.add(hashes.getItem(row) as number);
      chunk.reset();
    }
    this.#isLoaded = true;
  }

  async #dropStored(byId: Map<string, Row>): Promise<void> {
    let doubtful = [...byId.values()].filter((row) => !this.#isLoaded || this.#filter.mayHave(row.id_hash));
    if (!doubtful.length) return;
    const last = doubtful.reduce((most, { time }) => Math.max(most, time), 0);
    const recent = LOOK_BACK_MS.map((span) => `received >= ${Date.now() - span}`);
    // An imported repeat has the very time of its first copy.
    for (const where of [...recent, `time BETWEEN ${earliestOf(doubtful)} AND ${last}`, 'true']) {
      for (const id of await this.#storedIds(doubtful, where)) byId.delete(id);
      doubtful = doubtful.filter((row) => byId.has(row.id));
      if (!doubtful.length) return;
    }
  }

  async #storedIds(rows: Row[], where: string): Promise<string[]> {
    // Going by rowid keeps the scan to the column of hashes.
    const found = await this.#connection.runAndReadAll(
      `SELECT id FROM track_events WHERE ${where} AND rowid IN (SELECT rowid FROM track_events
        WHERE ${where} AND id_hash IN (SELECT unnest(string_split($1, ','))::BIGINT))`,
      [rows.map((row) => row.id_hash).join()],
    );
    return found.getRows().map(([id]) => id as string);
  }
}
