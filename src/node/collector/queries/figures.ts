// The routes that came before `api/query`. They keep their shapes, and ask it.

import type { ClickThrough, Count, MeasureName, Slot, Summary } from '../../../common/answers.js';
import { DATA_PREFIX, FACTS_PREFIX } from '../../../common/dimensions.js';
import { columnText } from '../../../common/column-text.js';
import type { Dialect, Reader } from '../stores/store.js';
import { ANY, dataValue, factJson, type Filter, is, levelOf, narrowed, withBots, without } from './filter.js';
import type { Goal } from './goals.js';
import { groupingOf, stepGrouping } from './groupings.js';
import { query } from './query.js';

const TOTALS = [
  'events',
  'pageviews',
  'impressions',
  'clicks',
  'visitors',
  'visits',
  'bounced',
  'medianVisitMs',
] as const;
const OF_GOAL = ['converted', 'revenue', 'sales', 'refunded', 'salesWithoutVisit'] as const;

export async function summary(store: Reader, filter: Filter, goal?: Goal): Promise<Summary> {
  const [asked, other, any] = await Promise.all([
    query(store, { measures: [...TOTALS, ...(goal ? OF_GOAL : [])], filter, goal }),
    query(store, { measures: ['events'], filter: withBots(filter, !filter.bots) }),
    store.query(`SELECT received FROM ${store.dialect.arrivals} LIMIT 1`),
  ]);
  const totals = asked.rows[0] as (typeof asked.rows)[number];
  // One of the two counts has the bots' events, and the other lacks them.
  return { ...totals, bots: Math.abs(totals.events - (other.rows[0]?.events ?? 0)), empty: !any.length };
}

/** Counts events in slots of `step` milliseconds from the epoch. Empty slots are left out. */
export async function timeline(store: Reader, filter: Filter, step: number): Promise<Slot[]> {
  const { rows } = await query(store, { measures: ['events'], filter, by: [stepGrouping(step)] });
  return rows.map(({ start, events }) => ({ start: start as number, total: events }));
}

/** These routes leave out what lacks a key of `data` or `facts`, where `api/query` lists it as empty. */
function havingKey(dialect: Dialect, filter: Filter, by: string, isOfVisits = false): Filter {
  if (by.startsWith(FACTS_PREFIX))
    return { ...filter, where: `${factJson(dialect, by.slice(FACTS_PREFIX.length))} != ''` };
  if (!by.startsWith(DATA_PREFIX)) return filter;
  if (isOfVisits && filter.conditions.every((condition) => levelOf(condition) === 'visit'))
    return narrowed(filter, { name: by, values: [ANY] });
  return { ...filter, where: `${dataValue(dialect, by.slice(DATA_PREFIX.length))} IS NOT NULL` };
}

export const UNITS = ['events', 'visits'] as const;

export async function breakdown(
  store: Reader,
  filter: Filter,
  { by, limit, unit = 'events', goal }: { by: string; limit: number; unit?: (typeof UNITS)[number]; goal?: Goal },
): Promise<Count[]> {
  const isOfVisits = unit === 'visits';
  const measures: MeasureName[] = [unit];
  // Where people land, an owner also asks how many stay, and for how long.
  if (isOfVisits && by === 'entry') measures.push('bounced', 'medianVisitMs');
  if (isOfVisits && goal) measures.push('converted', 'revenue');
  const chosen = havingKey(store.dialect, filter, by, isOfVisits);
  const { rows } = await query(store, {
    measures,
    filter: chosen,
    by: [groupingOf(by)],
    goal,
    needsVisit: true,
    limit,
  });
  return rows.map(({ [by]: value, [unit]: total, ...rest }) => ({ value: columnText(value), total, ...rest }) as Count);
}

/** @param by `name`, or a key of `data`. */
export async function clickThrough(store: Reader, filter: Filter, by: string, limit: number): Promise<ClickThrough[]> {
  const chosen = havingKey(store.dialect, narrowed(without(filter, 'kind'), is('kind', 'impression', 'click')), by);
  const { rows } = await query(store, { measures: ['events', 'clicks'], filter: chosen, by: [groupingOf(by)], limit });
  return rows.map(({ [by]: name, events, clicks }) => {
    const impressions = events - clicks;
    return { name: String(name), impressions, clicks, rate: impressions ? clicks / impressions : null };
  });
}
