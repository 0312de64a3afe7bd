import { columnText } from '../columns.js';
import type { Dialect } from '../stores/store.js';

export const DAY_MS = 86_400_000;

/** A visit is read this far beyond the filter's time, so that one at its edge is seen whole. */
export const MARGIN_MS = DAY_MS;

/** The filters that an event meets by having exactly that value. */
export const EXACT = ['name', 'visitor', 'site', 'device', 'browser'] as const;
/** The filters that all the events of a visit meet if its first page does. */
export const ORIGINS = ['source', 'campaign'] as const;

export type Period = Pick<Filter, 'from' | 'to'>;

export interface Filter extends Partial<Record<(typeof EXACT | typeof ORIGINS)[number], string>> {
  /** Unix milliseconds, included. */
  from?: number;
  /** Unix milliseconds, excluded. */
  to?: number;
  /** A path, or the start of one followed by `*`. */
  page?: string;
  kinds?: string[];
  /** Whether the events of bots count. */
  bots?: boolean | 'only';
}

/** Reads Unix milliseconds, or an ISO date or time (UTC unless it says otherwise). A day that ends a range is included. */
export function parseTime(text: string, endsRange = false): number | undefined {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  // In a query string, the `+` of a zone arrives as a space.
  const [, day, clock, zone = 'Z'] = /^(\d{4}-\d\d-\d\d)(?:[T ]([\d:.]+)(Z|[-+ ]\d\d:?\d\d)?)?$/.exec(text) ?? [];
  const midnight = Date.parse(`${day}T00:00Z`);
  // `Date.parse` takes 31 February for a day in March.
  if (Number.isNaN(midnight) || new Date(midnight).toISOString().slice(0, 10) !== day) return undefined;
  if (!clock) return midnight + (endsRange ? DAY_MS : 0);
  const time = Date.parse(`${day}T${clock}${zone.replace(' ', '+')}`);
  return Number.isNaN(time) ? undefined : time;
}

/** A user's text as an SQL literal, in the form that a column would hold it. */
export const literal = (dialect: Dialect, value: string): string => dialect.text(columnText(value));

export const widened = ({ from, to }: Period): Period => ({
  from: from === undefined ? from : from - MARGIN_MS,
  to: to === undefined ? to : to + MARGIN_MS,
});

const equalities = (dialect: Dialect, filter: Filter, names: typeof EXACT | typeof ORIGINS) =>
  names.flatMap((name) => (filter[name] === undefined ? [] : `${name} = ${literal(dialect, filter[name])}`));

/** The condition for all of the filter but its source and campaign. */
export function eventCondition(dialect: Dialect, filter: Filter): string {
  const { from, to, page, kinds, bots } = filter;
  const quote = (value: string) => literal(dialect, value);
  const conditions = [bots === true ? '1 = 1' : `bot = ${bots ? 1 : 0}`];
  // The second test follows from the first, and lets a store skip older partitions.
  if (from !== undefined) conditions.push(`time >= ${from}`, `received >= ${from}`);
  if (to !== undefined) conditions.push(`time < ${to}`);
  if (page?.endsWith('*')) {
    const start = page.slice(0, -1);
    conditions.push(`page >= ${quote(start)}`, `page < ${quote(`${start}\u{10ffff}`)}`);
  } else if (page !== undefined) conditions.push(`page = ${quote(page)}`);
  if (kinds?.length) conditions.push(`kind IN (${kinds.map(quote).join()})`);
  return [...conditions, ...equalities(dialect, filter, EXACT)].join(' AND ');
}

/** The condition that an event's own page has the filter's source and campaign, if the filter names either. */
export const originCondition = (dialect: Dialect, filter: Filter): string | undefined =>
  equalities(dialect, filter, ORIGINS).join(' AND ') || undefined;

/** The filter without its time and its bots, and without what only picks among single events. */
export const selecting = (filter: Filter): Filter => ({
  ...filter,
  ...{ from: undefined, to: undefined, kinds: [], name: undefined, bots: true },
});

/** The clauses that give a row for each visit, from its page views. With a source or campaign, its first page must have it. */
export function eachVisit(dialect: Dialect, filter: Filter): string {
  const origin = originCondition(dialect, filter);
  // The last bit of the least number says whether the earliest page has the origin. Numbers group faster than texts.
  const having = origin ? `HAVING min(2 * turn + if(${origin}, 0, 1)) % 2 = 0` : '';
  return `FROM ${dialect.events}
    WHERE ${eventCondition(dialect, { ...widened(filter), bots: filter.bots })} AND leads_view = 1
    GROUP BY visit_hash ${having}`;
}

/** SQL for the visits whose first page has the filter's source and campaign, if it names either. */
export const visitsFromOrigin = (dialect: Dialect, filter: Filter): string | undefined =>
  originCondition(dialect, filter) && `SELECT visit_hash ${eachVisit(dialect, filter)}`;

/** The FROM and WHERE clauses that select the filter's events. More conditions may follow with AND. */
export function matching(dialect: Dialect, filter: Filter): string {
  const own = `FROM ${dialect.events} WHERE ${eventCondition(dialect, filter)}`;
  const visits = visitsFromOrigin(dialect, filter);
  if (!visits) return own;
  return `${own} AND (visit_hash ${dialect.among} (${visits}) OR (visit_hash = 0 AND ${originCondition(dialect, filter)}))`;
}
