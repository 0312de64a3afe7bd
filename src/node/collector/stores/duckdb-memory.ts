import type { DuckDBConnection } from '@duckdb/node-api';

/** Most work spills to disk, but each thread needs some memory that cannot. A query that runs short goes again on one. */
export async function withinMemory<Result>(connection: DuckDBConnection, run: () => Promise<Result>): Promise<Result> {
  try {
    return await run();
  } catch (error) {
    if (!/Out of Memory/i.test((error as Error).message)) throw error;
  }
  const threads = (await connection.runAndReadAll(`SELECT current_setting('threads')`)).value(0, 0);
  await connection.run('SET threads = 1');
  try {
    return await run();
  } finally {
    await connection.run(`SET threads = ${threads}`);
  }
}
