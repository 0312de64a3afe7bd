import type { ClickHouseClient } from '@clickhouse/client';
import { MAX_TEXT } from '../../../common/column-text.js';
import { COLUMNS, columnsAddedAfter, type ColumnTypes, OLD_VALUES, SCHEMA_VERSION } from '../columns.js';
import { SITE_IN_JSON } from '../site.js';
import { columnsOf, TABLES_OF_PARTS } from '../visits/tables.js';
import { DERIVED_TABLE, nestedColumns } from './clickhouse-rows.js';
import { announceMigration } from './store.js';

const ADDED_COLUMNS = columnsAddedAfter(1);
const TYPES = { text: 'String', integer: 'Int64', list: 'Array(String)' };

export const quote = (value: string): string => `'${value.replace(/['\\]/g, '\\$&')}'`;

const definitionOf = (columns: ColumnTypes) =>
  Object.entries(columns)
    .map(([name, type]) => `${name} ${TYPES[type]}`)
    .join();

export const TABLES = {
  // The key is the id alone, since two collectors correct the same event to different times. Of equal keys the
  // engine keeps the highest `seniority`. Partitions go by the collector's clock, which no client can scatter.
  track_events: `(${definitionOf(COLUMNS)}, seniority UInt64)
    ENGINE = ReplacingMergeTree(seniority)
    PARTITION BY toYYYYMM(toDateTime(intDiv(received, 1000))) ORDER BY (id_hash, id)`,
  track_journeys: '(id String, received Int64, json String) ENGINE = MergeTree ORDER BY id',
  track_meta: '(name String, value String, received Int64) ENGINE = MergeTree ORDER BY name',
  track_state: '(name String, value String, version Int64) ENGINE = ReplacingMergeTree(version) ORDER BY name',
  [DERIVED_TABLE]: `(${definitionOf(columnsOf('groups'))}, version Int64,
      ${TABLES_OF_PARTS.map((table) => `its_${table} Nested(${definitionOf(nestedColumns(table))})`)})
    ENGINE = ReplacingMergeTree(version) ORDER BY group_key`,
};

/** The server works these out when it reads an old row, and stores them when it next merges that row's part. */
const DEFAULTS: Record<string, string> = {
  ...Object.fromEntries(Object.entries(OLD_VALUES).map(([name, value]) => [name, quote(value)])),
  stored: 'received',
  site: `substringUTF8(lowerUTF8(extract(json, ${quote(SITE_IN_JSON)})), 1, ${MAX_TEXT})`,
};

async function missingColumns(client: ClickHouseClient) {
  const query = `SELECT name FROM system.columns WHERE database = currentDatabase() AND table = 'track_events'`;
  const present = await (await client.query({ query, format: 'JSONEachRow' })).json<{ name: string }>();
  return Object.entries(ADDED_COLUMNS).filter(([added]) => !present.some(({ name }) => name === added));
}

/** Adds the columns that an earlier version lacks. No row is rewritten, so it takes a moment, and the next start finishes a cut one. */
export async function addColumns(client: ClickHouseClient, place: string): Promise<void> {
  const additions = (await missingColumns(client)).map(
    ([name, type]) => `ADD COLUMN ${name} ${TYPES[type]}${DEFAULTS[name] ? ` DEFAULT ${DEFAULTS[name]}` : ''}`,
  );
  if (!additions.length) return;
  announceMigration(place);
  try {
    await client.command({ query: `ALTER TABLE track_events ${additions.join()}` });
  } catch (cause) {
    // Another collector may have been quicker.
    if (!(await missingColumns(client)).length) return;
    const advice = `Schema version ${SCHEMA_VERSION} needs more columns. Start once with an account that may alter track_events.`;
    throw new Error(`${advice} ${(cause as Error).message}`, { cause });
  }
}

/** A Distributed table may have the columns while one of its shards does not. */
export async function checkShards(client: ClickHouseClient): Promise<void> {
  try {
    await client.command({ query: `SELECT ${Object.keys(ADDED_COLUMNS).join()} FROM track_events WHERE received < 0` });
  } catch (cause) {
    const advice = `Every shard must be at schema version ${SCHEMA_VERSION}. Start a collector once against each.`;
    throw new Error(`${advice} ${(cause as Error).message}`, { cause });
  }
}

/** Whether a table holds rows that were derived under other columns. Schema version 3 had `track_visits`. */
export const isOutdated = (table: string): boolean =>
  /^track_(visits|derived_[a-z\d]+)$/.test(table) && table !== DERIVED_TABLE;
