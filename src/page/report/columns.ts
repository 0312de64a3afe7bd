import { html } from 'lit';
import type { Count } from '../../common/answers.js';
import { change } from './change.js';
import { counted, duration, money, NO_FIGURE, percent, whole } from './format.js';

/** One column of a `<report-table>`. */
export interface Column<Row> {
  label: string;
  /** What is sorted by, searched and saved. */
  value(row: Row): string | number | undefined;
  /** What is shown, if not the value. */
  show?(row: Row): unknown;
  /** Follows the label in a saved file, whose numbers are bare. */
  unit?: string;
}

/** The most rows that the collector gives. */
export const LIMIT = 1000;
const MAX_CURRENCIES = 5;

export const countColumn = <Row>(label: string, count: (row: Row) => number): Column<Row> => ({
  label,
  value: count,
  show: (row) => whole(count(row)),
});

export const shareColumn = <Row>(
  label: string,
  of: (row: Row) => [part: number | undefined, all: number],
): Column<Row> => ({
  label,
  unit: '%',
  value(row) {
    const [part, all] = of(row);
    return part !== undefined && all ? Math.round((10_000 * part) / all) / 100 : undefined;
  },
  show(row) {
    const [part, all] = of(row);
    return part === undefined ? NO_FIGURE : percent(part, all);
  },
});

export const timeColumn = <Row>(label: string, msOf: (row: Row) => number | null | undefined): Column<Row> => ({
  label,
  unit: 's',
  value: (row) => (typeof msOf(row) === 'number' ? Number(msOf(row)) / 1000 : undefined),
  show: (row) => duration(msOf(row) ?? null),
});

/** How the visits that began on a page went on. */
export const STAY_COLUMNS: Column<Count>[] = [
  shareColumn('Bounce rate', ({ bounced, total }) => [bounced, total]),
  timeColumn('Median visit', ({ medianVisitMs }) => medianVisitMs),
];

type Totalled = Pick<Count, 'value' | 'total'>;

/** Each row's change from the earlier period, if that has rows. */
export function changeColumns(earlier: Totalled[] | undefined): Column<Totalled>[] {
  if (!earlier?.length) return [];
  const totals = new Map(earlier.map(({ value, total }) => [value, total]));
  // A row that a full list lacks may have been just below its end.
  const before = (value: string) => totals.get(value) ?? (earlier.length < LIMIT ? 0 : undefined);
  return [
    {
      label: 'Change',
      unit: '%',
      value: ({ value, total }) =>
        before(value) ? Math.round(1000 * (total / Number(before(value)) - 1)) / 10 : undefined,
      show: ({ value, total }) =>
        html`<span class="quiet">${before(value) === 0 && total ? 'new' : (change(total, before(value)) ?? NO_FIGURE)}</span>`,
    },
  ];
}

/** The rows, and one of nothing for each value that only the earlier period has: that is a change too. */
export function withVanished(counts: Count[], earlier: Totalled[] = []): Count[] {
  const present = new Set(counts.map(({ value }) => value));
  const gone = counts.length < LIMIT ? earlier.filter(({ value, total }) => total && !present.has(value)) : [];
  return [...counts, ...gone.map(({ value }) => ({ value, total: 0 }))];
}

const currenciesOf = (counts: Count[]) => [...new Set(counts.flatMap(({ revenue = {} }) => Object.keys(revenue)))];

/** What a goal adds to a table. Sums in different currencies are never added. */
export function goalColumns(counts: Count[]): Column<Count>[] {
  if (counts[0]?.converted === undefined) return [];
  const currencies = currenciesOf(counts).slice(0, MAX_CURRENCIES);
  return [
    countColumn('Converted', ({ converted = 0 }) => converted),
    shareColumn('Rate', ({ converted, total }) => [converted, total]),
    ...currencies.map((currency): Column<Count> => {
      const sum = ({ revenue = {} }: Count) => (Object.hasOwn(revenue, currency) ? (revenue[currency] ?? 0) : 0);
      return { label: 'Revenue', unit: currency, value: sum, show: (row) => money(sum(row), currency) };
    }),
  ];
}

/** What a table of these counts does not show. */
export function leftOutOf(counts: Count[]): string {
  const hidden = currenciesOf(counts).length - MAX_CURRENCIES;
  return [
    counts.length === LIMIT && `The ${whole(LIMIT)} most frequent. The export has all.`,
    hidden > 0 && `Revenue in ${counted(hidden, 'more currency', 'more currencies')} is not shown.`,
  ]
    .filter(Boolean)
    .join(' ');
}
