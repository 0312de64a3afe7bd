import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { DuckDBConnection, DuckDBInstance } from '@duckdb/node-api';
import { prepareSchema } from './duckdb-schema.js';
import { DuckDbWriter } from './duckdb-writer.js';
import { loadPeer } from './store.js';

const SETTINGS = {
  // The default is most of the machine. Larger queries spill to disk.
  memory_limit: '360MB',
  // By default the allocator holds on to as much again of what earlier queries freed.
  allocator_flush_threshold: '32MB',
  allocator_bulk_deallocation_flush_threshold: '32MB',
  // Each checkpoint makes a row group. At the default of 16 MB they would be small, and slow to query.
  checkpoint_threshold: '64MB',
  // Merging row groups would compress each event again, and double the memory. An emptied group is still dropped.
  max_vacuum_tasks: '0',
  // Older file formats cannot use zstd.
  storage_compatibility_version: 'v1.4.0',
  autoinstall_known_extensions: 'false',
};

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
    return { instance, connection, writer: await DuckDbWriter.open(connection, await instance.connect()) };
  } catch (error) {
    connection.closeSync();
    instance.closeSync();
    throw error;
  }
}

export async function closeFile({ instance, connection, writer }: OpenFile): Promise<void> {
  await writer.close();
  connection.closeSync();
  instance.closeSync();
}

/** The value in a small file beside the database, which is written if there is none. */
export async function agreeBeside(file: string, name: string, proposal: string): Promise<string> {
  const path = `${file}.${name}`;
  const known = await readFile(path, 'utf8').catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOENT') return '';
    throw error;
  });
  if (known.trim()) return known.trim();
  await writeFile(path, `${proposal}\n`, { mode: 0o600 });
  return proposal;
}

export async function forgetBeside(file: string, start: string, except: string): Promise<void> {
  const names = (await readdir(dirname(file))).filter((name) => name.startsWith(`${basename(file)}.${start}`));
  for (const name of names)
    if (name !== `${basename(file)}.${except}`) await rm(join(dirname(file), name), { force: true });
}
