import { UNKNOWN } from '../../common/dimensions.js';

export type ColumnTypes = Record<string, 'text' | 'integer' | 'list'>;
export type RowOf<Columns extends ColumnTypes> = {
  -readonly [Name in keyof Columns]: { text: string; integer: number; list: string[] }[Columns[Name]];
};

/** The columns of the events table at schema version 1. `json` is the record, and most others are cut from it. */
const FIRST_COLUMNS = {
  id: 'text',
  id_hash: 'integer',
  /** The collector's clock on arrival. For an imported event, its `time`. */
  received: 'integer',
  /** `ts`, corrected. Never later than `received`. */
  time: 'integer',
  /**
   * The event's sequence number in its browser: `ts` times 1,000, plus its place among events with the same `ts`.
   * Stores of released versions have this column, so its name stays.
   */
  turn: 'integer',
  view_hash: 'integer',
  kind: 'text',
  name: 'text',
  page: 'text',
  scope: 'text',
  visitor: 'text',
  data_keys: 'list',
  data_values: 'list',
  json: 'text',
} as const;

/** The migrations of the events table: the columns that each later version of the schema adds. */
const MIGRATIONS = {
  2: {
    /** 0 for an event without a visit. */
    visit_hash: 'integer',
    site: 'text',
    device: 'text',
    browser: 'text',
    bot: 'integer',
    /** These two are of the event's own page. A visit has those of its first page, which may arrive last. */
    source: 'text',
    campaign: 'text',
    /** Each key of `data` with the type of its value. See `FlatData`. */
    data_types: 'text',
  },
  3: {
    /** When the store took it, which for an imported event is not `received`. It tells what is still to be derived. */
    stored: 'integer',
    /** The facts that are single values, as `"facts":{…}`. Empty in a row of an earlier schema. */
    facts: 'text',
    /** With `--server-visits`: the hash of the sender under the day's salt, and the visit that the collector gave. */
    sender: 'integer',
    server_visit: 'text',
  },
  // Its number also keeps a collector of version 3 from the derived tables, which have another layout since.
  4: { os: 'text' },
  5: { country: 'text' },
} as const;

export const SCHEMA_VERSION = Math.max(...Object.keys(MIGRATIONS).map(Number));

/** The columns that a store of this version lacks. */
export const columnsAddedAfter = (version: number): ColumnTypes =>
  Object.assign({}, ...Object.entries(MIGRATIONS).map(([number, added]) => Number(number) > version && added));

export const COLUMNS = { ...FIRST_COLUMNS, ...MIGRATIONS[2], ...MIGRATIONS[3], ...MIGRATIONS[4], ...MIGRATIONS[5] };

export type Row = RowOf<typeof COLUMNS>;

/**
 * What the collector learns of a sender from the request, with the value for when it does not know. Each is a column
 * of the events, a key of their export, and a column of the visit that takes it from its first event.
 */
export const UNKNOWN_SENDER = { device: UNKNOWN, browser: UNKNOWN, os: UNKNOWN, country: '' };
export type Sender = typeof UNKNOWN_SENDER;
export const SENDER_COLUMNS = Object.keys(UNKNOWN_SENDER) as (keyof Sender)[];

/**
 * What an older row holds in an added column of text, where that is not empty. An empty source would say that these
 * people came directly.
 */
export const OLD_VALUES: Record<string, string> = { ...UNKNOWN_SENDER, source: UNKNOWN, campaign: UNKNOWN };
