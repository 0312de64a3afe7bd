import type { Answers, FormSlot, Funnel } from '../../../common/answers.js';
import { itemsOf, sum } from '../../../common/lists.js';
import type { Dialect, Reader } from '../stores/store.js';
import { and, botCondition, conditionSql, type Filter, inRange, levelOf, literal, without } from './filter.js';
import { usualOrder } from './order.js';
import { countRows, visitCondition } from './rows.js';

/** Bounds an answer, whatever names have been sent. */
export const MAX_ROWS = 2000;
const MAX_FORMS = 20_000;

/** The condition on the form, the time and the bot mark, which a fill's row and those of its fields both have. */
export const formCondition = (dialect: Dialect, filter: Filter, form?: string): string =>
  and(form !== undefined && `form = ${literal(dialect, form)}`, inRange(filter), botCondition(filter));

/**
 * The FROM and WHERE clauses for the fills of a form, or of all. A fill counts whole or not at all: by the time of its first event, by
 * its visit, and by any page that it was on while it lasted.
 */
export function fillsOf(dialect: Dialect, filter: Filter, form?: string): string {
  const { conditions } = without(filter, 'kind', 'name');
  const ofEvents = { ...filter, conditions: conditions.filter((condition) => levelOf(condition) === 'event') };
  return `FROM ${dialect.table('fills')} WHERE ${and(
    formCondition(dialect, filter, form),
    visitCondition(dialect, filter),
    ...conditions.map((condition) => levelOf(condition) === 'page view' && conditionSql(dialect, condition, true)),
    ofEvents.conditions.length > 0 &&
      `visit_key IN (SELECT visit_key FROM (${countRows(dialect, ofEvents, ['visit_key'])}))`,
  )}`;
}

/** A subquery of the items of a fill's list, each with a number of `fills`. Most fills have one of a few lists. */
export const itemsOfFills = (dialect: Dialect, source: string, list: string): string =>
  `(SELECT ${dialect.each(dialect.items(list))} AS item, fills FROM (SELECT ${list}, count(*) AS fills ${source} GROUP BY ${list}))`;

export function forms(store: Reader, filter: Filter): Promise<Answers['forms']> {
  const rows = countRows(store.dialect, without(filter, 'kind'), ['form', 'form_events']);
  return store.query(`SELECT form AS name, sum(form_events) AS total FROM (${rows}) WHERE form_events > 0
    GROUP BY form ORDER BY total DESC, form LIMIT ${MAX_FORMS}`);
}

/** The fills that went the same way through a form. */
type Way = { sections: string; led_on: string; ended_at: string; converted: number; total: number };

/** The form's sections in the order that people meet them, with the fills that reached each. */
function sectionsOf(ways: Way[]): Funnel['sections'] {
  const paths = new Map<string, number>();
  const reached = new Map<string, number>();
  for (const { sections, total } of ways) {
    paths.set(sections, (paths.get(sections) ?? 0) + total);
    for (const name of itemsOf(sections)) reached.set(name, (reached.get(name) ?? 0) + total);
  }
  const order = usualOrder([...paths].map(([list, total]) => ({ items: itemsOf(list), total })));
  return order.map((name) => ({ name, reached: reached.get(name) ?? 0 }));
}

/**
 * The fills that submitted a step, and never the last one. A fill that was refused cannot tell whether its step was the
 * last, but the fills that got past it can.
 */
function stoppedEarly(ways: Way[]): number {
  /** For each step, the fills in which sending it led to another step, less those in which it converted. */
  const continuedMinusConverted = new Map<string, number>();
  for (const { led_on, ended_at, converted, total } of ways) {
    for (const step of itemsOf(led_on))
      continuedMinusConverted.set(step, (continuedMinusConverted.get(step) ?? 0) + total);
    if (converted)
      for (const step of itemsOf(ended_at))
        continuedMinusConverted.set(step, (continuedMinusConverted.get(step) ?? 0) - total);
  }
  const isEarly = ({ led_on, ended_at }: Way) => {
    const [last] = itemsOf(ended_at);
    return last === undefined ? itemsOf(led_on).length > 0 : (continuedMinusConverted.get(last) ?? 0) > 0;
  };
  return sum(
    ways.filter((way) => !way.converted && isEarly(way)),
    ({ total }) => total,
  );
}

const SUMS = [
  'viewed',
  'started',
  'submitted',
  'converted',
  'inferred',
  'was_left',
  'is_unknown',
  'tries',
  'fields_left_out',
];

/** Every count is of fills. */
export async function funnel(store: Reader, filter: Filter, form: string): Promise<Funnel> {
  const { dialect } = store;
  const source = fillsOf(dialect, filter, form);
  const [[totals], ways] = await Promise.all([
    store.query<Record<string, number | null>>(`SELECT ${SUMS.map((name) => `sum(${name}) AS all_${name}`)},
      countIf(tries > 0) AS all_tried, countIf(visit_key < 0) AS all_alone,
      countIf(visit_key < 0 AND submitted = 1) AS all_submitted_alone, countIf(visit_key < 0 AND converted = 1) AS all_converted_alone,
      ${dialect.median('ms_to_convert', 'ms_to_convert >= 0')} AS median_ms ${source}`),
    store.query<Way>(`SELECT sections, led_on, ended_at, converted, count(*) AS total ${source}
      GROUP BY sections, led_on, ended_at, converted ORDER BY total DESC, sections, led_on, ended_at, converted LIMIT ${10 * MAX_ROWS}`),
  ]);
  const total = (name: string) => totals?.[`all_${name}`] ?? 0;
  // Without a visit, a conversion in a later view cannot be tied to its fill, which may have had no submit event either.
  const submitted = total('submitted') + Math.max(0, total('converted_alone') - total('submitted_alone'));
  return {
    viewed: total('viewed'),
    started: total('started'),
    submitted,
    converted: total('converted'),
    left: total('was_left'),
    sections: sectionsOf(ways),
    submittedLast: submitted - stoppedEarly(ways),
    inferred: total('inferred'),
    unknown: total('is_unknown'),
    withoutVisit: total('alone'),
    medianMsToConvert: totals?.median_ms ?? null,
    meanTries: total('tried') ? total('tries') / total('tried') : null,
    ...(total('fields_left_out') > 0 && { fieldsLeftOut: total('fields_left_out') }),
  };
}

/** A form's fills by when they began, in slots of `step` milliseconds from the epoch. Empty slots are left out. */
export async function formTimeline(store: Reader, filter: Filter, form: string, step: number): Promise<FormSlot[]> {
  const rows = await store.query<
    Record<'start' | 'views' | 'starts' | 'conversions', number>
  >(`SELECT time - time % ${step} AS start,
    sum(viewed) AS views, sum(started) AS starts, sum(converted) AS conversions ${fillsOf(store.dialect, filter, form)}
    GROUP BY start ORDER BY start`);
  return rows.map(({ start, views, starts, conversions }) => ({
    start,
    viewed: views,
    started: starts,
    converted: conversions,
  }));
}
