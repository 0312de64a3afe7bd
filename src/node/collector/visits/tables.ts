// The tables that are derived from events. They are made anew when their columns change, so they need no migration.
//
// Events are derived in groups: those that share a `visit`, or else a `view`, or else a `visitor`. Nearly every group
// is one visit. A page view without `visit` has a row in `visits` too, with a negative key, and counts as none.
// Texts that are lists are made by `tabList`.

import { type DimensionName, DIMENSIONS } from '../../../common/dimensions.js';
import type { RowOf } from '../columns.js';

/** To be raised with any change to what `deriveGroup` gives, so that every store derives its rows again. */
export const RULES_VERSION = 3;

/** The length of the slots by which `pages` counts. Every time zone's hours and days begin with one. */
export const SLOT_MS = 15 * 60_000;

/** SQL for an event's group: its `visit_hash`, or the negative of its `view_hash`. */
export const GROUP_KEY = 'if(visit_hash > 0, visit_hash, -view_hash)';

type OfVisitDimension = Extract<(typeof DIMENSIONS)[DimensionName], { of: 'visit' }>;
const VISIT_DIMENSIONS = Object.fromEntries(
  Object.values(DIMENSIONS).flatMap(({ of, column }) => (of === 'visit' ? [[column, 'text']] : [])),
) as Record<OfVisitDimension['column'], 'text'>;

/** The store adds these to the rows of every table. A group's rows are replaced and deleted by them. */
export const GROUP_COLUMNS = { group_key: 'integer', group_began: 'integer' } as const;

/** The store adds these to the rows of every table but `groups`. See `readers.ts`. */
export const READER_COLUMNS = { seen_by: 'text', is_part: 'integer' } as const;

/** The store copies these from a visit's row to its rows in `TABLES_WITH_VISIT`, so that a query needs no join. */
export const VISIT_COLUMNS = {
  ...VISIT_DIMENSIONS,
  entry_site: 'text',
  exit_site: 'text',
  began: 'integer',
  bounced: 'integer',
  ms: 'integer',
  /** -1 when it has no `engagement` event. */
  visit_engaged_ms: 'integer',
} as const;

export const TABLES = {
  /** Where a group's events lie, for when it has to be derived again. */
  groups: {
    ended: 'integer',
    first_stored: 'integer',
    last_stored: 'integer',
    total: 'integer',
    /** It has more events than are read for one group. */
    cut: 'integer',
  },
  visits: {
    visit_key: 'integer',
    ...VISIT_COLUMNS,
    ended: 'integer',
    /** All its events came from a bot. */
    bot: 'integer',
    /** Each kind and name that it raised, with a line break between the two. */
    goals: 'text',
    /** Each key of its events' data, followed by a line break and a value for each value that it had. */
    pairs: 'text',
    /** The keys that its first event lacked, each with a line break and the milliseconds until one had it. */
    key_delays: 'text',
    /** Of its first `visitor`. 0 when it has none. */
    visitor_hash: 'integer',
  },
  /** The counts of one page view's events in one slot. */
  pages: {
    visit_key: 'integer',
    slot: 'integer',
    view_hash: 'integer',
    page: 'text',
    /** It is the first row with these three in its group. An event looks up its path and page name in that one. */
    is_first: 'integer',
    bot: 'integer',
    site: 'text',
    visitor: 'text',
    path: 'text',
    page_name: 'text',
    events: 'integer',
    pageviews: 'integer',
    /** The time of its last `pageview`, if it has one. */
    viewed_at: 'integer',
    impressions: 'integer',
    clicks: 'integer',
    engaged_ms: 'integer',
    form: 'text',
    form_events: 'integer',
    /** The list of the marks that its `scroll` events reached. */
    depths: 'text',
  },
  fills: {
    visit_key: 'integer',
    fill: 'integer',
    form: 'text',
    /** These two are of its first event. */
    time: 'integer',
    bot: 'integer',
    /** These lists are of all that happened while it lasted. Each is named as the plural of a column of `pages`. */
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
  /** A purchase, a refund, a form's conversion, or another event that has a value or a transaction. */
  sales: {
    visit_key: 'integer',
    view_hash: 'integer',
    time: 'integer',
    bot: 'integer',
    site: 'text',
    path: 'text',
    kind: 'text',
    name: 'text',
    /** The hash of its transaction, or without one the negative of the hash of its own id. */
    order_key: 'integer',
    /** One of `WORTH`. */
    worth: 'integer',
    currency: 'text',
    /** In units of `1 / AMOUNT_SCALE`, so that sums are exact in any order. */
    amount: 'integer',
  },
} as const;

export const AMOUNT_SCALE = 10_000;

/** What is known of a sale's value. Of the copies of one order, that with the least gives the amount. */
export const WORTH = { known: 0, unreadable: 1, notGiven: 2, noSale: 3 };

export type DerivedTable = keyof typeof TABLES;
export type Derived = { [Name in Exclude<DerivedTable, 'groups'>]: RowOf<(typeof TABLES)[Name]>[] };
export type GroupId = RowOf<typeof GROUP_COLUMNS>;
/** All that is derived from one group's events. */
export type DerivedGroup = GroupId &
  RowOf<typeof TABLES.groups> & { parts: (RowOf<typeof READER_COLUMNS> & Derived)[] };

export const TABLE_NAMES = Object.keys(TABLES) as DerivedTable[];
export const TABLES_OF_PARTS = TABLE_NAMES.filter((name) => name !== 'groups');
export const TABLES_WITH_VISIT: DerivedTable[] = ['pages', 'fills'];

/** A table's columns, less those that the store copies from the visit. */
export const ownColumnsOf = (table: DerivedTable) => ({
  ...GROUP_COLUMNS,
  ...(table !== 'groups' && READER_COLUMNS),
  ...TABLES[table],
});

/** A table's columns as a query sees them. */
export const columnsOf = (table: DerivedTable) => ({
  ...ownColumnsOf(table),
  ...(TABLES_WITH_VISIT.includes(table) && VISIT_COLUMNS),
});

/** It changes whenever a column does. */
export const LAYOUT = JSON.stringify(TABLE_NAMES.map((table) => [table, columnsOf(table)]));
