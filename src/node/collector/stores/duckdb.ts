import { resolve } from 'node:path';
import type { DuckDBConnection, DuckDBDataChunk } from '@duckdb/node-api';
import { BLOCK_LIMITS, storedBlocks } from './duckdb-blocks.js';
import { asNumbers, inPieces, withNumbers } from './duckdb-chunks.js';
import { closeFile, FileInUseError, type OpenFile, openFile, tokenBeside } from './duckdb-file.js';
import { KeptFills } from './duckdb-kept.js';
import { withinMemory } from './duckdb-memory.js';
import { limiter, places } from './limiter.js';
import { sortedBlocks } from './sorted-blocks.js';
import type { Dialect, Store } from './store.js';

const dialect: Dialect = {
  events: 'track_events',
  exportOrder: '',
  text: (value) => `'${value.replaceAll("'", "''")}'`,
  each: (list) => `unnest(${list})`,
  splitAtTabs: (text) => `string_split(${text}, '\t')`,
  item: (list, place) => `${list}[${place}]`,
  position: (list, item) => `coalesce(list_position(${list}, ${item}), 0)`,
  formStep: 'form_step',
  among: 'IN',
  join: (kind) => `${kind} JOIN`,
  namesSubqueries: true,
  integer: (text) => `(${text})::BIGINT`,
  hash: (text) => `hash(${text})`,
  lowBits: (value, count) => `((${value}) & ${2 ** count - 1})::BIGINT`,
  double: (value) => `(${value})::DOUBLE`,
};

/** The system's lock keeps out other processes, but not a second store in this one. */
const filesInUse = new Set<string>();

const answers = ({ connection }: OpenFile) =>
  connection.run('SELECT 1 FROM track_meta').then(
    () => true,
    () => false,
  );

export async function openDuckDb(path: string, limits = BLOCK_LIMITS): Promise<Store> {
  const file = resolve(path);
  if (filesInUse.has(file)) throw new FileInUseError(file);
  filesInUse.add(file);
  let open: OpenFile | undefined = await openFile(file).catch((error: unknown) => {
    filesInUse.delete(file);
    throw error;
  });

  const writing = limiter(1);
  // Each call takes one of Node's four pool threads. A report's queries must leave one for the writer.
  const reading = limiter(1);
  // Each reading by owner holds its blocks in memory.
  const enterOwners = places(1);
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
          await reading(() => closeFile(current));
        }
        throw error;
      }
    });

  const ping = () => write(async ({ connection }) => void (await connection.run('SELECT 1 FROM track_meta')));

  async function connect(): Promise<DuckDBConnection> {
    if (!open) await ping();
    if (!open) throw new Error('The store is closed.');
    return open.instance.connect();
  }

  async function* readChunks<Piece>(
    sql: string,
    readAhead: string,
    convert: (chunk: DuckDBDataChunk, names: string[]) => Iterable<Piece>,
  ): AsyncIterable<Piece> {
    const connection = await connect();
    try {
      await connection.run(`SET streaming_buffer_size = '${readAhead}'`);
      const result = await reading(() => withinMemory(connection, () => connection.stream(sql)));
      for (;;) {
        const chunk = await reading(() => result.fetchChunk());
        if (!chunk?.rowCount) return;
        yield* convert(chunk, result.columnNames());
        // The garbage collector does not see a chunk's size, and would be slow to free it.
        chunk.reset();
      }
    } finally {
      connection.closeSync();
    }
  }

  const readNumbers = (sql: string) => readChunks(sql, '8MB', (chunk) => [asNumbers(chunk)]);

  async function readAll(sql: string) {
    const connection = await connect();
    try {
      return await reading(() => withinMemory(connection, () => connection.runAndReadAll(sql)));
    } finally {
      connection.closeSync();
    }
  }

  const kept = new KeptFills({
    write: (task) => write(({ connection }) => task(connection)),
    async numbers(sql) {
      const pieces = [];
      for await (const piece of readNumbers(sql)) pieces.push(piece);
      return pieces;
    },
  });

  const store: Store = {
    dialect,
    kept,
    writeInterval: 0,
    findsRepeats: true,
    ping,
    token: () => tokenBeside(file),
    append: (rows) =>
      write(({ writer, connection }) => writer.append(rows, (earliest) => kept.withdrawFrom(connection, earliest))),

    async addJourney(id, received, json) {
      const sql = `INSERT INTO track_journeys VALUES ($1, ${received}, $2)`;
      await write(({ connection }) => connection.run(sql, [id, json]));
    },

    query: async <Result>(sql: string) => withNumbers<Result>((await readAll(sql)).getRowObjectsJS()),

    // DuckDB leaves long strings out when it measures what it has read ahead.
    stream: <Result>(sql: string) => readChunks(sql, '16KB', inPieces<Result>),

    async *byOwner(query) {
      const release = await enterOwners();
      let connection;
      try {
        connection = await connect();
        const blocks = await storedBlocks({ connection, reading, dialect, limits }, query);
        yield* blocks ?? sortedBlocks(dialect, query, readNumbers);
      } finally {
        // A transaction that lingers holds back checkpoints.
        await connection?.run('ROLLBACK').catch(() => undefined);
        connection?.closeSync();
        release();
      }
    },

    remove: (table, condition) =>
      write(async ({ connection }) => {
        if (table === 'track_events') await kept.withdraw(connection, condition);
        await connection.run(`DELETE FROM ${table} WHERE ${condition}`);
        // Frees the space now. While an export or the ids are being read it cannot, and a later checkpoint does.
        await connection.run('CHECKPOINT').catch(() => undefined);
      }),

    close: () =>
      writing(() =>
        reading(async () => {
          if (open) await closeFile(open);
          if (!closed) filesInUse.delete(file);
          open = undefined;
          closed = true;
        }),
      ),
  };
  await write(({ connection }) => kept.open(connection)).catch(async (error: unknown) => {
    await store.close();
    throw error;
  });
  return store;
}
