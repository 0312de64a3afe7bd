import type { DuckDBConnection } from '@duckdb/node-api';
import { copyNumbers } from './duckdb-chunks.js';
import { LastBlocks } from './last-blocks.js';
import type { Limiter } from './limiter.js';
import { selectNumbers } from './sorted-blocks.js';
import type { Block, Dialect, OwnerQuery } from './store.js';

export const BLOCK_LIMITS = {
  /** Up to this many events are read in one block. */
  alone: 1_300_000,
  /** The events that one of several blocks is taken from: six of DuckDB's row groups. */
  events: 6 * 122_880,
  /** The rows that may wait in memory for a later block. */
  waiting: 1_000_000,
};

interface Reader {
  connection: DuckDBConnection;
  reading: Limiter;
  dialect: Dialect;
  limits: typeof BLOCK_LIMITS;
}

/** Streams each result into one array. A result read whole would keep its memory until the garbage collector came. */
async function* inTurn({ connection, reading }: Reader, selects: string[]): AsyncIterable<Float64Array> {
  let space = new Float64Array(2 ** 16);
  for (const sql of selects) {
    const result = await reading(() => connection.stream(sql));
    let end = 0;
    for (let chunk; (chunk = await reading(() => result.fetchChunk()))?.rowCount; chunk.reset()) {
      if (end + chunk.rowCount * chunk.columnCount > space.length) {
        const larger = new Float64Array(2 * space.length);
        larger.set(space);
        space = larger;
      }
      end = copyNumbers(chunk, space, end);
    }
    yield space.subarray(0, end);
  }
}

async function* asBlocks(pieces: AsyncIterable<Float64Array>, lasts?: LastBlocks): AsyncIterable<Block> {
  let index = 0;
  for await (const numbers of pieces) {
    yield { numbers, continues: (owner) => lasts !== undefined && lasts.lastOf(owner) > index };
    index++;
  }
}

/**
 * Reads rows in the order in which they arrived, where those of one owner are nearly always close together. That
 * spares a sort, which would take most of the time. Undefined when they are too far apart.
 */
export async function storedBlocks(reader: Reader, query: OwnerQuery): Promise<AsyncIterable<Block> | undefined> {
  const { connection, reading, dialect, limits } = reader;
  // Within a transaction no row comes, goes or gets another rowid.
  await connection.run(`SET streaming_buffer_size = '8MB'; BEGIN`);
  const rowsOf = async (sql: string) =>
    (await reading(() => connection.runAndReadAll(sql))).getRows().map((row) => row.map(Number));
  const source = `FROM track_events WHERE ${query.period}`;
  const [[events = 0] = []] = await rowsOf(`SELECT count(*) ${source}`);
  if (events <= limits.alone) return asBlocks(inTurn(reader, [selectNumbers(dialect, query)]));

  const extents = await rowsOf(`SELECT min(rowid), max(rowid), min(time), max(time) ${source}
    GROUP BY rowid // ${limits.events} ORDER BY 1`);
  // DuckDB skips row groups by their times, but not by their rowids.
  const periods = extents.map(
    ([firstRow, lastRow, first, last]) =>
      `time BETWEEN ${first} AND ${last} AND rowid BETWEEN ${firstRow} AND ${lastRow}`,
  );
  const read = (parts: OwnerQuery['parts']) =>
    inTurn(
      reader,
      periods.map((period) => selectNumbers(dialect, { period, parts })),
    );

  const lasts = new LastBlocks();
  let block = 0;
  for await (const owners of read(query.parts.map(({ where, cells }) => ({ where, cells: cells.slice(0, 1) })))) {
    lasts.add(owners, block++);
    if (lasts.rowsApart > limits.waiting) return undefined;
  }
  return asBlocks(read(query.parts), lasts);
}
