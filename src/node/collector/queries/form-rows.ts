import { DEVICES } from '../columns.js';
import { type RankedStep, rankSteps } from '../fills/history.js';
import type { Dialect, OwnerQuery, Store } from '../stores/store.js';
import { eventCondition, type Filter, literal, originCondition, selecting, widened } from './filter.js';

/** The flags of a row: it has the filter's time and sender, meets its other conditions, and has its origin. */
export const COUNTED = 1;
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

/** Whose fills are read: those of visits, or of page views that have none. `few visits` suits a short period. */
export type Owners = 'visits' | 'few visits' | 'views';

export const isOfForm = (dialect: Dialect, name = ''): string =>
  `name = ${literal(dialect, name)} AND ${dialect.formStep} != ''`;

const formEvents = (dialect: Dialect, { name }: Filter, owners: Owners) =>
  `visit_hash ${owners === 'views' ? '=' : '>'} 0 AND ${isOfForm(dialect, name)}`;

const periodOf = (dialect: Dialect, filter: Filter) => eventCondition(dialect, { ...widened(filter), bots: true });

/** The different steps of the filter's form, by their ids. */
export async function formSteps(store: Store, filter: Filter, owners: Owners): Promise<Map<number, RankedStep>> {
  const { dialect } = store;
  const texts = new Map<number, string>();
  let room = MAX_STEP_TEXT;
  for await (const rows of store.stream<{ id: number; text: string }>(`
    SELECT ${stepId(dialect, 'text')} AS id, text, total
    FROM (SELECT ${dialect.formStep} AS text, count(*) AS total FROM ${dialect.events}
      WHERE ${periodOf(dialect, filter)} AND ${formEvents(dialect, filter, owners)} GROUP BY text)
    ORDER BY total DESC, text LIMIT ${MAX_STEPS}`)) {
    for (const { id, text } of rows) if ((room -= text.length) > 0) texts.set(id, text);
  }
  return rankSteps(texts);
}

/**
 * Asks for a form's events as `CELL` lays them out, and for the starts of the visits' page views. The filter picks among
 * the events that have no visit. Those of a visit it only flags, since the others decide what they mean.
 */
export function formQuery(dialect: Dialect, filter: Filter, owners: Owners): OwnerQuery {
  const { double, lowBits } = dialect;
  const { from, to, bots } = filter;
  const conditions = [
    eventCondition(dialect, { from, to, bots }),
    eventCondition(dialect, selecting(filter)),
    originCondition(dialect, filter) ?? '1 = 1',
  ];
  const flags = [COUNTED, SELECTED, FROM_ORIGIN].map((flag, index) => `if(${conditions[index]}, ${flag}, 0)`);
  const span = (column: string) => double(`least(${column}, ${SPAN_RANGE - 2})`);
  const device = DEVICES.slice(1).map((name, index) => `WHEN device = '${name}' THEN ${index + 1}`);
  const agent = `${browserCode(dialect)} * ${DEVICES.length} + CASE ${device.join(' ')} ELSE 0 END`;
  const view = lowBits('view_hash', 31);
  const cells = [
    'turn',
    `${double(agent)} * ${VIEW_RANGE} + ${view}`,
    `${double(stepId(dialect, dialect.formStep))} * ${FLAG_RANGE} + (${flags.join(' + ')})`,
    `${span('ms')} * ${SPAN_RANGE} + ${span('hesitation')} + ${SPAN_RANGE + 1}`,
  ];

  const period = periodOf(dialect, filter);
  const where = formEvents(dialect, filter, owners);
  if (owners === 'views') {
    return { period, parts: [{ where: [where, ...conditions].join(' AND '), cells: ['-1 - view_hash', ...cells] }] };
  }
  // A long period is read in blocks, and each would look for these visits again.
  const visits = `visit_hash ${dialect.among} (SELECT visit_hash FROM ${dialect.events} WHERE ${period} AND ${where})`;
  const starts = {
    where: `leads_view = 1${owners === 'few visits' ? ` AND ${visits}` : ''}`,
    cells: ['visit_hash', 'turn', view, flags.at(-1) as string, '0'],
  };
  return { period, parts: [starts, { where, cells: ['visit_hash', ...cells] }] };
}
