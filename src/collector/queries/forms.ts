import { TURNS_PER_MS } from '../row.js';
import type { Store } from '../stores/store.js';
import { type Filter, matching } from './filter.js';
import { type Sequence, usualOrder } from './order.js';

// A fill is one form in one page view. Every figure here counts fills.

export const SHOWN = 'form_fields_view';
export const USED = 'form_field_interaction';
export const ERROR = 'form_field_error';
export const ABANDON = 'form_abandon';
const SUBMIT = 'form_submit';
const CONVERSION = 'form_conversion';

export const FIELD_KINDS = [SHOWN, USED, ERROR, ABANDON];
const FORM_KINDS = ['form_view', ...FIELD_KINDS, SUBMIT, CONVERSION];
/** Bounds an answer, whatever names have been sent. */
export const MAX_ROWS = 2000;

export function forms(store: Store, filter: Filter) {
  return store.query<{ name: string; total: number }>(`SELECT name, count(*) AS total
    ${matching(store.dialect, { ...filter, kinds: FORM_KINDS })} GROUP BY name ORDER BY total DESC, name LIMIT ${MAX_ROWS}`);
}

/** A subquery with a row for each fill: how far it got, and its last field. */
export function fills(store: Store, filter: Filter): string {
  const last = (kind: string) => `max(if(kind = '${kind}', turn, 0))`;
  // Of the events of one millisecond, an abandon or an error is taken to be the last.
  const late = `turn + ${TURNS_PER_MS - 1}`;
  const rank = `if(field = '', 0, if(kind = '${ABANDON}', ${late}, if(kind = '${USED}', turn, 0)))`;
  return `(SELECT was_viewed, was_started, was_converted, last_section, last_field,
      submitted_at > 0 OR (was_converted AND was_viewed) AS was_submitted,
      was_started AND NOT was_converted AND setback_at >= submitted_at AS was_left
    FROM (SELECT countIf(kind != '${CONVERSION}') > 0 AS was_viewed,
        countIf(kind IN ('${USED}', '${ABANDON}')) > 0 AS was_started,
        countIf(kind = '${CONVERSION}') > 0 AS was_converted,
        ${last(SUBMIT)} AS submitted_at,
        max(if(kind IN ('${ABANDON}', '${ERROR}'), ${late}, 0)) AS setback_at,
        argMax(section, ${rank}) AS last_section, argMax(field, ${rank}) AS last_field
      ${matching(store.dialect, { ...filter, kinds: FORM_KINDS })} GROUP BY view_hash))`;
}

/** The form's sections in the order that people meet them, with the fills that reached each. */
async function sections(store: Store, filter: Filter) {
  const { dialect } = store;
  const paths = await store.query<Sequence>(`SELECT items, count(*) AS total
    FROM (SELECT ${dialect.listed('section', 'met_at')} AS items
      FROM (SELECT view_hash, section, min(turn) AS met_at
        ${matching(dialect, { ...filter, kinds: FIELD_KINDS })} AND section != '' GROUP BY view_hash, section)
      GROUP BY view_hash)
    GROUP BY items ORDER BY total DESC LIMIT ${10 * MAX_ROWS}`);
  const reached = new Map<string, number>();
  for (const { items, total } of paths) for (const name of items) reached.set(name, (reached.get(name) ?? 0) + total);
  return usualOrder(paths).map((name) => ({ name, reached: reached.get(name) ?? 0 }));
}

const STAGES = ['viewed', 'started', 'submitted', 'converted', 'left'] as const;

/** The filter's `name` is the form's. */
export async function funnel(store: Store, filter: Filter) {
  const counts = STAGES.map((stage) => `countIf(was_${stage}) AS "${stage}"`);
  const [[totals], steps] = await Promise.all([
    store.query<Record<string, number | null>>(`SELECT ${counts.join()} FROM ${fills(store, filter)}`),
    sections(store, filter),
  ]);
  const total = (stage: (typeof STAGES)[number]) => totals?.[stage] ?? 0;
  return {
    ...Object.fromEntries(STAGES.map((stage) => [stage, total(stage)])),
    // A conversion in a later view cannot be tied to its fill, which may have had no submit event either.
    submitted: Math.max(total('submitted'), total('converted')),
    sections: steps,
  };
}
