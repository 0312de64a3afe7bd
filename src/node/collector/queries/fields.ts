import type { FieldFigures } from '../../../common/answers.js';
import { LAYOUT_GAP, placeKey } from '../visits/fill-rows.js';
import { WHOLE_FORM } from '../../../common/fills/form-event.js';
import { groupBy } from '../../../common/lists.js';
import type { Dialect, Reader } from '../stores/store.js';
import { and, type Filter } from './filter.js';
import { fillsOf, formCondition, itemsOfFills, MAX_ROWS } from './forms.js';
import { usualOrder } from './order.js';
import { worseOn } from './worse-on.js';

const MAX_LAYOUTS = 200;

type Counts = { place: string; median_ms: number | null; median_hesitation: number | null } & Record<
  `all_${'used' | 'came_back' | 'in_error' | 'was_left'}`,
  number
>;

/** The FROM and WHERE clauses for the rows of the chosen fills' fields. Each has its fill's form, time and bot mark. */
function fieldsOf(dialect: Dialect, filter: Filter, form: string): string {
  const isChosen = filter.conditions.length > 0 && `fill IN (SELECT fill ${fillsOf(dialect, filter, form)})`;
  return `FROM ${dialect.table('fields')} WHERE ${and(formCondition(dialect, filter, form), isChosen)}`;
}

/** The figures of each field of a form. Within a section they are in markup order. */
export async function fields(store: Reader, filter: Filter, form: string): Promise<FieldFigures[]> {
  const { dialect } = store;
  const [fills, touched] = [fillsOf(dialect, filter, form), fieldsOf(dialect, filter, form)];
  const mostCommon = (list: string, limit: number) =>
    store.query<{
      item: string;
      total: number;
    }>(`SELECT item, sum(fills) AS total FROM ${itemsOfFills(dialect, fills, list)}
      GROUP BY item ORDER BY total DESC, item LIMIT ${limit}`);
  const [seen, layouts, counts, errors] = await Promise.all([
    mostCommon('fields', MAX_ROWS),
    mostCommon('layouts', MAX_LAYOUTS),
    store.query<Counts>(`SELECT place, ${['used', 'came_back', 'in_error', 'was_left'].map((name) => `sum(${name}) AS all_${name}`)},
      ${dialect.median('ms', 'ms >= 0')} AS median_ms, ${dialect.median('hesitation', 'hesitation >= 0')} AS median_hesitation
      ${touched} GROUP BY place ORDER BY count(*) DESC, place LIMIT ${10 * MAX_ROWS}`),
    store.query<{
      place: string;
      error: string;
      total: number;
    }>(`SELECT place, error, count(*) AS total ${touched} AND has_error = 1
      GROUP BY place, error ORDER BY total DESC, error, place LIMIT ${10 * MAX_ROWS}`),
  ]);
  const order = usualOrder(layouts.map(({ item, total }) => ({ items: item ? item.split(LAYOUT_GAP) : [], total })));
  const ranks = new Map(order.map((key, index) => [key, index]));
  const wholeForm = placeKey(WHOLE_FORM);
  const rank = (key: string) => (key === wholeForm ? order.length + 1 : (ranks.get(key) ?? order.length));
  const countsByPlace = new Map(counts.map((row) => [row.place, row]));
  const errorsByPlace = groupBy(errors, ({ place }) => place);

  const rows = seen
    .sort((one, other) => rank(one.item) - rank(other.item) || one.item.localeCompare(other.item))
    .map(({ item, total }) => {
      const [section = '', name = ''] = item.split('\n');
      const own = countsByPlace.get(item);
      return {
        section,
        name,
        seen: total,
        used: own?.all_used ?? 0,
        inError: own?.all_in_error ?? 0,
        errors: (errorsByPlace.get(item) ?? []).slice(0, MAX_ROWS).map(({ error, total }) => ({ error, total })),
        medianMs: own?.median_ms ?? null,
        left: own?.all_was_left ?? 0,
        medianHesitationMs: own?.median_hesitation ?? null,
        cameBack: own?.all_came_back ?? 0,
        ...(item === wholeForm && { wholeForm: true as const }),
      };
    });

  const [worst] = rows
    .filter(({ left, inError }) => left || inError)
    .sort((one, other) => other.left - one.left || other.inError - one.inError);
  const where = worst && (await worseOn(store, { fills, touched }, worst));
  return rows.map((row) => ({ ...row, worst: row === worst, ...(row === worst && where && { worseOn: where }) }));
}
