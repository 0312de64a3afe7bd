import type { Slot } from '../../common/answers.js';
import { type Filter, midnight } from './choices.js';

const HOUR = 3_600_000;
const DAY = 24 * HOUR;

interface Unit {
  name: string;
  /** The longest range that it is used for. */
  upTo: number;
  format: Intl.DateTimeFormatOptions;
  /** The start of the period that holds the time, or of the one so many later. */
  start(time: number, later: number): number;
}

const MONTHS: Unit = {
  name: 'month',
  upTo: Infinity,
  format: { month: 'short', year: 'numeric' },
  start: (time, later) => new Date(new Date(time).getFullYear(), new Date(time).getMonth() + later).getTime(),
};

const UNITS: Unit[] = [
  {
    name: 'hour',
    upTo: 2 * DAY + HOUR,
    format: { weekday: 'short', hour: 'numeric', minute: '2-digit' },
    start: (time, later) => time - ((time - midnight(time)) % HOUR) + later * HOUR,
  },
  { name: 'day', upTo: 93 * DAY, format: { day: 'numeric', month: 'short' }, start: midnight },
  {
    name: 'week',
    upTo: 550 * DAY,
    format: { day: 'numeric', month: 'short', year: 'numeric' },
    start: (time, later) => midnight(time, 7 * later - ((new Date(time).getDay() + 6) % 7)),
  },
];

/** The collector counts in slots that fit this time zone's hours. They are gathered into local periods here. */
export const slotLength = (): number => (new Date().getTimezoneOffset() % 60 ? HOUR / 4 : HOUR);

/** Every period of the range, empty ones too, in a unit that gives a readable number of them. */
export function toPeriods(slots: Slot[], { from, to }: Pick<Filter, 'from' | 'to'>, now = Date.now()) {
  const first = from ?? midnight(slots[0]?.start ?? now);
  const end = Math.max(Math.min(to ?? Infinity, midnight(now, 1)), (slots.at(-1)?.start ?? first) + 1);
  const unit = UNITS.find(({ upTo }) => end - first <= upTo) ?? MONTHS;
  const label = new Intl.DateTimeFormat(undefined, unit.format);

  const periods: { label: string; total: number }[] = [];
  let index = 0;
  for (let start = unit.start(first, 0); start < end;) {
    const next = unit.start(start, 1);
    let total = 0;
    for (let slot; (slot = slots[index]) && slot.start < next; index++) total += slot.total;
    periods.push({ label: label.format(start), total });
    start = next;
  }
  return { unit: unit.name, periods };
}
