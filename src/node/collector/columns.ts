/** The columns that schema version 2 added. They come last, where a migration puts them. */
export const ADDED_COLUMNS = {
  /** 0 for an event without a visit. */
  visit_hash: 'integer',
  /** 1 for a visit's earliest event of each page view in a batch. These few rows tell when every view began. */
  leads_view: 'integer',
  /** Empty unless it is a form's event. See `FormStep`. */
  form_step: 'text',
  /** -1 when none was measured. */
  hesitation: 'integer',
  site: 'text',
  device: 'text',
  browser: 'text',
  bot: 'integer',
  /** These two are of the event's own page. A query gives a visit those of its first, which may arrive last. */
  source: 'text',
  campaign: 'text',
  /** Each key of `data` with the type of its value. See `FlatData`. */
  data_types: 'text',
} as const;

/** The columns of the events table. `json` is the record; all but the agent's are cut from it for the queries. */
export const COLUMNS = {
  id: 'text',
  id_hash: 'integer',
  /** The collector's clock on arrival. For an imported event, its `time`. */
  received: 'integer',
  /** `ts`, corrected. Never later than `received`. */
  time: 'integer',
  /** Orders the events of one browser: a thousand times `ts`, plus the place among those that share it. */
  turn: 'integer',
  view_hash: 'integer',
  kind: 'text',
  name: 'text',
  page: 'text',
  scope: 'text',
  visitor: 'text',
  section: 'text',
  field: 'text',
  error: 'text',
  /** -1 when no time was measured. */
  ms: 'integer',
  /** Every field that the event shows to have been on screen. */
  fields: 'list',
  data_keys: 'list',
  data_values: 'list',
  json: 'text',
  ...ADDED_COLUMNS,
} as const;

export type Row = {
  -readonly [Name in keyof typeof COLUMNS]: { text: string; integer: number; list: string[] }[(typeof COLUMNS)[Name]];
};

export const UNKNOWN = 'unknown';
export const DEVICES = [UNKNOWN, 'mobile', 'tablet', 'desktop'];

/** SQL for what a row of schema version 1 holds in an added column, where that is not empty or 0. */
export const OLD_VALUES: Record<string, string> = {
  hesitation: '-1',
  // An empty source would say that these people came directly.
  ...Object.fromEntries(['device', 'browser', 'source', 'campaign'].map((name) => [name, `'${UNKNOWN}'`])),
};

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
