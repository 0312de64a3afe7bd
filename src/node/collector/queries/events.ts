import type { ReceivedEvent } from '../../../common/wire/decode-event.js';
import { type Row, type Sender, SENDER_COLUMNS, UNKNOWN_SENDER } from '../columns.js';
import { distinct, groupBy } from '../../../common/lists.js';
import type { Dialect, Reader } from '../stores/store.js';
import type { Filter } from './filter.js';
import { eventRows } from './rows.js';

/** An event as it was sent, with its corrected time in Unix milliseconds and what is known of its sender. */
export type StoredEvent = ReceivedEvent & Partial<Sender> & { time: number; bot?: true };

export type StoredText = Pick<Row, 'json' | 'time' | 'bot'> & Sender;

export function toStoredJson(row: StoredText): string {
  let json = `${row.json.slice(0, -1)},"time":${row.time}`;
  for (const name of SENDER_COLUMNS)
    if (row[name] !== UNKNOWN_SENDER[name]) json += `,"${name}":${JSON.stringify(row[name])}`;
  return `${json}${row.bot ? ',"bot":true' : ''}}`;
}
export const toStoredEvent = (row: StoredText): StoredEvent => JSON.parse(toStoredJson(row));

/** SQL for the filter's events as `StoredText`, with these further columns. It can be ordered by arrival or by time. */
function selectStored(dialect: Dialect, filter: Filter, more: string[] = []): string {
  const plain = ['json', 'time', 'bot', ...more];
  const rows = eventRows(dialect, filter, [
    ...plain,
    'received',
    'turn',
    ...SENDER_COLUMNS.map((name) => `own_${name}`),
  ]);
  return `SELECT ${[...plain, ...SENDER_COLUMNS.map((name) => `own_${name} AS ${name}`)]} FROM (${rows})`;
}

/** The last events to arrive, newest first. */
export async function latest(store: Reader, filter: Filter, limit: number): Promise<StoredEvent[]> {
  const newest = `ORDER BY received DESC, turn DESC LIMIT ${limit}`;
  // Finding the cut-off first spares reading the text of every event.
  const arrivals = await store.query<Pick<Row, 'received' | 'time'>>(
    `SELECT received, time FROM (${eventRows(store.dialect, filter, ['received', 'time', 'turn'])}) ${newest}`,
  );
  const oldest = arrivals.at(-1);
  if (!oldest) return [];
  // With a filter on visits, this spares going through all of them a second time.
  const from = Math.min(...arrivals.map(({ time }) => time));
  const recent = { ...filter, from, where: `received >= ${oldest.received}` };
  return (await store.query<StoredText>(`${selectStored(store.dialect, recent)} ${newest}`)).map(toStoredEvent);
}

/** Where an event's visit came from. */
export type Origin = Record<'source_name' | 'channel' | 'campaign', string>;

export function allEvents(store: Reader, filter: Filter): AsyncIterable<StoredText[]> {
  return store.stream(`${selectStored(store.dialect, filter)} ${store.dialect.exportOrder}`);
}

const ORIGINS_AT_ONCE = 4096;

/** The same with each event's origin, which is looked up piece by piece so that the export stays a stream. */
export async function* eventsWithOrigins(
  store: Reader,
  filter: Filter,
): AsyncIterable<(StoredText & Partial<Origin>)[]> {
  const { dialect } = store;
  type Keyed = StoredText & { group_key: number };
  async function withOrigins(rows: Keyed[]) {
    const times = rows.map(({ time }) => time);
    const found = await store.query<Origin & Record<'group_key' | 'began' | 'ended', number>>(
      `SELECT group_key, began, ended, source_name, channel, campaign FROM ${dialect.table('visits')}
        WHERE ended >= ${Math.min(...times)} AND began <= ${Math.max(...times)}
        AND group_key IN (${dialect.integers(distinct(rows.map(({ group_key }) => group_key)))})`,
    );
    const visits = groupBy(found, ({ group_key }) => String(group_key));
    return rows.map((row) => ({
      ...row,
      ...visits.get(String(row.group_key))?.find(({ began, ended }) => began <= row.time && row.time <= ended),
    }));
  }
  const waiting: Keyed[] = [];
  let room = 0;
  for await (const rows of store.stream<Keyed>(
    `${selectStored(dialect, filter, ['group_key'])} ${dialect.exportOrder}`,
  )) {
    for (const row of rows) room += 1 + row.json.length / 1000;
    waiting.push(...rows);
    if (room < ORIGINS_AT_ONCE) continue;
    room = 0;
    yield await withOrigins(waiting.splice(0));
  }
  if (waiting.length) yield await withOrigins(waiting);
}
