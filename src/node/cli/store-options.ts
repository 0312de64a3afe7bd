import { DEFAULT_DB, type StoreOptions } from '../collector/stores/open.js';

/** The flags that `collect`, `import` and `prune` share, for `parseArgs`. */
export const STORE_FLAGS = {
  db: { type: 'string' },
  clickhouse: { type: 'string' },
  token: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

export const STORE_HELP = `  --db FILE          the DuckDB file (default ${DEFAULT_DB})
  --clickhouse URL   use ClickHouse: http://user:password@host:8123/database
                     (or set TRACK_ELEMENTS_CLICKHOUSE, which keeps the password out of the process list)`;

export function storeOptions({ db, clickhouse }: StoreOptions): StoreOptions {
  if (db === '') throw new Error('--db needs the name of a file.');
  return { db, clickhouse: clickhouse ?? (db ? undefined : process.env.TRACK_ELEMENTS_CLICKHOUSE || undefined) };
}
