import type { Progress } from '../../../common/answers.js';
import { groupBy } from '../lists.js';
import type { Dialect, Reader } from '../stores/store.js';
import { factRows } from './breakdown.js';
import type { Filter } from './filter.js';
import { bySlots, countRows, eventRows } from './selection.js';

export const PROGRESS_OF = ['scroll', 'media'] as const;

const MAX_MARKS = 20_000;

/** A subquery with the `path`, the `view_hash` and the mark, as `value`, of each of the filter's `scroll` events. */
function depthRows(dialect: Dialect, filter: Filter): string {
  const ofEvents = (part: Filter) => factRows(dialect, { ...part, kinds: ['scroll'] }, 'depth', ['path', 'view_hash']);
  const slots = bySlots(dialect, filter);
  // `pages` does not say which tracker raised a mark.
  if (!slots || filter.name !== undefined) return ofEvents(filter);
  return [
    `SELECT path, view_hash, ${dialect.each(dialect.items('depths'))} AS value
      FROM ${dialect.table('pages')} WHERE depths != '\t' AND ${slots.condition}`,
    ...slots.edges.map(ofEvents),
  ].join(' UNION ALL ');
}

/** How far down each page people got, or how much of each player's media they played. */
export async function progress(
  store: Reader,
  filter: Filter,
  of: (typeof PROGRESS_OF)[number],
  limit: number,
): Promise<Progress[]> {
  const { dialect } = store;
  const isScroll = of === 'scroll';
  const item = isScroll ? 'path' : 'name';
  const marked = isScroll
    ? depthRows(dialect, filter)
    : factRows(dialect, { ...filter, kinds: ['video_progress', 'audio_progress'] }, 'percent', ['name', 'view_hash']);
  const starts = eventRows(dialect, { ...filter, kinds: ['video_start', 'audio_start'] }, ['name', 'view_hash']);
  const views = countRows(dialect, { ...filter, kinds: [], name: undefined }, ['path', 'pageviews']);
  const [marks, totals] = await Promise.all([
    // A page may have two trackers, and a player may be started again.
    store.query<{
      item: string;
      value: string;
      reached: number;
    }>(`SELECT ${item} AS item, value, count(DISTINCT view_hash) AS reached
      FROM (${marked}) GROUP BY item, value ORDER BY reached DESC, item, value LIMIT ${MAX_MARKS}`),
    store.query<{
      item: string;
      total: number;
    }>(`SELECT ${item} AS item, ${isScroll ? 'sum(pageviews)' : 'count(DISTINCT view_hash)'} AS total
      FROM (${isScroll ? views : starts}) GROUP BY item ORDER BY total DESC, item LIMIT ${MAX_MARKS}`),
  ]);
  const marksByItem = groupBy(
    marks.filter(({ value }) => Number(value) > 0 && Number(value) <= 100),
    (row) => row.item,
  );
  const totalByItem = new Map(totals.map((row) => [row.item, row.total]));
  // A page with no mark may have no tracker, where a player with none was started and soon stopped.
  const names = new Set([...marksByItem.keys(), ...(isScroll ? [] : totalByItem.keys())]);
  return [...names]
    .map((name) => {
      const own = (marksByItem.get(name) ?? []).map(({ value, reached }) => ({ mark: Number(value), reached }));
      const total = Math.max(totalByItem.get(name) ?? 0, ...own.map(({ reached }) => reached));
      return { name, total, marks: own.sort((one, other) => one.mark - other.mark) };
    })
    .sort((one, other) => other.total - one.total || one.name.localeCompare(other.name))
    .slice(0, limit);
}
