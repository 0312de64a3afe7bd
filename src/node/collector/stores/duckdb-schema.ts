import type { DuckDBConnection } from '@duckdb/node-api';
import { ADDED_COLUMNS, COLUMNS, type ColumnTypes, MAX_TEXT, OLD_VALUES } from '../columns.js';
import { SITE_EARLY_IN_JSON, SITE_IN_JSON } from '../site.js';
import { TABLE_NAMES, TABLES } from '../visits/tables.js';
import { announceMigration, checkSchema, SCHEMA_VERSION } from './store.js';

const TYPES = { text: 'VARCHAR', integer: 'BIGINT', list: 'VARCHAR[]' };

const definitionOf = (columns: ColumnTypes) =>
  Object.entries(columns).map(
    ([name, type]) => `${name} ${TYPES[type]}${name === 'json' ? ' USING COMPRESSION zstd' : ''}`,
  );

/** Version 2 had tables of its own for fills, one of them under a name that is used again. */
const CREATE_DERIVED = [
  ...['track_spans', 'track_patterns'].map((table) => `DROP TABLE IF EXISTS ${table}`),
  ...TABLE_NAMES.map((name) => `CREATE OR REPLACE TABLE track_${name} (${definitionOf(TABLES[name])})`),
  'CREATE TABLE track_state (name VARCHAR, value VARCHAR)',
];

const CREATE_TABLES = [
  `CREATE TABLE track_events (${definitionOf(COLUMNS)})`,
  'CREATE TABLE track_journeys (id VARCHAR, received BIGINT, json VARCHAR)',
  ...CREATE_DERIVED,
  `INSERT INTO track_meta VALUES ('schema', '${SCHEMA_VERSION}')`,
];

/** The versions of a file of version 1 that has more columns, and not yet all their values. */
const HALF_WAY = ['1 to 2', '1 to 3'];
/** One of DuckDB's row groups. A transaction must fit in memory. */
const ROWS_AT_ONCE = 122_880;

const setVersion = (version?: string | number) => `UPDATE track_meta SET value = '${version}' WHERE name = 'schema'`;

/** `site` starts as null, which marks the rows that are still to do. */
const ADD_COLUMNS = Object.entries(ADDED_COLUMNS).map(([name, type]) => {
  const value = name === 'site' ? 'NULL' : (OLD_VALUES[name] ?? (type === 'text' ? `''` : '0'));
  return `ALTER TABLE track_events ADD COLUMN IF NOT EXISTS ${name} ${TYPES[type]} DEFAULT ${value}`;
});

const extract = (pattern: string) => `regexp_extract(json, '${pattern}', 1)`;
const HOST = `coalesce(nullif(${extract(SITE_EARLY_IN_JSON)}, ''), ${extract(SITE_IN_JSON)})`;

/** Each statement commits by itself, so the next start goes on from wherever this one was stopped. */
async function fillSites(connection: DuckDBConnection): Promise<void> {
  for (;;) {
    // Asked each time, since a checkpoint may renumber the rows.
    const next = await connection.runAndReadAll('SELECT rowid FROM track_events WHERE site IS NULL LIMIT 1');
    if (!next.currentRowCount) return;
    const first = Number(next.value(0, 0));
    await connection.run(`UPDATE track_events SET site = left(lower(${HOST}), ${MAX_TEXT})
      WHERE rowid >= ${first} AND rowid < ${first + ROWS_AT_ONCE}`);
    // Updated values stay in memory until a checkpoint.
    await connection.run('CHECKPOINT');
  }
}

/** Makes the tables, or brings those of an earlier version up to date. Columns that are no longer used stay. */
export async function prepareSchema(connection: DuckDBConnection, file: string): Promise<void> {
  const atOnce = async (statements: string[]) =>
    void (await connection.run(['BEGIN', ...statements, 'COMMIT'].join(';')));
  await connection.run('CREATE TABLE IF NOT EXISTS track_meta (name VARCHAR, value VARCHAR)');
  const stored = await connection.runAndReadAll(`SELECT value FROM track_meta WHERE name = 'schema'`);
  if (!stored.currentRowCount) return atOnce(CREATE_TABLES);
  const version = String(stored.value(0, 0));
  if (!['1', '2', ...HALF_WAY].includes(version)) return checkSchema(version, file);

  announceMigration(file);
  if (version !== '2') {
    await atOnce([...ADD_COLUMNS, setVersion(HALF_WAY[1])]);
    await fillSites(connection);
  }
  await atOnce([...ADD_COLUMNS, ...CREATE_DERIVED, setVersion(SCHEMA_VERSION)]);
}
