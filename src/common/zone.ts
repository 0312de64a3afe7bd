// Days and hours in a time zone. A day is a text such as `2026-12-10`, and a time is Unix milliseconds.

export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;

/** Making a format takes far longer than using it. There are only some hundred zones. */
const formats = new Map<string, Intl.DateTimeFormat>();

function formatOf(zone: string): Intl.DateTimeFormat {
  const key = zone.toLowerCase();
  const format = formats.get(key) ?? new Intl.DateTimeFormat('en-US', { timeZone: zone, timeZoneName: 'longOffset' });
  formats.set(key, format);
  return format;
}

export function isZone(name: string): boolean {
  try {
    return !!formatOf(name);
  } catch {
    return false;
  }
}

/** How far the zone's clocks are ahead of UTC at a time, as in `+05:30`. */
export const offsetText = (zone: string, time: number): string =>
  /[-+]\d\d:\d\d/.exec(formatOf(zone).format(time))?.[0] ?? '+00:00';

/** The same in milliseconds. */
export const offsetAt = (zone: string, time: number): number =>
  -Date.parse(`1970-01-01T00:00${offsetText(zone, time)}`);

const utcDay = (time: number) => new Date(time).toISOString().slice(0, 10);

export const dayOf = (zone: string, time: number): string => utcDay(time + offsetAt(zone, time));

export const addDays = (day: string, days: number): string => utcDay(Date.parse(day) + days * DAY_MS);

export const mondayOf = (day: string): string => addDays(day, -((new Date(day).getUTCDay() + 6) % 7));

/** `Date.parse` alone would take 31 February for a day in March. */
export const isDay = (text: string): boolean =>
  /^\d{4}-\d\d-\d\d$/.test(text) && !Number.isNaN(Date.parse(text)) && addDays(text, 0) === text;

/**
 * When the zone's clocks first show a time, which is given as if it were in UTC. For a time that they skip, such as
 * midnight in Santiago on one day in September, it is as long after the skip.
 */
export function fromClock(zone: string, clock: number): number {
  const candidates = [-DAY_MS, DAY_MS].map((shift) => clock - offsetAt(zone, clock + shift));
  return Math.min(...candidates.filter((time) => time + offsetAt(zone, time) >= clock));
}

export const startOfDay = (zone: string, day: string): number => fromClock(zone, Date.parse(day));

/**
 * Reads Unix milliseconds, or an ISO date or time, which is in the zone unless it names an offset.
 * @param endsRange a day then means its end.
 */
export function parseTime(text: string, zone = 'UTC', endsRange = false): number | undefined {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  // In a query string, the `+` of an offset arrives as a space.
  const [, day = '', clock, offset] = /^(\d{4}-\d\d-\d\d)(?:[T ]([\d:.]+)(Z|[-+ ]\d\d:?\d\d)?)?$/.exec(text) ?? [];
  if (!isDay(day)) return undefined;
  if (!clock) return fromClock(zone, Date.parse(day) + (endsRange ? DAY_MS : 0));
  const time = Date.parse(`${day}T${clock}${offset?.replace(' ', '+') ?? 'Z'}`);
  if (Number.isNaN(time)) return undefined;
  return offset ? time : fromClock(zone, time);
}
