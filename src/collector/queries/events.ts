import type { ReceivedEvent } from '../../wire/decode-event.js';
import type { Row } from '../row.js';
import type { Store } from '../stores/store.js';
import { type Filter, literal, matching } from './filter.js';

/** An event as it was sent, with its corrected time in Unix milliseconds. */
export type StoredEvent = ReceivedEvent & { time: number };

export type StoredText = Pick<Row, 'json' | 'time'>;
export const toStoredEvent = ({ json, time }: StoredText): StoredEvent => ({ ...JSON.parse(json), time });

export const DIMENSIONS = ['kind', 'name', 'scope', 'page'];
export const DATA_PREFIX = 'data.';

const countKind = (kind: string) => `countIf(kind = '${kind}')`;

export async function summary(store: Store, filter: Filter) {
  const source = matching(store.dialect, filter);
  const [[totals], [visitors], any] = await Promise.all([
    store.query<Record<string, number | null>>(`SELECT count(*) AS events, ${countKind('pageview')} AS pageviews,
      ${countKind('impression')} AS impressions, ${countKind('click')} AS clicks ${source}`),
    store.query<{ total: number }>(`SELECT count(DISTINCT visitor) AS total ${source} AND visitor != ''`),
    store.query('SELECT received FROM track_events LIMIT 1'),
  ]);
  // Over no rows, one store gives null and the other may give no row.
  const total = (name: string) => totals?.[name] ?? 0;
  return {
    events: total('events'),
    pageviews: total('pageviews'),
    impressions: total('impressions'),
    clicks: total('clicks'),
    visitors: visitors?.total ?? 0,
    empty: !any.length,
  };
}

/** Counts in slots of `step` milliseconds from the epoch. Empty slots are left out. */
export function timeline(store: Store, filter: Filter, step: number) {
  return store.query<{ start: number; total: number }>(`SELECT time - time % ${step} AS start, count(*) AS total
    ${matching(store.dialect, filter)} GROUP BY start ORDER BY start`);
}

function mostFrequent(store: Store, expression: string, source: string, limit: number) {
  return store.query<{ value: string; total: number }>(`SELECT value, count(*) AS total
    FROM (SELECT ${expression} AS value ${source}) GROUP BY value ORDER BY total DESC, value LIMIT ${limit}`);
}

/** `by` is one of `DIMENSIONS`, or `data.` and a key. Events without that key are left out. */
export function breakdown(store: Store, filter: Filter, by: string, limit: number) {
  const { dialect } = store;
  const source = matching(dialect, filter);
  if (DIMENSIONS.includes(by)) return mostFrequent(store, by, source, limit);
  const position = dialect.position('data_keys', literal(dialect, by.slice(DATA_PREFIX.length)));
  return mostFrequent(store, `data_values[${position}]`, `${source} AND ${position} > 0`, limit);
}

export function dataKeys(store: Store, filter: Filter, limit: number) {
  return mostFrequent(store, store.dialect.each('data_keys'), matching(store.dialect, filter), limit);
}

export async function clickThrough(store: Store, filter: Filter, limit: number) {
  const rows = await store.query<{ name: string; impressions: number; clicks: number }>(`
    SELECT name, ${countKind('impression')} AS impressions, ${countKind('click')} AS clicks
    ${matching(store.dialect, { ...filter, kinds: ['impression', 'click'] })}
    GROUP BY name ORDER BY impressions + clicks DESC, name LIMIT ${limit}`);
  return rows.map((row) => ({ ...row, rate: row.impressions ? row.clicks / row.impressions : null }));
}

/** The last events to arrive, newest first. */
export async function latest(store: Store, filter: Filter, limit: number): Promise<StoredEvent[]> {
  const source = matching(store.dialect, filter);
  // Finding the cut-off first spares reading the text of every event.
  const arrivals = await store.query<Pick<Row, 'received'>>(
    `SELECT received ${source} ORDER BY received DESC LIMIT ${limit}`,
  );
  const oldest = arrivals.at(-1);
  if (!oldest) return [];
  const rows = await store.query<StoredText>(`SELECT json, time ${source} AND received >= ${oldest.received}
    ORDER BY received DESC, turn DESC LIMIT ${limit}`);
  return rows.map(toStoredEvent);
}

export function allEvents(store: Store, filter: Filter): AsyncIterable<StoredText[]> {
  return store.stream(`SELECT json, time ${matching(store.dialect, filter)} ${store.dialect.exportOrder}`);
}
