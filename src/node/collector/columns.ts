export type ColumnTypes = Record<string, 'text' | 'integer' | 'list'>;
export type RowOf<Columns extends ColumnTypes> = {
  -readonly [Name in keyof Columns]: { text: string; integer: number; list: string[] }[Columns[Name]];
};

/** The columns that a store of schema version 1 or 2 may lack. */
export const ADDED_COLUMNS = {
  /** 0 for an event without a visit. */
  visit_hash: 'integer',
  site: 'text',
  device: 'text',
  browser: 'text',
  bot: 'integer',
  /**
   * `source` and `campaign` are of the event's own page. A visit has those of its first page, which may arrive last.
   */
  source: 'text',
  campaign: 'text',
  /** Each key of `data` with the type of its value. See `FlatData`. */
  data_types: 'text',
  /** When the store took it, which for an imported event is not `received`. It tells what is still to be derived. */
  stored: 'integer',
  /** The facts that are single values, as `"facts":{…}`. Empty in a row of an earlier schema. */
  facts: 'text',
  /** With `--server-visits`: the hash of the sender under the day's salt, and the visit that the collector gave. */
  sender: 'integer',
  server_visit: 'text',
} as const;

/** The columns of the events table. `json` is the record, and most others are cut from it for the queries. */
export const COLUMNS = {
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
  ...ADDED_COLUMNS,
} as const;

export type Row = RowOf<typeof COLUMNS>;

export const UNKNOWN = 'unknown';
export const DEVICES = [UNKNOWN, 'mobile', 'tablet', 'desktop'];

/** SQL for what a row of schema version 1 holds in an added column, where that is not empty or 0. */
export const OLD_VALUES: Record<string, string> = Object.fromEntries(
  // An empty source would say that these people came directly.
  ['device', 'browser', 'source', 'campaign'].map((name) => [name, `'${UNKNOWN}'`]),
);

export const MAX_TEXT = 500;
/** Much quicker than `UNFIT`, which most text then skips. */
const BEYOND_ASCII = /[^ -~]/;
const UNFIT = /[\p{Cc}\p{Cs}]/gu;

/** Text as a column holds it. Without control characters and half surrogates, no store refuses it or cuts it short. */
export function columnText(value: unknown): string {
  if (value === undefined || value === '') return '';
  const text = (typeof value === 'string' ? value : JSON.stringify(value)).slice(0, MAX_TEXT);
  return BEYOND_ASCII.test(text) ? text.replace(UNFIT, ' ') : text;
}
