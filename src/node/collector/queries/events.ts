import type { ReceivedEvent } from '../../../common/wire/decode-event.js';
import { type Row, UNKNOWN } from '../columns.js';
import type { Reader } from '../stores/store.js';
import { VISIT_KEY } from '../visits/tables.js';
import type { Filter } from './filter.js';
import { matching } from './selection.js';

/** An event as it was sent, with its corrected time in Unix milliseconds and what is known of its sender. */
export type StoredEvent = ReceivedEvent & { time: number; device?: string; browser?: string; bot?: true };

export type StoredText = Pick<Row, 'json' | 'time' | 'device' | 'browser' | 'bot'>;
const STORED = 'json, time, device, browser, bot';

const member = (name: string, value: string) => (value === UNKNOWN ? '' : `,"${name}":${JSON.stringify(value)}`);

export const toStoredJson = ({ json, time, device, browser, bot }: StoredText): string =>
  `${json.slice(0, -1)},"time":${time}${member('device', device)}${member('browser', browser)}${bot ? ',"bot":true' : ''}}`;
export const toStoredEvent = (row: StoredText): StoredEvent => JSON.parse(toStoredJson(row));

/** The last events to arrive, newest first. */
export async function latest(store: Reader, filter: Filter, limit: number): Promise<StoredEvent[]> {
  const newest = `ORDER BY received DESC, turn DESC LIMIT ${limit}`;
  // Finding the cut-off first spares reading the text of every event.
  const arrivals = await store.query<Pick<Row, 'received' | 'time'>>(
    `SELECT received, time ${matching(store.dialect, filter)} ${newest}`,
  );
  const oldest = arrivals.at(-1);
  if (!oldest) return [];
  // With a filter on visits, this spares going through all of them a second time.
  const from = Math.min(...arrivals.map(({ time }) => time));
  const rows = await store.query<StoredText>(
    `SELECT ${STORED} ${matching(store.dialect, { ...filter, from })} AND received >= ${oldest.received} ${newest}`,
  );
  return rows.map(toStoredEvent);
}

/** Where an event's visit came from. */
export type Origin = Record<'source_name' | 'channel' | 'campaign', string>;

export function allEvents(store: Reader, filter: Filter): AsyncIterable<StoredText[]> {
  return store.stream(`SELECT ${STORED} ${matching(store.dialect, filter)} ${store.dialect.exportOrder}`);
}

const ORIGINS_AT_ONCE = 4096;

/** The same with each event's origin, which is looked up piece by piece so that the export stays a stream. */
export async function* eventsWithOrigins(
  store: Reader,
  filter: Filter,
): AsyncIterable<(StoredText & Partial<Origin>)[]> {
  const { dialect } = store;
  type Keyed = StoredText & { visit_key: number };
  async function withOrigins(rows: Keyed[]) {
    const times = rows.map(({ time }) => time);
    const found = await store.query<Origin & { visit_key: number }>(`SELECT visit_key, source_name, channel, campaign
      FROM ${dialect.table('visits')} WHERE ended >= ${Math.min(...times)} AND began <= ${Math.max(...times)}
      AND visit_key IN (${dialect.integers([...new Set(rows.map(({ visit_key }) => visit_key))])})`);
    const origins = new Map(found.map((origin) => [origin.visit_key, origin]));
    return rows.map((row) => ({ ...row, ...origins.get(row.visit_key) }));
  }
  const waiting: Keyed[] = [];
  let room = 0;
  for await (const rows of store.stream<Keyed>(
    `SELECT ${STORED}, ${VISIT_KEY} AS visit_key ${matching(dialect, filter)} ${dialect.exportOrder}`,
  )) {
    for (const row of rows) room += 1 + row.json.length / 1000;
    waiting.push(...rows);
    if (room < ORIGINS_AT_ONCE) continue;
    room = 0;
    yield await withOrigins(waiting.splice(0));
  }
  if (waiting.length) yield await withOrigins(waiting);
}
