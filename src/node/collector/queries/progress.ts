import type { Progress } from '../../../common/answers.js';
import { groupBy } from '../lists.js';
import type { Reader } from '../stores/store.js';
import { factRows } from './breakdown.js';
import type { Filter } from './filter.js';
import { countRows, eventRows } from './selection.js';

export const PROGRESS_OF = ['scroll', 'media'] as const;

const MAX_MARKS = 20_000;

/** How far down each page people got, or how much of each player's media they played. */
export async function progress(
  store: Reader,
  filter: Filter,
  of: (typeof PROGRESS_OF)[number],
  limit: number,
): Promise<Progress[]> {
  const { dialect } = store;
  const isScroll = of === 'scroll';
  const [item, fact] = isScroll ? ['path', 'depth'] : ['name', 'percent'];
  const marked = factRows(
    dialect,
    { ...filter, kinds: isScroll ? ['scroll'] : ['video_progress', 'audio_progress'] },
    fact,
    [item, 'view_hash'],
  );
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
