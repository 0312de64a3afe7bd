import type { Store } from '../stores/store.js';
import { condition, eventCondition, type Filter, literal, matching, ORIGINS, widened } from './filter.js';

export const DIMENSIONS = ['kind', 'name', 'scope', 'page', 'site', 'device', 'browser', ...ORIGINS];
export const DATA_PREFIX = 'data.';

export const UNITS = ['events', 'visits'] as const;
export type Unit = (typeof UNITS)[number];

type Count = { value: string; total: number };

const largest = (limit: number) => `GROUP BY value ORDER BY total DESC, value LIMIT ${limit}`;

function mostFrequent(store: Store, expression: string, source: string, limit: number, unit: Unit = 'events') {
  const values =
    unit === 'events'
      ? `SELECT ${expression} AS value ${source}`
      : `SELECT ${expression} AS value, visit_hash ${source} AND visit_hash != 0 GROUP BY value, visit_hash`;
  return store.query<Count>(`SELECT value, count(*) AS total FROM (${values}) ${largest(limit)}`);
}

/** A visit's events all count for the source or campaign of its first page, which may lie outside the filter. */
function byOrigin(store: Store, filter: Filter, by: string, limit: number, unit: Unit) {
  const { dialect } = store;
  const counted = `${matching(dialect, filter)} AND visit_hash != 0`;
  const firstPages = `SELECT visit_hash, argMin(${by}, turn) AS origin FROM ${dialect.events}
    WHERE ${eventCondition(dialect, { ...widened(filter), bots: filter.bots })} AND leads_view = 1 GROUP BY visit_hash`;
  const ofVisits = `SELECT coalesce(origin, '') AS value, ${dialect.double(unit === 'events' ? 'events' : '1')} AS part
    FROM (SELECT visit_hash, count(*) AS events ${counted} GROUP BY visit_hash)
    ${dialect.leftJoin} (${firstPages}) USING (visit_hash)`;
  const others = `SELECT ${by} AS value, ${dialect.double('count(*)')} AS part FROM ${dialect.events}
    WHERE ${condition(dialect, filter)} AND visit_hash = 0 GROUP BY value`;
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
  return mostFrequent(store, `data_values[${position}]`, `${source} AND ${position} > 0`, limit, unit);
}

export function dataKeys(store: Store, filter: Filter, limit: number) {
  return mostFrequent(store, store.dialect.each('data_keys'), matching(store.dialect, filter), limit);
}
