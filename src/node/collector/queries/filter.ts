import { columnText } from '../columns.js';
import type { Dialect } from '../stores/store.js';

export const DAY_MS = 86_400_000;

/** The filters that an event meets by its sender, and those that take a visit whole. The latter name their columns. */
export const OF_SENDER = ['visitor', 'site', 'device', 'browser'] as const;
export const OF_VISIT = {
  source: 'source',
  campaign: 'campaign',
  sourceName: 'source_name',
  channel: 'channel',
  medium: 'medium',
  entry: 'entry_path',
  exit: 'exit_path',
} as const;
/** The filters on where an event happened, with their columns. A visit and a fill list each in that column's plural. */
export const OF_PAGE = { page: 'page', path: 'path', pageName: 'page_name' } as const;

export const namesOf = <Name extends string>(table: Record<Name, unknown>) => Object.keys(table) as Name[];

export interface Filter extends Partial<Record<(typeof OF_SENDER)[number] | 'name', string>> {
  /** Unix milliseconds, included. */
  from?: number;
  /** Unix milliseconds, excluded. */
  to?: number;
  /** For each, the values of which one must fit. In an address, `*` stands for anything. */
  ofPage?: Partial<Record<keyof typeof OF_PAGE, string[]>>;
  ofVisit?: Partial<Record<keyof typeof OF_VISIT, string[]>>;
  /** Keys and values of `data`, each of which some event of the visit must have. */
  data?: [key: string, value: string][];
  kinds?: string[];
  /** Whether the events of bots count. */
  bots?: boolean;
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

/** A user's text as a pattern that matches only itself. */
export const escaped = (value: string): string => columnText(value).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

const ADDRESSES = ['page', 'path', 'entry', 'exit'];

/** A pattern for any of a filter's values. */
export function patternOf(name: string, values: string[]): string {
  const one = (value: string) =>
    ADDRESSES.includes(name) ? value.split('*').map(escaped).join('[^\\t]*') : escaped(value);
  return `(?:${values.map(one).join('|')})`;
}

/** The condition that a column has one of a filter's values. */
export function fits(dialect: Dialect, column: string, name: string, values: string[]): string {
  if (ADDRESSES.includes(name) && values.some((value) => value.includes('*')))
    return dialect.matches(column, `^${patternOf(name, values)}$`);
  return `${column} IN (${values.map((value) => literal(dialect, value)).join()})`;
}

/** The condition that a `tabList` has an item that matches a pattern. */
export const lists = (dialect: Dialect, column: string, pattern: string): string =>
  dialect.matches(column, `\\t${pattern}\\t`);

/** Joins the conditions that are there. */
export const all = (...conditions: (string | false | undefined)[]): string =>
  conditions.filter(Boolean).join(' AND ') || '1 = 1';
