import type { ReceivedEvent } from '../../../common/wire/decode-event.js';
import { type Row, UNKNOWN } from '../columns.js';
import type { Store } from '../stores/store.js';
import { type Filter, matching } from './filter.js';

/** An event as it was sent, with its corrected time in Unix milliseconds and what is known of its sender. */
export type StoredEvent = ReceivedEvent & { time: number; device?: string; browser?: string; bot?: true };

export type StoredText = Pick<Row, 'json' | 'time' | 'device' | 'browser' | 'bot'>;
const STORED = 'json, time, device, browser, bot';

const member = (name: string, value: string) => (value === UNKNOWN ? '' : `,"${name}":${JSON.stringify(value)}`);

export const toStoredJson = ({ json, time, device, browser, bot }: StoredText): string =>
  `${json.slice(0, -1)},"time":${time}${member('device', device)}${member('browser', browser)}${bot ? ',"bot":true' : ''}}`;
export const toStoredEvent = (row: StoredText): StoredEvent => JSON.parse(toStoredJson(row));

const countKind = (kind: string) => `countIf(kind = '${kind}')`;

export async function summary(store: Store, filter: Filter) {
  const { dialect } = store;
  const [[totals], [bots], any] = await Promise.all([
    // Hashes group in a fraction of the time and memory of texts.
    store.query<Record<string, number | null>>(`SELECT count(*) AS events, ${countKind('pageview')} AS pageviews,
      ${countKind('impression')} AS impressions, ${countKind('click')} AS clicks,
      count(DISTINCT ${dialect.hash('visitor')}) - max(if(visitor = '', 1, 0)) AS visitors,
      count(DISTINCT visit_hash) - max(if(visit_hash = 0, 1, 0)) AS visits ${matching(dialect, filter)}`),
    store.query<{ total: number }>(`SELECT count(*) AS total ${matching(dialect, { ...filter, bots: 'only' })}`),
    store.query('SELECT received FROM track_events LIMIT 1'),
  ]);
  // Over no rows, one store gives null and the other may give no row.
  const total = (name: string) => totals?.[name] ?? 0;
  return {
    events: total('events'),
    pageviews: total('pageviews'),
    impressions: total('impressions'),
    clicks: total('clicks'),
    visitors: total('visitors'),
    visits: total('visits'),
    bots: bots?.total ?? 0,
    empty: !any.length,
  };
}

/** Counts in slots of `step` milliseconds from the epoch. Empty slots are left out. */
export function timeline(store: Store, filter: Filter, step: number) {
  return store.query<{ start: number; total: number }>(`SELECT time - time % ${step} AS start, count(*) AS total
    ${matching(store.dialect, filter)} GROUP BY start ORDER BY start`);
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
  const newest = `ORDER BY received DESC, turn DESC LIMIT ${limit}`;
  // Finding the cut-off first spares reading the text of every event.
  const arrivals = await store.query<Pick<Row, 'received' | 'time'>>(
    `SELECT received, time ${matching(store.dialect, filter)} ${newest}`,
  );
  const oldest = arrivals.at(-1);
  if (!oldest) return [];
  // With a source or a campaign, this spares going through every visit a second time.
  const from = Math.min(...arrivals.map(({ time }) => time));
  const rows = await store.query<StoredText>(
    `SELECT ${STORED} ${matching(store.dialect, { ...filter, from })} AND received >= ${oldest.received} ${newest}`,
  );
  return rows.map(toStoredEvent);
}

export function allEvents(store: Store, filter: Filter): AsyncIterable<StoredText[]> {
  return store.stream(`SELECT ${STORED} ${matching(store.dialect, filter)} ${store.dialect.exportOrder}`);
}
