// The ranges that the report offers, and the earlier period that each is set against. Days are those of a zone.

import { addDays, DAY_MS, dayOf, fromClock, mondayOf, offsetAt, startOfDay } from '../../common/zone.js';

const MINUTE_MS = 60_000;

export type Period = { from: number; to: number };

/** The first day of a day's month, or of one so many months later. */
export function firstOfMonth(day: string, later = 0): string {
  const date = new Date(day);
  return new Date(Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + later)).toISOString().slice(0, 10);
}

/** A first day and a last. A range with no last day is still running. */
export type Days = { first?: string; last?: string };

interface Range {
  label: string;
  days(today: string): Days;
  /** The first day of the earlier period, if that is not simply as many days before. */
  earlier?(first: string): string;
}

const lastDays = (count: number) => (today: string) => ({ first: addDays(today, 1 - count) });
const weekBefore = (first: string) => addDays(first, -7);
const monthBefore = (first: string) => firstOfMonth(first, -1);

export const RANGES = new Map<string, Range>([
  ['today', { label: 'Today', days: lastDays(1) }],
  ['yesterday', { label: 'Yesterday', days: (today) => ({ first: addDays(today, -1), last: addDays(today, -1) }) }],
  ['week', { label: 'This week', days: (today) => ({ first: mondayOf(today) }), earlier: weekBefore }],
  [
    'last-week',
    {
      label: 'Last week',
      days: (today) => ({ first: weekBefore(mondayOf(today)), last: addDays(mondayOf(today), -1) }),
    },
  ],
  ['month', { label: 'This month', days: (today) => ({ first: firstOfMonth(today) }), earlier: monthBefore }],
  [
    'last-month',
    {
      label: 'Last month',
      days: (today) => ({ first: monthBefore(today), last: addDays(firstOfMonth(today), -1) }),
      earlier: monthBefore,
    },
  ],
  ['7d', { label: 'Last 7 days', days: lastDays(7) }],
  ['30d', { label: 'Last 30 days', days: lastDays(30) }],
  ['90d', { label: 'Last 90 days', days: lastDays(90) }],
  ['all', { label: 'All time', days: () => ({}) }],
]);

/**
 * The period that ends where the range begins. A range that is still running is set against the same part of it.
 * @param range its key in `RANGES`, if it has one.
 */
export function previousPeriod({ first, last }: Days, zone: string, range = '', now = Date.now()): Period | undefined {
  const today = dayOf(zone, now);
  if (!first || first > today || (last && last < first)) return undefined;
  const isRunning = !last || last >= today;
  const length = Date.parse(isRunning ? today : last) + DAY_MS - Date.parse(first);
  const start = RANGES.get(range)?.earlier?.(first) ?? addDays(first, -length / DAY_MS);
  const clock = now - (now % MINUTE_MS) + MINUTE_MS + offsetAt(zone, now);
  const sameMoment = isRunning ? fromClock(zone, clock - (Date.parse(first) - Date.parse(start))) : Infinity;
  return { from: startOfDay(zone, start), to: Math.min(sameMoment, startOfDay(zone, first)) };
}

export function describePeriod({ from, to }: Period, timeZone: string): string {
  const days = new Intl.DateTimeFormat(undefined, { day: 'numeric', month: 'short', timeZone }).formatRange(
    from,
    to - 1,
  );
  return to === startOfDay(timeZone, dayOf(timeZone, to)) ? days : `${days}, up to this time of day`;
}
