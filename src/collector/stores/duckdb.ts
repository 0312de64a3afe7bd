import { resolve } from 'node:path';
import type { DuckDBConnection, DuckDBDataChunk } from '@duckdb/node-api';
import { closeFile, FileInUseError, type OpenFile, openFile, tokenBeside } from './duckdb-file.js';
import type { Dialect, Store } from './store.js';
import { turnstile } from './turnstile.js';

const dialect: Dialect = {
  events: 'track_events',
  exportOrder: '',
  text: (value) => `'${value.replaceAll("'", "''")}'`,
  each: (list) => `unnest(${list})`,
  position: (list, item) => `coalesce(list_position(${list}, ${item}), 0)`,
  formStep: 'form_step',
  among: 'IN',
  hash: (text) => `hash(${text})`,
  double: (value) => `(${value})::DOUBLE`,
};

const PIECE_ROWS = 128;

/** The system's lock keeps out other processes, but not a second store in this one. */
const filesInUse = new Set<string>();

function withNumbers<Result>(rows: Record<string, unknown>[]): Result[] {
  for (const row of rows) {
    for (const [name, value] of Object.entries(row)) if (typeof value === 'bigint') row[name] = Number(value);
  }
  return rows as Result[];
}

function* inPieces<Result>(chunk: DuckDBDataChunk, names: string[]): Iterable<Result[]> {
  const columns = names.map((name, index) => ({ name, vector: chunk.getColumnVector(index) }));
  const rowAt = (row: number) => Object.fromEntries(columns.map(({ name, vector }) => [name, vector.getItem(row)]));
  for (let first = 0, { rowCount } = chunk; first < rowCount; first += PIECE_ROWS) {
    const length = Math.min(PIECE_ROWS, rowCount - first);
    yield withNumbers<Result>(Array.from({ length }, (_, offset) => rowAt(first + offset)));
  }
}

function asNumbers(chunk: DuckDBDataChunk): Float64Array {
  const { rowCount, columnCount } = chunk;
  const numbers = new Float64Array(rowCount * columnCount);
  for (let column = 0; column < columnCount; column++) {
    const vector = chunk.getColumnVector(column);
    for (let row = 0; row < rowCount; row++) numbers[row * columnCount + column] = vector.getItem(row) as number;
  }
  return numbers;
}

const answers = ({ connection }: OpenFile) =>
  connection.run('SELECT 1 FROM track_meta').then(
    () => true,
    () => false,
  );

export async function openDuckDb(path: string): Promise<Store> {
  const file = resolve(path);
  if (filesInUse.has(file)) throw new FileInUseError(file);
  filesInUse.add(file);
  let open: OpenFile | undefined = await openFile(file).catch((error: unknown) => {
    filesInUse.delete(file);
    throw error;
  });

  const writing = turnstile(1);
  // Each call takes one of Node's four pool threads. A report's queries must leave one for the writer.
  const reading = turnstile(1);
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
          await reading(async () => closeFile(current));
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
      const result = await reading(() => connection.stream(sql));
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

  return {
    dialect,
    writeInterval: 0,
    rowsPerSort: 400_000,
    ping,
    token: () => tokenBeside(file),
    append: (rows) => write(({ writer }) => writer.append(rows)),

    async addJourney(id, received, json) {
      const sql = `INSERT INTO track_journeys VALUES ($1, ${received}, $2)`;
      await write(({ connection }) => connection.run(sql, [id, json]));
    },

    async query<Result>(sql: string) {
      const connection = await connect();
      try {
        return withNumbers<Result>((await reading(() => connection.runAndReadAll(sql))).getRowObjectsJS());
      } finally {
        connection.closeSync();
      }
    },

    // DuckDB leaves long strings out when it measures what it has read ahead.
    stream: <Result>(sql: string) => readChunks(sql, '16KB', inPieces<Result>),
    numbers: (sql) => readChunks(sql, '8MB', (chunk) => [asNumbers(chunk)]),

    remove: (table, condition) =>
      write(async ({ connection }) => {
        await connection.run(`DELETE FROM ${table} WHERE ${condition}`);
        // Frees the space now. While an export is open it cannot, and the next automatic checkpoint does.
        await connection.run('CHECKPOINT').catch(() => undefined);
      }),

    close: () =>
      writing(() =>
        reading(async () => {
          if (open) closeFile(open);
          if (!closed) filesInUse.delete(file);
          open = undefined;
          closed = true;
        }),
      ),
  };
}
