import type { RowOf } from '../columns.js';

// The tables that are derived from events. A "visit" here is also a page view whose events have no `visit`. Texts
// that are lists are made by `tabList`.

/** To be raised with any change to what `deriveVisit` gives, so that every store derives its rows again. */
export const RULES_VERSION = 1;

/** The length of the slots by which `pages` counts. Every time zone's hours and days begin with one. */
export const SLOT_MS = 15 * 60_000;

/** The visit's `visit_hash`, or the negative of its `view_hash`. */
export const VISIT_KEY = 'if(visit_hash > 0, visit_hash, -view_hash)';

const OF_VISIT = { visit_key: 'integer', began: 'integer' } as const;
const SENDER = { bot: 'integer', site: 'text', device: 'text', browser: 'text', visitor: 'text' } as const;
export const SENDER_COLUMNS = Object.keys(SENDER) as (keyof typeof SENDER)[];

export const TABLES = {
  visits: {
    ...OF_VISIT,
    ended: 'integer',
    rules: 'text',
    /** Where its events lie in the store, by their `stored`. */
    first_stored: 'integer',
    last_stored: 'integer',
    events: 'integer',
    /** It has more events than are read for one visit. */
    cut: 'integer',
    /** Those of its first event. `mixed` says that others differ. */
    ...SENDER,
    mixed: 'integer',
    source: 'text',
    campaign: 'text',
    source_name: 'text',
    channel: 'text',
    medium: 'text',
    entry_path: 'text',
    exit_path: 'text',
    bounced: 'integer',
    ms: 'integer',
    pages: 'text',
    paths: 'text',
    page_names: 'text',
    /** Each kind and name that it raised, with a line break between the two. */
    goals: 'text',
    /** Each key and value of its events' data, in the same way. */
    pairs: 'text',
  },
  /** The events of one page view in one slot. */
  pages: {
    ...OF_VISIT,
    slot: 'integer',
    view_hash: 'integer',
    ...SENDER,
    page: 'text',
    path: 'text',
    page_name: 'text',
    source: 'text',
    campaign: 'text',
    events: 'integer',
    pageviews: 'integer',
    impressions: 'integer',
    clicks: 'integer',
    form: 'text',
    form_events: 'integer',
    /** The list of the marks that its `scroll` events reached. */
    depths: 'text',
  },
  fills: {
    ...OF_VISIT,
    fill: 'integer',
    form: 'text',
    /** These four are of its first event. */
    time: 'integer',
    bot: 'integer',
    device: 'text',
    browser: 'text',
    /** These lists are of all that happened while it lasted. */
    sites: 'text',
    visitors: 'text',
    pages: 'text',
    paths: 'text',
    page_names: 'text',
    viewed: 'integer',
    started: 'integer',
    submitted: 'integer',
    converted: 'integer',
    inferred: 'integer',
    was_left: 'integer',
    is_unknown: 'integer',
    tries: 'integer',
    /** These two are -1 when there is none. */
    ms_to_convert: 'integer',
    conversion_sequence: 'integer',
    sections: 'text',
    /** The steps whose sending led to another, and the last one sent if it did not. */
    led_on: 'text',
    ended_at: 'text',
    /** The fields that it had on screen, and the lists in which it was shown them. */
    fields: 'text',
    layouts: 'text',
    fields_left_out: 'integer',
  },
  /** A field that a fill used, was refused at or left at. Further stays and errors each have a further row. */
  fields: {
    ...OF_VISIT,
    fill: 'integer',
    form: 'text',
    time: 'integer',
    bot: 'integer',
    place: 'text',
    used: 'integer',
    came_back: 'integer',
    in_error: 'integer',
    was_left: 'integer',
    /** These two are -1 when there is none. */
    ms: 'integer',
    hesitation: 'integer',
    has_error: 'integer',
    error: 'text',
  },
  /** An event that has a value. */
  sales: {
    ...OF_VISIT,
    time: 'integer',
    goal: 'text',
    currency: 'text',
    /** In units of `1 / AMOUNT_SCALE`, so that sums are exact in any order. */
    amount: 'integer',
    /** Its value is no number. */
    unreadable: 'integer',
    transaction_id: 'text',
  },
} as const;

export const AMOUNT_SCALE = 10_000;

export type DerivedTable = keyof typeof TABLES;
export type Derived = { [Name in DerivedTable]: RowOf<(typeof TABLES)[Name]>[] };
export type OfVisit = RowOf<typeof OF_VISIT>;

export const TABLE_NAMES = Object.keys(TABLES) as DerivedTable[];
