import { CONVERSION, SUBMIT } from '../form-step.js';
import type { Dialect, Store } from '../stores/store.js';
import { condition, DAY_MS, type Filter, matching } from './filter.js';

/** Where each number is in a row of `formRows`. Each column adds to the time of the sort, so some hold two things. */
export const CELL = { owner: 0, view: 1, turn: 2, stepAndFlags: 3, spans: 4 } as const;
export const WIDTH = Object.keys(CELL).length;
/** The `stepAndFlags` of a row that only tells of a page view. */
export const NO_STEP = -1;
/** The flags: the event is in the filter's time, and it meets the rest of the filter. A step's id leaves them room. */
export const IN_TIME = 1;
export const SELECTED = 2;
export const FLAG_RANGE = 4;
/** `spans` is `ms + 1` times this, plus `hesitation + 1`. Each is cut at 18 hours. */
export const SPAN_RANGE = 2 ** 26;

/** A visit is read this far beyond the filter's time, so that a fill at its edge is seen whole. */
const MARGIN_MS = DAY_MS;
/** Bounds the memory, whatever names have been sent. The rarest steps are the ones left out. */
const MAX_STEPS = 100_000;
const MAX_STEP_TEXT = 32_000_000;

export type Period = Pick<Filter, 'from' | 'to'>;

/** Whose event it is: a visit, or below zero a page view that has none. */
export const OWNER = 'if(visit_hash = 0, -1 - view_hash, visit_hash)';

export const widened = ({ from, to }: Period): Period => ({
  from: from === undefined ? from : from - MARGIN_MS,
  to: to === undefined ? to : to + MARGIN_MS,
});

/** The FROM and WHERE clauses for a form's events. */
export const formEvents = (dialect: Dialect, name: string | undefined, period: Period): string =>
  `${matching(dialect, { ...period, name })} AND ${dialect.formStep} != ''`;

const stepId = ({ hash }: Dialect, text: string) => `${hash(text)} % ${2 ** 50}`;

/** The form's different steps by their ids, and how many events it has. */
export async function formSteps(store: Store, filter: Filter) {
  const { dialect } = store;
  const texts = new Map<number, string>();
  let events = 0;
  let room = MAX_STEP_TEXT;
  for await (const rows of store.stream<{ id: number; text: string; total: number }>(`
    SELECT ${stepId(dialect, 'text')} AS id, text, total
    FROM (SELECT ${dialect.formStep} AS text, count(*) AS total
      ${formEvents(dialect, filter.name, widened(filter))} GROUP BY text)
    ORDER BY total DESC, text LIMIT ${MAX_STEPS}`)) {
    for (const { id, text, total } of rows) {
      events += total;
      if ((room -= text.length) > 0) texts.set(id, text);
    }
  }
  return { texts, events };
}

/**
 * A row of numbers for each of the form's events in a period, and for the page views of the visits that sent it then.
 * The rows of one owner come together. The filter picks among the events that have no visit. Those of a visit it only
 * flags, since the others decide what they mean.
 */
export function formRows(store: Store, filter: Filter, period: Period): AsyncIterable<Float64Array> {
  const { dialect } = store;
  const { from, to, name, ...rest } = filter;
  const inTime = condition(dialect, { from, to });
  const selected = condition(dialect, { ...rest, kinds: [] });
  const cells = (...values: string[]) =>
    Object.keys(CELL).map((cell, index) => `${dialect.double(values[index] as string)} AS cell_${cell}`);

  const flags = `if(${inTime}, ${IN_TIME}, 0) + if(${selected}, ${SELECTED}, 0)`;
  const step = `${dialect.double(stepId(dialect, dialect.formStep))} * ${FLAG_RANGE} + ${flags}`;
  const span = (column: string) => `least(${column} + 1, ${SPAN_RANGE - 1})`;
  const events = `SELECT ${cells(OWNER, 'view_hash', 'turn', step, `${span('ms')} * ${SPAN_RANGE} + ${span('hesitation')}`)}
    ${formEvents(dialect, name, period)} AND (visit_hash != 0 OR (${inTime} AND ${selected}))`;

  const senders = `SELECT visit_hash
    ${matching(dialect, { ...period, name, kinds: [SUBMIT, CONVERSION] })} AND visit_hash != 0`;
  const views = `SELECT ${cells('visit_hash', 'view_hash', 'turn', String(NO_STEP), '0')}
    ${matching(dialect, widened(period))} AND leads_view = 1 AND visit_hash ${dialect.among} (${senders})`;
  return store.numbers(`SELECT * FROM (${events} UNION ALL ${views}) ORDER BY cell_owner, cell_turn`, WIDTH);
}
