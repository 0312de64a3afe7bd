import { MAX_TEXT } from '../columns.js';
import type { Store } from '../stores/store.js';
import { eachVisit, eventCondition, type Filter, literal, matching, originCondition, ORIGINS } from './filter.js';

export const DIMENSIONS = ['kind', 'name', 'scope', 'page', 'site', 'device', 'browser', ...ORIGINS];
export const DATA_PREFIX = 'data.';

export const UNITS = ['events', 'visits'] as const;
export type Unit = (typeof UNITS)[number];

type Count = { value: string; total: number };

const largest = (limit: number) => `GROUP BY value HAVING total > 0 ORDER BY total DESC, value LIMIT ${limit}`;

function mostFrequent(store: Store, expression: string, source: string, limit: number, unit: Unit) {
  const values =
    unit === 'events'
      ? `SELECT ${expression} AS value ${source}`
      : `SELECT ${expression} AS value, visit_hash ${source} AND visit_hash != 0 GROUP BY value, visit_hash`;
  return store.query<Count>(`SELECT value, count(value) AS total FROM (${values}) ${largest(limit)}`);
}

/** A visit's events all count for the source or campaign of its first page, which may lie outside the filter. */
function byOrigin(store: Store, filter: Filter, by: string, limit: number, unit: Unit) {
  const { dialect } = store;
  const origin = originCondition(dialect, filter);
  const events = `FROM ${dialect.events} WHERE ${eventCondition(dialect, filter)}`;
  const firstPages = `SELECT visit_hash, argMin(${by}, turn) AS origin ${eachVisit(dialect, filter)}`;
  // The join applies the filter's own source and campaign, which spares finding each visit's first page twice.
  const ofVisits = `SELECT coalesce(origin, '') AS value, ${dialect.double(unit === 'events' ? 'events' : '1')} AS part
    FROM (SELECT visit_hash, count(*) AS events ${events} AND visit_hash != 0 GROUP BY visit_hash)
    ${dialect.join(origin ? 'INNER' : 'LEFT')} (${firstPages}) USING (visit_hash)`;
  const others = `SELECT ${by} AS value, ${dialect.double('count(*)')} AS part
    ${events} AND visit_hash = 0 AND ${origin ?? '1 = 1'} GROUP BY value`;
  const parts = unit === 'events' ? `${ofVisits} UNION ALL ${others}` : ofVisits;
  return store.query<Count>(`SELECT value, sum(part) AS total FROM (${parts}) ${largest(limit)}`);
}

/** `by` is one of `DIMENSIONS`, or `data.` and a key. Events without that key are left out. */
export function breakdown(store: Store, filter: Filter, by: string, limit: number, unit: Unit = 'events') {
  const { dialect } = store;
  if ((ORIGINS as readonly string[]).includes(by)) return byOrigin(store, filter, by, limit, unit);
  const source = matching(dialect, filter);
  if (DIMENSIONS.includes(by)) return mostFrequent(store, by, source, limit, unit);
  const position = dialect.position('data_keys', literal(dialect, by.slice(DATA_PREFIX.length)));
  return mostFrequent(store, dialect.item('data_values', position), source, limit, unit);
}

export function dataKeys(store: Store, filter: Filter, limit: number) {
  const { each, splitAtTabs, double } = store.dialect;
  const source = matching(store.dialect, filter);
  const shapes = `SELECT data_types, count(*) AS events ${source} GROUP BY data_types`;
  const typed = `SELECT substring(entry, 2, ${4 * MAX_TEXT}) AS value, ${double('events')} AS part
    FROM (SELECT ${each(splitAtTabs('data_types'))} AS entry, events FROM (${shapes})) WHERE entry != ''`;
  // Rows of schema version 1 have their keys only as a list, which is much slower to read.
  const listed = `SELECT ${each('data_keys')} AS value, ${double('1')} AS part ${source} AND data_types = ''`;
  return store.query<Count>(`SELECT value, sum(part) AS total FROM (${typed} UNION ALL ${listed}) ${largest(limit)}`);
}
