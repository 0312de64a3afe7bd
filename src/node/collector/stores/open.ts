import { openClickHouse } from './clickhouse.js';
import { openDuckDb } from './duckdb.js';
import type { Store } from './store.js';

export const DEFAULT_DB = 'track-elements.duckdb';

export interface StoreOptions {
  /** The DuckDB file, made if it is missing. Default: `track-elements.duckdb`. */
  db?: string;
  /** Use this ClickHouse database instead: `http://user:password@host:8123/database`. */
  clickhouse?: string;
}

export async function openStore({ db, clickhouse }: StoreOptions): Promise<Store> {
  if (clickhouse === undefined) return openDuckDb(db ?? DEFAULT_DB);
  if (db !== undefined) throw new Error('Name one store: a DuckDB file or a ClickHouse URL, not both.');
  return openClickHouse(clickhouse);
}
