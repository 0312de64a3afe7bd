// Divides a range into the columns of a chart.

import type { TimeUnit } from '../../common/dimensions.js';
import { addDays, DAY_MS, dayOf, HOUR_MS, mondayOf, offsetAt, startOfDay } from '../../common/zone.js';
import { firstOfMonth } from './ranges.js';

interface Unit {
  /** The longest range that it is used for. */
  upTo: number;
  format: Intl.DateTimeFormatOptions;
  /** The first day of the period that holds a day, or of the one so many later. */
  firstDay(day: string, later: number): string;
}

const UNITS: Record<TimeUnit, Unit> = {
  hour: {
    upTo: 2 * DAY_MS + HOUR_MS,
    format: { weekday: 'short', hour: 'numeric', minute: '2-digit' },
    firstDay: addDays,
  },
  day: { upTo: 93 * DAY_MS, format: { day: 'numeric', month: 'short' }, firstDay: addDays },
  week: {
    upTo: 550 * DAY_MS,
    format: { day: 'numeric', month: 'short', year: 'numeric' },
    firstDay: (day, later) => addDays(mondayOf(day), 7 * later),
  },
  month: { upTo: Infinity, format: { month: 'short', year: 'numeric' }, firstDay: firstOfMonth },
};

export interface Column {
  start: number;
  end: number;
  label: string;
}

/**
 * Every period of a range until today's end, empty ones too.
 * @param given its unit. Default: one that gives a readable number of them.
 */
export function periodsOf(
  { from, to }: { from: number; to?: number },
  zone: string,
  given?: TimeUnit,
): { unit: TimeUnit; periods: Column[] } {
  const last = Math.min(to ?? Infinity, startOfDay(zone, addDays(dayOf(zone, Date.now()), 1)));
  const unit = given ?? (Object.keys(UNITS) as TimeUnit[]).find((name) => last - from <= UNITS[name].upTo) ?? 'month';
  const { format, firstDay } = UNITS[unit];
  const labels = new Intl.DateTimeFormat(undefined, { ...format, timeZone: zone });
  const startOf = (time: number, later: number) => startOfDay(zone, firstDay(dayOf(zone, time), later));
  const periods: Column[] = [];
  for (let start = startOf(from, 0), end; start < last; start = end) {
    end = unit === 'hour' ? start + HOUR_MS : startOf(start, 1);
    periods.push({ start, end, label: labels.format(start) });
  }
  return { unit, periods };
}

/** When the period began that `api/query` names so. */
export const startOfNamed = (name: string, zone: string): number =>
  name.includes('T') ? Date.parse(name) : startOfDay(zone, `${name}-01`.slice(0, 10));

/** The length of slots that fit the zone's hours, for a route that counts in slots. */
export const slotLength = (zone: string): number => (offsetAt(zone, Date.now()) % HOUR_MS ? HOUR_MS / 4 : HOUR_MS);

export const isWithin = ({ start, end }: Column, time: number): boolean => time >= start && time < end;
