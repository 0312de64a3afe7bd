import type { Progress } from '../../../common/answers.js';
import { groupBy } from '../../../common/lists.js';
import type { Reader } from '../stores/store.js';
import { factValue, type Filter, is, narrowed, without } from './filter.js';
import { countRows, eventRows } from './rows.js';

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
  const item = isScroll ? 'path' : 'name';
  const anyKind = without(filter, 'kind');
  const ofMedia = (action: string, columns: string[]) =>
    eventRows(dialect, narrowed(anyKind, is('kind', `video_${action}`, `audio_${action}`)), [
      'name',
      'view_hash',
      ...columns,
    ]);
  const marked = isScroll
    ? `SELECT path, view_hash, ${dialect.each(dialect.items('depths'))} AS value
        FROM (${countRows(dialect, anyKind, ['path', 'view_hash', 'depths'])}) WHERE depths != '\t'`
    : `SELECT name, view_hash, ${factValue(dialect, 'percent')} AS value FROM (${ofMedia('progress', ['record'])})`;
  const starts = ofMedia('start', []);
  const views = countRows(dialect, without(anyKind, 'name'), ['path', 'pageviews']);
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
