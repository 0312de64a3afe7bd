import type { DuckDBConnection } from '@duckdb/node-api';
import { ADDED_COLUMNS, COLUMNS, MAX_TEXT, OLD_VALUES } from '../columns.js';
import { stepOfOldRow } from '../form-step.js';
import { SITE_EARLY_IN_JSON, SITE_IN_JSON } from '../site.js';
import { announceMigration, checkSchema, SCHEMA_VERSION } from './store.js';

const TYPES = { text: 'VARCHAR', integer: 'BIGINT', list: 'VARCHAR[]' };
const EVENT_COLUMNS = Object.entries(COLUMNS).map(
  ([name, type]) => `${name} ${TYPES[type]}${name === 'json' ? ' USING COMPRESSION zstd' : ''}`,
);

const CREATE_TABLES = `BEGIN;
  CREATE TABLE track_events (${EVENT_COLUMNS.join()});
  CREATE TABLE track_journeys (id VARCHAR, received BIGINT, json VARCHAR);
  INSERT INTO track_meta VALUES ('schema', '${SCHEMA_VERSION}');
  COMMIT`;

/** The version of a file that has the new columns and not yet all their values. Version 1 refuses it. */
const HALF_WAY = '1 to 2';
/** One of DuckDB's row groups. A transaction must fit in memory. */
const ROWS_AT_ONCE = 122_880;

const setVersion = (version: string | number) => `UPDATE track_meta SET value = '${version}' WHERE name = 'schema'`;

/** `site` starts as null, which marks the rows that are still to do. */
const ADD_COLUMNS = Object.entries(ADDED_COLUMNS).map(([name, type]) => {
  const value = name === 'site' ? 'NULL' : (OLD_VALUES[name] ?? (type === 'text' ? `''` : '0'));
  return `ALTER TABLE track_events ADD COLUMN ${name} ${TYPES[type]} DEFAULT ${value}`;
});

const extract = (pattern: string) => `regexp_extract(json, '${pattern}', 1)`;
const HOST = `coalesce(nullif(${extract(SITE_EARLY_IN_JSON)}, ''), ${extract(SITE_IN_JSON)})`;
const FILL_COLUMNS = `UPDATE track_events SET site = left(lower(${HOST}), ${MAX_TEXT}),
  form_step = ${stepOfOldRow((list, gap) => `array_to_string(${list}, ${gap})`)}`;

/** Each statement commits by itself, so the next start goes on from wherever this one was stopped. */
async function fillColumns(connection: DuckDBConnection): Promise<void> {
  for (;;) {
    // Asked each time, since a checkpoint may renumber the rows.
    const next = await connection.runAndReadAll('SELECT rowid FROM track_events WHERE site IS NULL LIMIT 1');
    if (!next.currentRowCount) break;
    const first = Number(next.value(0, 0));
    await connection.run(`${FILL_COLUMNS} WHERE rowid >= ${first} AND rowid < ${first + ROWS_AT_ONCE}`);
    // Updated values stay in memory until a checkpoint.
    await connection.run('CHECKPOINT');
  }
  await connection.run(setVersion(SCHEMA_VERSION));
}

/** Makes the tables, or brings those of version 1 up to date. */
export async function prepareSchema(connection: DuckDBConnection, file: string): Promise<void> {
  await connection.run('CREATE TABLE IF NOT EXISTS track_meta (name VARCHAR, value VARCHAR)');
  const stored = await connection.runAndReadAll(`SELECT value FROM track_meta WHERE name = 'schema'`);
  if (!stored.currentRowCount) return void (await connection.run(CREATE_TABLES));
  const version = String(stored.value(0, 0));
  if (version !== '1' && version !== HALF_WAY) return checkSchema(version, file);

  announceMigration(file);
  if (version === '1') await connection.run(['BEGIN', ...ADD_COLUMNS, setVersion(HALF_WAY), 'COMMIT'].join(';'));
  await fillColumns(connection);
}
