// The one table of measures: which rows each counts, and how.

import type { MeasureName } from '../../../common/answers.js';
import type { Dialect } from '../stores/store.js';
import { WORTH } from '../visits/tables.js';

/**
 * - `counts`: the rows of `countRows`, which add up to the events.
 * - `visits`: a row for each visit.
 * - `views`: a row for each page view, with its time engaged.
 * - `outcomes`: a row for each converted visit and each order of the goal. See `outcomeRows`.
 */
export type Sort = 'counts' | 'visits' | 'views' | 'outcomes';

export interface Measure {
  rows: Sort;
  /** What `sql` reads. */
  columns: string[];
  sql(dialect: Dialect): string;
  /** It is null over no rows, where any other is 0. */
  isMedian?: boolean;
  /** For a sum of money: the column with its currency, and SQL for the rows that have an amount. */
  money?: { currency: string; when: string };
  /** What counts in its place where the answer is by page. */
  ofPage?: Measure;
}

const sumOf = (rows: Sort, column: string): Measure => ({ rows, columns: [column], sql: () => `sum(${column})` });

const medianOf = (rows: Sort, column: string): Measure => ({
  ...{ rows, columns: [column], isMedian: true },
  sql: ({ median }) => median(column, `${column} >= 0`),
});

const moneyOf = (column: string, currency: string, when: string): Measure => ({
  ...{ rows: 'outcomes', columns: [], money: { currency, when } },
  // Doubles cannot overflow, and are exact far beyond any shop's sums.
  sql: ({ double }) => `sum(${double(column)})`,
});

const ordersThat = (condition: string): Measure => ({
  rows: 'outcomes',
  columns: [],
  sql: () => `countIf(${condition})`,
});
const IS_SALE = `worth < ${WORTH.noSale}`;

export const MEASURES: Record<MeasureName, Measure> = {
  visits: { rows: 'visits', columns: [], sql: () => 'count(*)' },
  visitors: {
    rows: 'counts',
    columns: ['visitor'],
    // Hashes group in a fraction of the time and memory of texts.
    sql: ({ hash }) => `count(DISTINCT ${hash('visitor')}) - max(if(visitor = '', 1, 0))`,
  },
  pageviews: sumOf('counts', 'pageviews'),
  events: sumOf('counts', 'events'),
  impressions: sumOf('counts', 'impressions'),
  clicks: sumOf('counts', 'clicks'),
  bounced: sumOf('visits', 'bounced'),
  medianVisitMs: medianOf('visits', 'ms'),
  medianEngagedMs: { ...medianOf('visits', 'visit_engaged_ms'), ofPage: medianOf('views', 'view_engaged_ms') },
  converted: ordersThat('converted = 1'),
  sales: ordersThat(IS_SALE),
  salesWithoutVisit: ordersThat(`${IS_SALE} AND visit_key < 0`),
  revenue: moneyOf('amount', 'currency', `worth = ${WORTH.known}`),
  refunded: moneyOf('refunded', 'refund_currency', 'refunded != 0'),
};

/** Every answer that has money says how many amounts it could not read. */
export const LEFT_OUT: Measure = { rows: 'outcomes', columns: [], sql: () => 'sum(left_out)' };
