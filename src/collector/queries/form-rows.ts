import { CONVERSION, FORM_KINDS, SUBMIT } from '../form-step.js';
import type { Dialect, Store } from '../stores/store.js';
import { condition, DAY_MS, type Filter, matching } from './filter.js';

/** Where each number is in a row of `formRows`. */
export const CELL = { owner: 0, view: 1, turn: 2, step: 3, flags: 4, ms: 5, hesitation: 6 } as const;
export const WIDTH = Object.keys(CELL).length;
/** The `step` of a row that only tells when a page view began. */
export const NO_STEP = -1;
/** Bits of `flags`: the event is in the filter's time, and meets the rest of the filter. */
export const IN_TIME = 1;
export const SELECTED = 2;

/** A visit is read this far beyond the filter's time, so that a fill at its edge is seen whole. */
const MARGIN_MS = DAY_MS;
/** Bounds the memory, whatever names have been sent. The rarest steps are the ones left out. */
const MAX_STEPS = 100_000;
const MAX_STEP_TEXT = 32_000_000;

const widened = ({ from, to }: Filter): Filter => ({ from: from && from - MARGIN_MS, to: to && to + MARGIN_MS });
const ofForm = (filter: Filter): Filter => ({ ...widened(filter), name: filter.name, kinds: [...FORM_KINDS] });
const stepId = ({ hash, formStep }: Dialect) => `${hash(formStep)} % ${2 ** 52}`;

/** The form's different steps, by the ids that `formRows` gives. */
export async function formSteps(store: Store, filter: Filter): Promise<Map<number, string>> {
  const { dialect } = store;
  const steps = new Map<number, string>();
  let room = MAX_STEP_TEXT;
  for await (const rows of store.stream<{ id: number; text: string }>(`
    SELECT ${stepId({ ...dialect, formStep: 'text' })} AS id, text
    FROM (SELECT ${dialect.formStep} AS text, count(*) AS total ${matching(dialect, ofForm(filter))} GROUP BY text)
    ORDER BY total DESC, text LIMIT ${MAX_STEPS}`)) {
    for (const { id, text } of rows) if ((room -= text.length) > 0) steps.set(id, text);
  }
  return steps;
}

/**
 * A row of numbers for each event of the filter's form, and for each page view of the visits that sent it. The rows of
 * one owner come together. An owner is a visit, or below zero a page view without one. The filter picks the events of
 * such a view, but only flags those of a visit, where the others decide what they mean.
 */
export function formRows(store: Store, filter: Filter): AsyncIterable<Float64Array> {
  const { dialect } = store;
  const { from, to, name, ...rest } = filter;
  const inTime = condition(dialect, { from, to });
  const selected = condition(dialect, { ...rest, kinds: [] });
  const cells = (...values: (string | number)[]) =>
    Object.keys(CELL).map((cell, index) => `${dialect.double(String(values[index]))} AS cell_${cell}`);

  const owner = 'if(visit_hash = 0, -1 - view_hash, visit_hash)';
  const flags = `if(${inTime}, ${IN_TIME}, 0) + if(${selected}, ${SELECTED}, 0)`;
  const events = `SELECT ${cells(owner, 'view_hash', 'turn', stepId(dialect), flags, 'ms', 'hesitation')}
    ${matching(dialect, ofForm(filter))} AND (visit_hash != 0 OR (${inTime} AND ${selected}))`;
  const senders = `SELECT visit_hash
    ${matching(dialect, { ...widened(filter), name, kinds: [SUBMIT, CONVERSION] })} AND visit_hash != 0`;
  const views = `SELECT ${cells('visit_hash', 'view_hash', 'min(turn)', NO_STEP, 0, -1, -1)}
    ${matching(dialect, widened(filter))} AND visit_hash ${dialect.among} (${senders}) GROUP BY visit_hash, view_hash`;
  return store.numbers(`SELECT * FROM (${events} UNION ALL ${views}) ORDER BY cell_owner`, WIDTH);
}
