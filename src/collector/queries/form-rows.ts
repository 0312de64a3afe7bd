import { DEVICES } from '../columns.js';
import { type RankedStep, rankSteps } from '../fills/history.js';
import type { Dialect, OwnerQuery, Store } from '../stores/store.js';
import { eventCondition, type Filter, literal, originCondition, widened } from './filter.js';

/** The flags of a row: it is in the filter's time, meets its other conditions, and has its source and campaign. */
export const IN_TIME = 1;
export const SELECTED = 2;
export const FROM_ORIGIN = 4;
/** `stepAndFlags` is a step's id times this, plus the flags. The id is 0 in a row that only tells of a page view. */
export const FLAG_RANGE = 8;
/** A form's `detail` is `ms + 1` times this, plus `hesitation + 1`. Each is cut at 18 hours. */
export const SPAN_RANGE = 2 ** 26;
/** `viewAndAgent` is the agent's code times this, plus the end of the view's hash. */
export const VIEW_RANGE = 2 ** 32;

/** Bounds the memory, whatever names have been sent. The rarest steps are the ones left out. */
const MAX_STEPS = 100_000;
const MAX_STEP_TEXT = 32_000_000;

/** An agent's code is this times the number of `DEVICES`, plus its device's place among them. */
export const browserCode = ({ hash, lowBits }: Dialect): string => lowBits(hash('browser'), 18);

const stepId = ({ hash, lowBits }: Dialect, text: string) => `(${lowBits(hash(text), 49)} + 1)`;

/** The condition on the events of these forms, or without names on those of any. */
export function isOfForms(dialect: Dialect, names?: string[]): string {
  const named = names ? `name IN (${names.map((name) => literal(dialect, name)).join()}) AND ` : '';
  return `(${named}${dialect.formStep} != '')`;
}

/** The different steps of the events that meet `isOfForm`, by their ids. */
export async function formSteps(store: Store, filter: Filter, isOfForm: string): Promise<Map<number, RankedStep>> {
  const { dialect } = store;
  const texts = new Map<number, string>();
  let room = MAX_STEP_TEXT;
  for await (const rows of store.stream<{ id: number; text: string }>(`
    SELECT ${stepId(dialect, 'text')} AS id, text, total
    FROM (SELECT ${dialect.formStep} AS text, count(*) AS total FROM ${dialect.events}
      WHERE ${eventCondition(dialect, { ...widened(filter), bots: true })} AND ${isOfForm} GROUP BY text)
    ORDER BY total DESC, text LIMIT ${MAX_STEPS}`)) {
    for (const { id, text } of rows) if ((room -= text.length) > 0) texts.set(id, text);
  }
  return rankSteps(texts);
}

interface Wanted {
  /** The events whose step is read. */
  isOfForm: string;
  detail: string;
  /** The agent's code. */
  agent: string;
  where: string;
}

/** Asks for rows as `CELL` lays them out. The filter only flags a visit's events, since the others decide what they mean. */
export function ownerQuery(dialect: Dialect, filter: Filter, { isOfForm, detail, agent, where }: Wanted): OwnerQuery {
  const { from, to, bots } = filter;
  const flags = [
    `if(${eventCondition(dialect, { from, to, bots: true })}, ${IN_TIME}, 0)`,
    `if(${eventCondition(dialect, { ...filter, from: undefined, to: undefined, kinds: [], name: undefined, bots: true })}, ${SELECTED}, 0)`,
    `if(${originCondition(dialect, filter) ?? '1 = 1'}, ${FROM_ORIGIN}, 0)`,
  ];
  const step = `if(${isOfForm}, ${stepId(dialect, dialect.formStep)}, 0)`;
  return {
    // Below zero for a page view that has no visit.
    owner: 'if(visit_hash = 0, -1 - view_hash, visit_hash)',
    cells: [
      'turn',
      `${dialect.double(agent)} * ${VIEW_RANGE} + ${dialect.lowBits('view_hash', 31)}`,
      `${step} * ${FLAG_RANGE} + (${flags.join(' + ')})`,
      detail,
    ],
    period: eventCondition(dialect, { ...widened(filter), bots: true }),
    where: `${eventCondition(dialect, { bots })} AND (${where})`,
  };
}

/** Asks for a form's events, and the start of every visit's page views. Events without a visit are filtered singly. */
export function formQuery(dialect: Dialect, filter: Filter, isOfForm: string): OwnerQuery {
  const span = (column: string) => dialect.double(`least(${column} + 1, ${SPAN_RANGE - 1})`);
  const device = DEVICES.slice(1).map((name, index) => `WHEN device = '${name}' THEN ${index + 1}`);
  const selected = eventCondition(dialect, { ...filter, kinds: [], name: undefined, bots: true });
  const fromOrigin = originCondition(dialect, filter) ?? '1 = 1';
  return ownerQuery(dialect, filter, {
    isOfForm,
    detail: `${span('ms')} * ${SPAN_RANGE} + ${span('hesitation')}`,
    agent: `${browserCode(dialect)} * ${DEVICES.length} + CASE ${device.join(' ')} ELSE 0 END`,
    where: `leads_view = 1 OR (${isOfForm} AND (visit_hash != 0 OR (${selected} AND ${fromOrigin})))`,
  });
}
