// Turns a filter into SQL over the events and the derived tables. Every figure starts from one of these.

import type { Dialect } from '../stores/store.js';
import { SLOT_MS, VISIT_KEY } from '../visits/tables.js';
import { FORM_KINDS } from '../fills/form-event.js';
import {
  all,
  escaped,
  type Filter,
  fits,
  lists,
  literal,
  namesOf,
  OF_PAGE,
  OF_SENDER,
  OF_VISIT,
  patternOf,
} from './filter.js';

const botCondition = ({ bots }: Filter) => !bots && 'bot = 0';

const senderCondition = (dialect: Dialect, filter: Filter): string =>
  all(
    botCondition(filter),
    ...OF_SENDER.map((name) => filter[name] !== undefined && `${name} = ${literal(dialect, filter[name])}`),
  );

export const timeCondition = ({ from, to }: Filter, column = 'time'): string =>
  all(from !== undefined && `${column} >= ${from}`, to !== undefined && `${column} < ${to}`);

/** The visits that have begun before the range ends, and have not ended before it begins. */
export const overlaps = ({ from, to }: Filter): string =>
  all(from !== undefined && `ended >= ${from}`, to !== undefined && `began < ${to}`);

function pageCondition(dialect: Dialect, { ofPage = {} }: Filter, names = namesOf(OF_PAGE)): string[] {
  return names.flatMap((name) => (ofPage[name] ? fits(dialect, OF_PAGE[name], name, ofPage[name]) : []));
}

/** The conditions on a visit's row that take it whole. */
function visitConditions(dialect: Dialect, { ofVisit = {}, data = [] }: Filter): string[] {
  return [
    ...namesOf(OF_VISIT).flatMap((name) => (ofVisit[name] ? fits(dialect, OF_VISIT[name], name, ofVisit[name]) : [])),
    ...data.map(([key, value]) => lists(dialect, 'pairs', `${escaped(key)}\\n${escaped(value)}`)),
  ];
}

/** The condition that a row with this key belongs to a visit that the filter takes. */
function inChosenVisits(dialect: Dialect, filter: Filter, key: string, among = 'IN'): string | false {
  const conditions = visitConditions(dialect, filter);
  const chosen = `SELECT visit_key FROM ${dialect.table('visits')} WHERE ${all(overlaps(filter), ...conditions)}`;
  return conditions.length > 0 && `${key} ${among} (${chosen})`;
}

/** The same for events and their counts. One without a visit has the source and the campaign of its own page. */
function eventsInChosenVisits(dialect: Dialect, filter: Filter, key: string, among?: string): string | false {
  const { source, campaign, ...others } = filter.ofVisit ?? {};
  if (!source && !campaign) return inChosenVisits(dialect, filter, key, among);
  const own = visitConditions(dialect, { ofVisit: { source, campaign } });
  const alone = all(`${key} < 0`, ...own, inChosenVisits(dialect, { ...filter, ofVisit: others }, key, among));
  return `((${key} > 0 AND ${inChosenVisits(dialect, filter, key, among)}) OR (${alone}))`;
}

const slotCondition = ({ from, to }: Filter) => timeCondition({ from: from && from - (from % SLOT_MS), to }, 'slot');

/** The FROM and WHERE clauses that select the filter's events. More conditions may follow with AND. */
export function matching(dialect: Dialect, filter: Filter): string {
  const { from, kinds, name } = filter;
  // A path and a page's name are derived, and so are looked up by the page view.
  const derived = pageCondition(dialect, filter, ['path', 'pageName']);
  const onPages = (column: string) =>
    `${column} ${dialect.among} (SELECT ${column} FROM ${dialect.table('pages')} WHERE ${all(slotCondition(filter), ...derived)})`;
  return `FROM ${dialect.events} WHERE ${all(
    timeCondition(filter),
    // This follows from the time, and lets a store skip older partitions.
    from !== undefined && `received >= ${from}`,
    senderCondition(dialect, filter),
    !!kinds?.length && `kind IN (${kinds.map((kind) => literal(dialect, kind)).join()})`,
    name !== undefined && `name = ${literal(dialect, name)}`,
    ...pageCondition(dialect, filter, ['page']),
    ...(derived.length ? ['view_hash', 'page'].map(onPages) : []),
    eventsInChosenVisits(dialect, filter, VISIT_KEY, dialect.among),
  )}`;
}

const isKind = (...kinds: string[]) => `kind IN ('${kinds.join("', '")}')`;

/** The columns of the `pages` table, as one event would have them. */
const OF_ONE_EVENT: Record<string, string> = { visit_key: VISIT_KEY, slot: 'time', form: 'name' };
const COUNTS_OF_ONE_EVENT: Record<string, string> = {
  events: '1',
  pageviews: `if(${isKind('pageview')}, 1, 0)`,
  impressions: `if(${isKind('impression')}, 1, 0)`,
  clicks: `if(${isKind('click')}, 1, 0)`,
  form_events: `if(${isKind(...FORM_KINDS)}, 1, 0)`,
};
const DERIVED_COLUMNS = ['path', 'page_name'];

/** A subquery of the filter's events with these columns, which may be those of `pages`, or expressions with an alias. */
export function eventRows(dialect: Dialect, filter: Filter, columns: string[], condition?: string): string {
  const derived = columns.filter((column) => DERIVED_COLUMNS.includes(column));
  const cell = (name: string) => {
    const count = COUNTS_OF_ONE_EVENT[name];
    const value = count ? dialect.asColumn(count) : OF_ONE_EVENT[name];
    return value ? `${value} AS ${name}` : name;
  };
  const select = (names: string[]) =>
    `SELECT ${names.map(cell).join()} ${matching(dialect, filter)} AND ${all(condition)}`;
  if (!derived.length) return select(columns);
  const own = [...new Set([...columns.filter((column) => !derived.includes(column)), 'view_hash', 'page'])];
  const outer = columns.map((column) =>
    derived.includes(column) ? `its_${column} AS ${column}` : column.replace(/.* AS /s, ''),
  );
  const pages = `FROM ${dialect.table('pages')} WHERE ${slotCondition(filter)}`;
  const joined = (
    keys: string,
    clauses: string,
  ) => `SELECT ${outer.join()} FROM (${select(own)}) AS chosen ${dialect.join}
    (SELECT ${keys}, ${derived.map((column) => `min(${column}) AS its_${column}`)} ${pages} ${clauses}) AS named USING (${keys})`;
  // Most pages have one path and one name. Only the others need a lookup by page view, which is far larger.
  const isUniform = all(...derived.map((column) => `min(${column}) = max(${column})`));
  const others = `SELECT page ${pages} GROUP BY page HAVING NOT (${isUniform})`;
  return `${joined('page', `GROUP BY page HAVING ${isUniform}`)}
    UNION ALL ${joined('view_hash, page', `AND page IN (${others}) GROUP BY view_hash, page`)}`;
}

/**
 * Divides a filter's time into whole slots, which `pages` answers under this condition, and the minutes before and after
 * them, which only the events can. Undefined if there is no whole slot. It leaves the filter's kinds and name aside.
 */
export function bySlots(dialect: Dialect, filter: Filter): { condition: string; edges: Filter[] } | undefined {
  const { from = 0, to } = filter;
  const [first, end] = [Math.ceil(from / SLOT_MS) * SLOT_MS, to && to - (to % SLOT_MS)];
  if ((end ?? Infinity) <= first) return undefined;
  const condition = all(
    timeCondition({ from: first, to: end }, 'slot'),
    senderCondition(dialect, filter),
    ...pageCondition(dialect, filter),
    eventsInChosenVisits(dialect, filter, 'visit_key'),
  );
  const edges = [from < first && { from, to: first }, to !== end && { from: end, to }];
  return { condition, edges: edges.flatMap((edge) => (edge ? { ...filter, ...edge } : [])) };
}

/** A subquery with these columns of `pages`, whose rows count exactly the filter's events. */
export function countRows(dialect: Dialect, filter: Filter, columns: string[]): string {
  const { kinds = [], name } = filter;
  const onlyViews = String(kinds) === 'pageview';
  const slots = bySlots(dialect, filter);
  if (!slots || (kinds.length && !onlyViews) || name !== undefined) return eventRows(dialect, filter, columns);
  const cell = (column: string) =>
    !onlyViews || !/^(events|impressions|clicks|form_events)$/.test(column)
      ? column
      : `${column === 'events' ? 'pageviews' : dialect.asColumn('0')} AS ${column}`;
  return [
    `SELECT ${columns.map(cell).join()} FROM ${dialect.table('pages')} WHERE ${all(slots.condition, onlyViews && 'pageviews > 0')}`,
    ...slots.edges.map((edge) => eventRows(dialect, edge, columns)),
  ].join(' UNION ALL ');
}

/** A visit counts if the filter takes any of its events. For most, its row shows that the filter takes them all. */
export interface ChosenVisits {
  /** The condition on a visit's row that it counts. */
  any: string;
  /** The condition that all its events count. Undefined when the filter picks among them. */
  whole?: string;
  /** The condition for the other visits, which count only by `partRows`. */
  rest: string;
  /** A subquery of the events that count in those others. `rows` is `countRows` or `eventRows`. */
  partRows(columns: string[], rows?: typeof countRows): string;
}

/** @param needsEvents the question is one that a visit's row cannot answer. */
export function chooseVisits(dialect: Dialect, filter: Filter, needsEvents = false): ChosenVisits {
  const { from, to, kinds, name } = filter;
  const chosen = all(overlaps(filter), ...visitConditions(dialect, filter));
  const picks = needsEvents || !!kinds?.length || name !== undefined || pageCondition(dialect, filter).length > 0;
  const isInside = all('mixed = 0', from !== undefined && `began >= ${from}`, to !== undefined && `ended < ${to}`);
  const rest = picks ? chosen : all(chosen, `NOT (${isInside})`);
  const partRows: ChosenVisits['partRows'] = (columns, rows = countRows) => {
    const own = `(${rows(dialect, { ...filter, ofVisit: {}, data: [] }, ['visit_key', ...columns])})`;
    if (picks) return own;
    return `(SELECT * FROM ${own} WHERE visit_key IN (SELECT visit_key FROM ${dialect.table('visits')} WHERE ${rest}))`;
  };
  const hasPart = `visit_key IN (SELECT visit_key FROM ${partRows([])})`;
  if (picks) return { any: all(chosen, hasPart), rest, partRows };
  const isWhole = all(isInside, senderCondition(dialect, filter));
  return { any: all(chosen, `((${isWhole}) OR ${hasPart})`), whole: all(chosen, isWhole), rest, partRows };
}

/**
 * The condition on a fill's row. It counts whole or not at all: by its first event's time and sender, and by any page
 * and site that it was on while it lasted.
 */
export function fillCondition(dialect: Dialect, filter: Filter): string {
  const { name = '', device, browser, site, visitor, ofPage = {} } = filter;
  return all(
    `form = ${literal(dialect, name)}`,
    timeCondition(filter),
    senderCondition(dialect, { bots: filter.bots, device, browser }),
    site !== undefined && lists(dialect, 'sites', escaped(site)),
    visitor !== undefined && lists(dialect, 'visitors', escaped(visitor)),
    ...namesOf(OF_PAGE).map(
      (each) => ofPage[each] && lists(dialect, `${OF_PAGE[each]}s`, patternOf(each, ofPage[each])),
    ),
    inChosenVisits(dialect, filter, 'visit_key'),
  );
}
