import type { DuckDBConnection } from '@duckdb/node-api';
import { MAX_TEXT } from '../../../common/column-text.js';
import { COLUMNS, columnsAddedAfter, type ColumnTypes, OLD_VALUES, SCHEMA_VERSION } from '../columns.js';
import { SITE_EARLY_IN_JSON, SITE_IN_JSON } from '../site.js';
import { columnsOf, LAYOUT, TABLE_NAMES } from '../visits/tables.js';
import { announceMigration, DERIVED_STATE, readVersion } from './store.js';

const TYPES = { text: 'VARCHAR', integer: 'BIGINT', list: 'VARCHAR[]' };

const definitionOf = (columns: ColumnTypes) =>
  Object.entries(columns).map(
    ([name, type]) => `${name} ${TYPES[type]}${name === 'json' ? ' USING COMPRESSION zstd' : ''}`,
  );

const setMeta = (name: string, value: string | number) =>
  `DELETE FROM track_meta WHERE name = '${name}'; INSERT INTO track_meta VALUES ('${name}', '${value}')`;

const CREATE_TABLES = [
  `CREATE TABLE track_events (${definitionOf(COLUMNS)})`,
  'CREATE TABLE track_journeys (id VARCHAR, received BIGINT, json VARCHAR)',
  setMeta('schema', SCHEMA_VERSION),
];

/** The derived tables start empty, and the deriver fills them from the events. */
const REMAKE_DERIVED = [
  // Schema version 2 had these.
  ...['track_spans', 'track_patterns'].map((table) => `DROP TABLE IF EXISTS ${table}`),
  ...TABLE_NAMES.map((name) => `CREATE OR REPLACE TABLE track_${name} (${definitionOf(columnsOf(name))})`),
  'CREATE TABLE IF NOT EXISTS track_state (name VARCHAR, value VARCHAR)',
  // The options stay, for a command that is not given them.
  `UPDATE track_state SET value = replace(value, '"rules":"', '"rules":"dropped ') WHERE name = '${DERIVED_STATE}'`,
  setMeta('layout', LAYOUT),
];

/** One of DuckDB's row groups. A transaction must fit in memory. */
const ROWS_AT_ONCE = 122_880;

/** `site` starts as null, which marks the rows that are still to do. */
const addColumns = (version: number) =>
  Object.entries(columnsAddedAfter(version)).map(([name, type]) => {
    const value = name === 'site' ? 'NULL' : type === 'text' ? `'${OLD_VALUES[name] ?? ''}'` : '0';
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
  const atOnce = (statements: string[]) => connection.run(['BEGIN', ...statements, 'COMMIT'].join(';'));
  await connection.run('CREATE TABLE IF NOT EXISTS track_meta (name VARCHAR, value VARCHAR)');
  const meta = await connection.runAndReadAll('SELECT name, value FROM track_meta');
  const { schema, layout } = Object.fromEntries(meta.getRows()) as { schema?: string; layout?: string };
  // A file at "1 to 3" has more columns than version 1, and not yet all their values.
  const version = schema === undefined ? undefined : readVersion(schema.replace(/ to \d+$/, ''), file);

  if (version === undefined) await atOnce(CREATE_TABLES);
  else if (version < SCHEMA_VERSION) {
    announceMigration(file);
    if (version === 1) {
      await atOnce([...addColumns(version), setMeta('schema', `1 to ${SCHEMA_VERSION}`)]);
      await fillSites(connection);
    }
    await atOnce([...addColumns(version), setMeta('schema', SCHEMA_VERSION)]);
  }
  if (layout !== LAYOUT) await atOnce(REMAKE_DERIVED);
}
