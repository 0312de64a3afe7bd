import { resolve } from 'node:path';
import type { DuckDBConnection } from '@duckdb/node-api';
import { type GroupId, TABLE_NAMES } from '../visits/tables.js';
import { inPieces, withNumbers } from './duckdb-chunks.js';
import { dialect } from './duckdb-dialect.js';
import { agreeBeside, closeFile, FileInUseError, forgetBeside, type OpenFile, openFile } from './duckdb-file.js';
import { insertDerived } from './duckdb-lines.js';
import { withinMemory } from './duckdb-memory.js';
import { limiter } from './limiter.js';
import { DERIVED_STATE, type Encoded, newSecret, type Store } from './store.js';

const DELETION_STATE = 'deletion';

/** The system's lock keeps out other processes, but not a second store in this one. */
const filesInUse = new Set<string>();

const answers = ({ connection }: OpenFile) =>
  connection.run('SELECT 1 FROM track_meta').then(
    () => true,
    () => false,
  );

async function inTransaction(connection: DuckDBConnection, work: () => Promise<unknown>): Promise<void> {
  await connection.run('BEGIN');
  try {
    await work();
    await connection.run('COMMIT');
  } catch (error) {
    await connection.run('ROLLBACK').catch(() => undefined);
    throw error;
  }
}

async function removeDerived(connection: DuckDBConnection, condition: string): Promise<void> {
  for (const name of TABLE_NAMES) await connection.run(`DELETE FROM track_${name} WHERE ${condition}`);
}

async function replaceGroups(connection: DuckDBConnection, replaced: GroupId[], rows: Encoded): Promise<void> {
  const times = replaced.map(({ group_began }) => group_began).sort((one, other) => one - other);
  const keys = dialect.integers(replaced.map(({ group_key }) => group_key));
  if (replaced.length)
    await removeDerived(connection, `group_began BETWEEN ${times[0]} AND ${times.at(-1)} AND group_key IN (${keys})`);
  for (const name of TABLE_NAMES.filter((each) => rows[each])) {
    const { sql, parameters } = insertDerived(name);
    const insert = await connection.prepare(sql);
    parameters.forEach((table, index) => insert.bindBlob(index + 1, rows[table] as Uint8Array));
    await insert.run().finally(() => insert.destroySync());
  }
}

async function setState(connection: DuckDBConnection, name: string, value: string): Promise<void> {
  await connection.run('DELETE FROM track_state WHERE name = $1', [name]);
  await connection.run('INSERT INTO track_state VALUES ($1, $2)', [name, value]);
}

export async function openDuckDb(path: string): Promise<Store> {
  const file = resolve(path);
  if (filesInUse.has(file)) throw new FileInUseError(file);
  filesInUse.add(file);
  let open: OpenFile | undefined = await openFile(file).catch((error: unknown) => {
    filesInUse.delete(file);
    throw error;
  });

  const writing = limiter(1);
  // Each call takes one of Node's four pool threads. Reading must leave one for the writer.
  const reading = limiter(1);
  const streaming = limiter(1);
  const whenIdle = (task: () => Promise<void>) => reading(() => streaming(task));
  let closed = false;

  /** After a failed checkpoint (a full disk), DuckDB refuses all work until the file is opened again. */
  const write = <Result>(task: (file: OpenFile) => Promise<Result>) =>
    writing(async () => {
      if (closed) throw new Error('The store is closed.');
      const current = (open ??= await openFile(file));
      try {
        return await task(current);
      } catch (error) {
        if (!(await answers(current))) {
          open = undefined;
          await whenIdle(() => closeFile(current));
        }
        throw error;
      }
    });

  const ping = () => write(async ({ connection }) => void (await connection.run('SELECT 1 FROM track_meta')));

  /** A connection of its own, whose work the signal interrupts. */
  async function connect(signal?: AbortSignal) {
    if (!open) await ping();
    if (!open) throw new Error('The store is closed.');
    const connection = await open.instance.connect();
    let timer: NodeJS.Timeout | undefined;
    // An interruption that comes just before the statement starts is forgotten.
    const interrupt = () => (timer = setInterval(() => connection.interrupt(), 20));
    signal?.addEventListener('abort', interrupt);
    function release(): void {
      signal?.removeEventListener('abort', interrupt);
      clearInterval(timer);
      connection.closeSync();
    }
    return { connection, release };
  }

  async function query<Result>(sql: string, signal?: AbortSignal): Promise<Result[]> {
    const { connection, release } = await connect(signal);
    try {
      const result = await reading(() => {
        signal?.throwIfAborted();
        return withinMemory(connection, () => connection.runAndReadAll(sql));
      });
      return withNumbers<Result>(result.getRowObjectsJS());
    } finally {
      release();
    }
  }

  async function* stream<Result>(sql: string, signal?: AbortSignal): AsyncIterable<Result[]> {
    const { connection, release } = await connect(signal);
    try {
      // DuckDB leaves long strings out when it measures what it has read ahead.
      await connection.run(`SET streaming_buffer_size = '16KB'`);
      const result = await streaming(() => withinMemory(connection, () => connection.stream(sql)));
      for (;;) {
        const chunk = await streaming(() => result.fetchChunk());
        // An interrupted stream may simply end.
        signal?.throwIfAborted();
        if (!chunk?.rowCount) return;
        yield* inPieces<Result>(chunk, result.columnNames());
        // The garbage collector does not see a chunk's size, and would be slow to free it.
        chunk.reset();
      }
    } finally {
      release();
    }
  }

  /** Frees the space now. While an export or the ids are being read it cannot, and a later checkpoint does. */
  const checkpoint = (connection: DuckDBConnection) =>
    connection.run('CHECKPOINT').then(
      () => undefined,
      () => undefined,
    );

  /**
   * The `stored` time only ever rises, even if the clock is set back. Otherwise new events would seem already derived.
   */
  let lastStored = 0;

  const store: Store = {
    engine: 'duckdb',
    dialect,
    writeInterval: 0,
    findsRepeats: true,
    settleMs: 0,
    lastStored: () => lastStored,
    settledUntil: () => lastStored,
    ping,
    query,
    stream,
    token: () => agreeBeside(file, 'token', newSecret()),
    // Agreed values are secrets. They go in files of their own, since the database's file keeps old copies of deleted
    // rows.
    agree: (name, proposal) => agreeBeside(file, name, proposal),
    forgetAgreed: (start, except) => forgetBeside(file, start, except),

    append: (rows) =>
      write(async ({ writer }) => {
        const stored = Math.max(lastStored + 1, Date.now());
        for (const row of rows) row.stored = stored;
        // A write that reports failure may still have been kept.
        return writer.append(rows).finally(() => (lastStored = stored));
      }),

    async addJourney(id, received, json) {
      const sql = `INSERT INTO track_journeys VALUES ($1, ${received}, $2)`;
      await write(({ connection }) => connection.run(sql, [id, json]));
    },

    remove: (table, condition) =>
      write(async ({ connection }) => {
        await inTransaction(connection, async () => {
          await connection.run(`DELETE FROM ${table} WHERE ${condition}`);
          if (table === 'track_events') await setState(connection, DELETION_STATE, newSecret());
        });
        await checkpoint(connection);
      }),

    deletionMark: async () => (await store.readState(DELETION_STATE)) ?? '',

    replaceGroups: (replaced, rows) =>
      write(({ connection }) => inTransaction(connection, () => replaceGroups(connection, replaced, rows))),
    eraseReplaced: () => write(({ connection }) => checkpoint(connection)),
    removeGroupsBegunBefore: (time) =>
      write(async ({ connection }) => {
        await inTransaction(connection, () => removeDerived(connection, `group_began < ${time}`));
        await checkpoint(connection);
      }),

    readState: async (name) =>
      (await query<{ value: string }>(`SELECT value FROM track_state WHERE name = ${dialect.text(name)}`))[0]?.value,
    writeState: (name, value) =>
      write(({ connection }) => inTransaction(connection, () => setState(connection, name, value))),

    close: () =>
      writing(() =>
        whenIdle(async () => {
          if (open) await closeFile(open);
          if (!closed) filesInUse.delete(file);
          open = undefined;
          closed = true;
        }),
      ),
  };
  try {
    const [found] = await query<{ last: number | null }>(
      'SELECT greatest(max(stored), max(received)) AS last FROM track_events',
    );
    const derived = JSON.parse((await store.readState(DERIVED_STATE)) ?? '{}') as { until?: number };
    lastStored = Math.max(found?.last ?? 0, derived.until ?? 0);
  } catch (error) {
    await store.close();
    throw error;
  }
  return store;
}
