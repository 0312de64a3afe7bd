// The comparison of a test's variants. It counts people where it can, since one person's visits are not independent.

import type { VariantTest } from '../../../common/answers.js';
import { DATA_PREFIX } from '../../../common/dimensions.js';
import { columnText } from '../../../common/column-text.js';
import { sum } from '../../../common/lists.js';
import type { Reader } from '../stores/store.js';
import { WORTH } from '../visits/tables.js';
import { and, type Filter, levelOf } from './filter.js';
import { type Goal, goalEvents, mayHaveOutcome } from './goals.js';
import { groupingOf } from './groupings.js';
import { moneyIn } from './query.js';
import { countRows, visitRows } from './rows.js';

const MAX_VARIANTS = 1000;

/** SQL for who made a visit: the visitor, or where that is not known the visit itself, as a negative number. */
const UNIT = 'if(visitor_hash > 0, visitor_hash, -visit_key)';
const IS_UNIT = '(visit_key > 0 OR visitor_hash > 0)';

export async function variantTest(store: Reader, filter: Filter, key: string, goal: Goal): Promise<VariantTest> {
  const { dialect } = store;
  const name = DATA_PREFIX + key;
  const ofVisits = { ...filter, conditions: filter.conditions.filter((condition) => levelOf(condition) === 'visit') };
  const isPicked =
    ofVisits.conditions.length < filter.conditions.length &&
    `visit_key IN (SELECT visit_key FROM (${countRows(dialect, filter, ['visit_key'])}))`;
  /** A row for each unit that has the key, with the least and the greatest of its values, and these aggregates. */
  function units(columns: string[] = [], cells: string[] = [], only?: string): string {
    const chosen = and(IS_UNIT, isPicked, only);
    const rows = visitRows(dialect, ofVisits, [groupingOf(name)], ['visitor_hash', ...columns], chosen);
    return `SELECT ${UNIT} AS unit, ${['min(by_0) AS value', 'max(by_0) AS other', ...cells]} FROM (${rows}) WHERE by_0 != '' GROUP BY unit`;
  }

  // A person may see the variant in one visit and buy in a later one, whatever the filter says of that one.
  const range = { from: filter.from, to: filter.to, bots: filter.bots, conditions: [] };
  const converters = `SELECT visit_key, ${UNIT} AS unit
    FROM (${visitRows(dialect, range, [], ['visitor_hash'], mayHaveOutcome(dialect, range, goal))})
    WHERE ${IS_UNIT}`;
  const start = `\t${columnText(key)}\n`;
  const delay = dialect.before(
    dialect.after(`concat(key_delays, ${dialect.text(`${start.slice(1)}\t`)})`, dialect.text(start)),
    `'\t'`,
  );
  const seen = units(
    ['began', 'key_delays'],
    [`min(began + ${dialect.integer(delay)}) AS seen_at`],
    `${UNIT} IN (SELECT unit FROM (${converters}))`,
  );
  const met = `SELECT unit, met_at, worth, currency, amount FROM (${goalEvents(dialect, range, goal)}) AS met
    ${dialect.join} (${converters}) AS converters USING (visit_key)`;
  const following = `FROM (${seen}) AS seen ${dialect.join} (${met}) AS met USING (unit) WHERE value = other AND met_at >= seen_at`;

  const [totals, outcomes] = await Promise.all([
    store.query<{ variant: string; total: number; anonymous: number }>(`SELECT if(value = other, value, '') AS variant,
      count(*) AS total, countIf(unit < 0) AS anonymous FROM (${units()})
      GROUP BY variant ORDER BY variant != '', total DESC, variant LIMIT ${MAX_VARIANTS + 2}`),
    store.query<{ value: string; converted: number; sums: string }>(`SELECT value, count(DISTINCT unit) AS converted,
      ${dialect.concatAll(`if(worth = ${WORTH.known}, concat(currency, '\n', ${dialect.asText('amount')}, '\t'), '')`)} AS sums
      ${following} GROUP BY value`),
  ]);
  const outcomeOf = new Map(outcomes.map((row) => [row.value, row]));
  const variants = totals.filter(({ variant }) => variant);
  const withoutVisitor = sum(totals, ({ anonymous }) => anonymous);
  const knowsVisitors = withoutVisitor < sum(totals, ({ total }) => total);
  return {
    unit: knowsVisitors ? 'visitors' : 'visits',
    mixed: totals.find(({ variant }) => !variant)?.total ?? 0,
    variants: variants.slice(0, MAX_VARIANTS).map(({ variant, total }) => {
      const { converted = 0, sums = '' } = outcomeOf.get(variant) ?? {};
      return { value: variant, total, converted, revenue: moneyIn(sums) };
    }),
    ...(knowsVisitors && withoutVisitor > 0 && { withoutVisitor }),
    ...(variants.length > MAX_VARIANTS && { cut: true }),
  };
}
