import type { DuckDBConnection, DuckDBMaterializedResult } from '@duckdb/node-api';
import { copyNumbers } from './duckdb-chunks.js';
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

async function rowsOf({ connection, reading }: Reader, sql: string): Promise<number[][]> {
  return (await reading(() => connection.runAndReadAll(sql))).getRows().map((row) => row.map(Number));
}

/** For each owner with rows in several blocks, the last of them. Undefined when too many rows would have to wait. */
async function lastBlocks(reader: Reader, { owner, period, where }: OwnerQuery) {
  const { events, waiting } = reader.limits;
  const mostOwners = Math.ceil(waiting / 5);
  const rows = await rowsOf(
    reader,
    `SELECT ${owner} AS owner, min(rowid) // ${events} AS first, max(rowid) // ${events} AS last, count(*)
      FROM track_events WHERE ${period} AND (${where}) GROUP BY owner HAVING first != last LIMIT ${mostOwners}`,
  );
  const total = rows.reduce((sum, [, , , count = 0]) => sum + count, 0);
  if (rows.length === mostOwners || total > waiting) return undefined;
  return new Map(rows.map(([owner, , last]) => [owner as number, last as number]));
}

/** DuckDB reads the next block while the caller works through this one. */
async function* inTurn({ connection, reading }: Reader, selects: string[], lastOf: (owner: number) => number) {
  const read = (sql?: string) => (sql ? reading(() => connection.run(sql)) : undefined);
  let space = new Float64Array();
  function numbersOf(result: DuckDBMaterializedResult): Float64Array {
    const length = result.rowCount * result.columnCount;
    if (length > space.length) space = new Float64Array(Math.ceil(1.2 * length));
    for (let index = 0, end = 0, { chunkCount } = result; index < chunkCount; index++) {
      const chunk = result.getChunk(index);
      end = copyNumbers(chunk, space, end);
      // The garbage collector does not see a chunk's size, and would be slow to free it.
      chunk.reset();
    }
    return space.subarray(0, length);
  }

  let next = read(selects[0]);
  try {
    for (let index = 0; next; index++) {
      const result = await next;
      next = read(selects[index + 1]);
      // Its failure is met in the next round, and must not count as unhandled before then.
      next?.catch(() => undefined);
      await new Promise(setImmediate);
      yield { numbers: numbersOf(result), continues: (owner: number) => lastOf(owner) > index };
    }
  } finally {
    await next?.catch(() => undefined);
  }
}

/**
 * Reads rows in the order in which they arrived, where those of one owner are nearly always close together. That
 * spares a sort, which would take most of the time. Undefined when they are too far apart, or memory runs short.
 */
export async function storedBlocks(reader: Reader, query: OwnerQuery): Promise<AsyncIterable<Block> | undefined> {
  const { connection, dialect, limits } = reader;
  // Within a transaction no row comes, goes or gets another rowid.
  await connection.run('BEGIN');
  const extent = `SELECT count(*), min(rowid), max(rowid) FROM track_events WHERE ${query.period}`;
  const [[events = 0, firstRow = 0, lastRow = 0] = []] = await rowsOf(reader, extent);
  const select = selectNumbers(dialect, query);
  if (events <= limits.alone) return inTurn(reader, [select], () => 0);

  const lasts = await lastBlocks(reader, query).catch((error: Error) => {
    if (!/Out of Memory/i.test(error.message)) throw error;
  });
  if (!lasts) return undefined;
  const first = Math.floor(firstRow / limits.events);
  const selects = [];
  for (let start = first * limits.events; start <= lastRow; start += limits.events) {
    selects.push(`${select} AND rowid >= ${start} AND rowid < ${start + limits.events}`);
  }
  return inTurn(reader, selects, (owner) => (lasts.get(owner) ?? first) - first);
}
