// Turns the names in `by` into SQL.

import {
  DATA_PREFIX,
  type Dimension,
  dimensionNamed,
  FACTS_PREFIX,
  type TimeUnit,
} from '../../../common/dimensions.js';
import { addDays, DAY_MS, HOUR_MS, offsetAt, offsetText } from '../../../common/zone.js';
import { columnText } from '../../../common/column-text.js';
import { cached } from '../../../common/lists.js';
import { EARLIEST } from '../row.js';
import type { Dialect } from '../stores/store.js';
import { SLOT_MS } from '../visits/tables.js';
import { dataValue, factValue, type Filter } from './filter.js';

/** One dimension of a question. */
export interface Grouping {
  name: string;
  /** Its column in the answer's SQL. A user's name never is one. */
  alias: string;
  of: Dimension['of'] | 'time';
  /** What `sql` reads. A grouping by time reads `moment`, which each sort of row gives. */
  columns: string[];
  sql(dialect: Dialect): string;
  /** For a key of `data`: SQL for the rest of a visit's `pairs`, from where the key's values begin. */
  valuesOfVisit?(dialect: Dialect): string;
  /** Turns what the store gives into the answer's value, where they differ. */
  read?(value: never): string;
}

export function groupingOf(name: string, index = 0): Grouping {
  const alias = `by_${index}`;
  const { of, column } = dimensionNamed(name) ?? {};
  if (of && column) return { name, alias, of, columns: [column], sql: () => column };
  if (name.startsWith(FACTS_PREFIX)) {
    const sql = (dialect: Dialect) => factValue(dialect, name.slice(FACTS_PREFIX.length));
    return { name, alias, of: 'event', columns: ['record'], sql, read: (json: string) => JSON.parse(`"${json}"`) };
  }
  const key = name.slice(DATA_PREFIX.length);
  const start = `\t${columnText(key)}\n`;
  return {
    ...{ name, alias, of: 'event', columns: ['data_keys', 'data_values'] },
    sql: (dialect) => `coalesce(${dataValue(dialect, key)}, '')`,
    // A pattern would take three times as long. A visit without the key gets an empty value at its end.
    valuesOfVisit: ({ after, text }) => after(`concat(pairs, ${text(`${start.slice(1)}\t`)})`, text(start)),
  };
}

/** No zone has changed its clocks twice within a week. */
const WEEK_MS = 7 * DAY_MS;

/** When a zone's clocks have changed or will within a year, latest first. Each such time is the start of a slot. */
const clockChanges = cached((zoneAndYear) => {
  const [zone = '', year] = zoneAndYear.split(' ');
  const changes: number[] = [];
  for (let time = EARLIEST; time < Date.UTC(Number(year) + 2); time += WEEK_MS) {
    const offset = offsetAt(zone, time);
    if (offsetAt(zone, time + WEEK_MS) === offset) continue;
    let [before, after] = [time / SLOT_MS, (time + WEEK_MS) / SLOT_MS];
    while (after - before > 1) {
      const middle = Math.floor((before + after) / 2);
      if (offsetAt(zone, middle * SLOT_MS) === offset) before = middle;
      else after = middle;
    }
    changes.unshift(after * SLOT_MS);
  }
  return changes;
});

/** SQL for the time that the zone's clocks showed at `moment`. Node works out the offsets, so a store needs no zones. */
function clockSql(zone: string, { from = EARLIEST, to = Infinity }: Filter): string {
  const [start, end] = [Math.min(Math.max(from, EARLIEST), Date.now()), Math.min(to, Date.now() + 2 * DAY_MS)];
  const changes = clockChanges(`${zone} ${new Date().getFullYear()}`).filter((time) => time > start && time < end);
  const cases = changes.map((time) => `WHEN moment >= ${time} THEN ${offsetAt(zone, time)}`);
  const first = offsetAt(zone, start);
  return `(moment + ${cases.length ? `CASE ${cases.join(' ')} ELSE ${first} END` : first})`;
}

export function timeGrouping(unit: TimeUnit, index: number, zone: string, filter: Filter): Grouping {
  const clock = clockSql(zone, filter);
  const day = `floor(${clock} / ${DAY_MS})`;
  const dayText = (days: number) => addDays('1970-01-01', days);
  const units: Record<TimeUnit, Pick<Grouping, 'sql' | 'read'>> = {
    // With its offset, since one hour of the clock comes twice when summer time ends.
    hour: {
      sql: ({ double }) => double(`moment - ${clock} % ${HOUR_MS}`),
      read(start: number) {
        const last = start + HOUR_MS - 1;
        return `${new Date(last + offsetAt(zone, last)).toISOString().slice(0, 13)}:00${offsetText(zone, last)}`;
      },
    },
    day: { sql: () => day, read: dayText },
    // 1 January 1970 was three days after a Monday.
    week: { sql: () => `floor((${day} + 3) / 7) * 7 - 3`, read: dayText },
    month: {
      sql: ({ double, monthOf }) => double(monthOf(day)),
      read: (months: number) => new Date(Date.UTC(Math.floor(months / 12), months % 12)).toISOString().slice(0, 7),
    },
  };
  return { name: unit, alias: `by_${index}`, of: 'time', columns: ['slot'], ...units[unit] };
}

/** Slots of `step` milliseconds from the epoch, each given as its start. */
export const stepGrouping = (step: number): Grouping => ({
  ...{ name: 'start', alias: 'by_0', of: 'time', columns: [step % SLOT_MS ? 'time' : 'slot'] },
  sql: () => `moment - moment % ${step}`,
});
