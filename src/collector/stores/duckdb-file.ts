import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { DuckDBConnection, DuckDBInstance } from '@duckdb/node-api';
import { COLUMNS } from '../row.js';
import { DuckDbWriter } from './duckdb-writer.js';
import { checkSchema, loadPeer, newSecret, SCHEMA_VERSION } from './store.js';

const SETTINGS = {
  // The default is most of the machine. Larger queries spill to disk.
  memory_limit: '400MB',
  // Each checkpoint compresses the newest rows again. At the default of 16 MB that is half of all the work.
  checkpoint_threshold: '64MB',
  // Older file formats cannot use zstd.
  storage_compatibility_version: 'v1.4.0',
  autoinstall_known_extensions: 'false',
};
const TYPES = { text: 'VARCHAR', integer: 'BIGINT', list: 'VARCHAR[]' };
const EVENT_COLUMNS = Object.entries(COLUMNS).map(
  ([name, type]) => `${name} ${TYPES[type]}${name === 'json' ? ' USING COMPRESSION zstd' : ''}`,
);

const CREATE_TABLES = `BEGIN;
  CREATE TABLE track_events (${EVENT_COLUMNS.join()});
  CREATE TABLE track_journeys (id VARCHAR, received BIGINT, json VARCHAR);
  INSERT INTO track_meta VALUES ('schema', '${SCHEMA_VERSION}');
  COMMIT`;

/** Another process, or another collector in this one, has the file open. */
export class FileInUseError extends Error {
  constructor(file: string, options?: ErrorOptions) {
    super(`${file} is in use, and a DuckDB file admits one collector at a time.`, options);
  }
}

export interface OpenFile {
  instance: DuckDBInstance;
  /** The one connection that writes. */
  connection: DuckDBConnection;
  writer: DuckDbWriter;
}

async function prepareSchema(connection: DuckDBConnection, file: string): Promise<void> {
  await connection.run('CREATE TABLE IF NOT EXISTS track_meta (name VARCHAR, value VARCHAR)');
  const stored = await connection.runAndReadAll(`SELECT value FROM track_meta WHERE name = 'schema'`);
  if (stored.currentRowCount) checkSchema(String(stored.value(0, 0)), file);
  else await connection.run(CREATE_TABLES);
}

export async function openFile(file: string): Promise<OpenFile> {
  const duckdb = await loadPeer('@duckdb/node-api', '1.5.6-r.1', () => import('@duckdb/node-api'));
  let instance: DuckDBInstance;
  try {
    await mkdir(dirname(file), { recursive: true });
    // Without the prefix, DuckDB would take `events.csv` for data to read, and keep new rows only in memory.
    instance = await duckdb.DuckDBInstance.create(`duckdb:${file}`, { ...SETTINGS, temp_directory: `${file}.tmp` });
  } catch (cause) {
    const { message } = cause as Error;
    if (/set lock|already open/i.test(message)) throw new FileInUseError(file, { cause });
    throw new Error(`Cannot open ${file}: ${message}`, { cause });
  }
  const connection = await instance.connect();
  try {
    await connection.run('SET enable_external_access = false');
    await prepareSchema(connection, file);
    return { instance, connection, writer: await DuckDbWriter.open(connection) };
  } catch (error) {
    closeFile({ instance, connection });
    throw error;
  }
}

export function closeFile({ instance, connection }: Omit<OpenFile, 'writer'>): void {
  connection.closeSync();
  instance.closeSync();
}

export async function tokenBeside(file: string): Promise<string> {
  const path = `${file}.token`;
  const kept = await readFile(path, 'utf8').catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOENT') return '';
    throw error;
  });
  if (kept.trim()) return kept.trim();
  const token = newSecret();
  await writeFile(path, `${token}\n`, { mode: 0o600 });
  return token;
}
