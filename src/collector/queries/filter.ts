import { columnText } from '../row.js';
import type { Dialect } from '../stores/store.js';

export const DAY_MS = 86_400_000;

export interface Filter {
  /** Unix milliseconds, included. */
  from?: number;
  /** Unix milliseconds, excluded. */
  to?: number;
  /** A path, or the start of one followed by `*`. */
  page?: string;
  kinds?: string[];
  name?: string;
  visitor?: string;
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

/** The condition that the filter's events meet. */
export function condition(dialect: Dialect, { from, to, page, kinds, name, visitor }: Filter): string {
  const quote = (value: string) => literal(dialect, value);
  const conditions = ['1 = 1'];
  // The second test follows from the first, and lets a store skip older partitions.
  if (from !== undefined) conditions.push(`time >= ${from}`, `received >= ${from}`);
  if (to !== undefined) conditions.push(`time < ${to}`);
  if (page?.endsWith('*')) {
    const start = page.slice(0, -1);
    conditions.push(`page >= ${quote(start)}`, `page < ${quote(`${start}\u{10ffff}`)}`);
  } else if (page !== undefined) conditions.push(`page = ${quote(page)}`);
  if (kinds?.length) conditions.push(`kind IN (${kinds.map(quote).join()})`);
  if (name !== undefined) conditions.push(`name = ${quote(name)}`);
  if (visitor !== undefined) conditions.push(`visitor = ${quote(visitor)}`);
  return conditions.join(' AND ');
}

/** The FROM and WHERE clauses that select the filter's events. More conditions may follow with AND. */
export const matching = (dialect: Dialect, filter: Filter): string =>
  `FROM ${dialect.events} WHERE ${condition(dialect, filter)}`;
