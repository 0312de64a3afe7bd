import { DAY_MS } from '../../../common/zone.js';
import { ABANDON, ERROR } from '../../../common/fills/form-event.js';
import { distinct, groupBy, sum } from '../../../common/lists.js';
import { and, type Filter, literal, without } from '../queries/filter.js';
import { eventRows } from '../queries/rows.js';
import type { Reader } from '../stores/store.js';
import { dateOf, isBeyondChance, USUAL_DAYS, type Window } from './window.js';

/** The page views in which a tracker must have reported, and those that must have followed without it. */
const LEAST_BEFORE = 30;
const LEAST_AFTER = 30;
/** When these stop, it is good news. */
const MISHAPS = [ERROR, ABANDON, 'auth_failure'];
/** Bounds the work on a site of very many pages. The busiest are the ones checked. */
const MAX_ROWS = 20_000;
const MAX_PAGES = 2000;
const MAX_PAGES_NAMED = 5;

/** One tracker on one page. */
interface Use {
  site: string;
  page: string;
  kind: string;
  name: string;
  total: number;
  last: number;
}

type Day = { site: string; page: string; day: number; views: number };

const pageKey = ({ site, page }: Pick<Use, 'site' | 'page'>) => `${site}\t${page}`;
const trackerKey = ({ site, kind, name }: Pick<Use, 'site' | 'kind' | 'name'>) => `${site}\t${kind}\t${name}`;

/** The uses that have not reported for a day, in groups to be judged as one: a whole tracker, or one of its pages. */
async function findSuspects(store: Reader, { filter, leftOut }: Window): Promise<Use[][]> {
  const uses = await store.query<Use>(`SELECT site, page, kind, name, count(*) AS total, max(time) AS last
    FROM (${eventRows(store.dialect, filter, ['site', 'page', 'kind', 'name', 'time'])}) GROUP BY site, page, kind, name
    ORDER BY total DESC, site, page, kind, name LIMIT ${MAX_ROWS}`);
  const isQuiet = ({ last }: Use) => last < filter.to - DAY_MS;
  // From a list that was cut short, nothing can be said of a tracker's other pages.
  const isWhole = uses.length < MAX_ROWS;
  if (!isWhole)
    leftOut.push(
      `Silence was looked for only in the busiest ${MAX_ROWS.toLocaleString('en')} pairs of a tracker and a page.`,
    );
  return [...groupBy(uses, trackerKey).values()]
    .flatMap((pages) => (isWhole && pages.every(isQuiet) ? [pages] : pages.filter(isQuiet).map((use) => [use])))
    .filter((group) => sum(group, ({ total }) => total) >= LEAST_BEFORE && !MISHAPS.includes(group[0]?.kind ?? ''));
}

/** Page views are counted and not events, since one person may raise a hundred. */
function judge(reported: Day[], viewed: Day[]) {
  const days = [...new Set(reported.map(({ day }) => day))];
  const [first, last] = [Math.min(...days), Math.max(...days)];
  const later = viewed.filter(({ day }) => day > last);
  const views = (list: Day[]) => sum(list, (day) => day.views);
  const before = views(viewed.filter(({ day }) => day >= first && day <= last));
  const [hits, after] = [views(reported), views(later)];
  if (days.length < USUAL_DAYS || hits < LEAST_BEFORE || after < LEAST_AFTER) return undefined;
  if (!isBeyondChance(hits, before, after)) return undefined;
  const since = dateOf(later.reduce((least, { day }) => Math.min(least, day), Infinity));
  return { since, views: after, expected: Math.round((after * hits) / before) };
}

/** The trackers that used to report and have stopped, while their pages are still viewed. */
export async function silentTrackers(store: Reader, window: Window) {
  const { dialect } = store;
  const { filter, day } = window;
  const paths = new Set<string>();
  const quiet = await findSuspects(store, window);
  const suspects = quiet.filter((group) => {
    if (paths.size + group.length > MAX_PAGES) return false;
    for (const { page } of group) paths.add(page);
    return true;
  });
  if (suspects.length < quiet.length)
    window.leftOut.push(
      `${quiet.length - suspects.length} quiet trackers were not judged, since they are on too many pages.`,
    );
  if (!suspects.length) return [];

  const among = (column: 'page' | 'kind' | 'name') =>
    `${column} IN (${distinct(suspects.flat().map((use) => literal(dialect, use[column])))})`;
  const viewsBy = <Row>(columns: string[], chosen: Filter) =>
    store.query<Row>(`SELECT ${columns}, ${day} AS day, count(DISTINCT view_hash) AS views
      FROM (${eventRows(dialect, chosen, [...columns, 'time', 'view_hash'])}) GROUP BY ${columns}, day`);
  const [reported, viewed] = await Promise.all([
    viewsBy<Day & Use>(['site', 'page', 'kind', 'name'], {
      ...filter,
      where: and(among('page'), among('kind'), among('name')),
    }),
    viewsBy<Day>(['site', 'page'], { ...without(filter, 'kind', 'name'), where: among('page') }),
  ]);
  const useKey = (use: Use) => `${trackerKey(use)}\t${use.page}`;
  const [reportedBy, viewedBy] = [groupBy(reported, useKey), groupBy(viewed, pageKey)];

  return suspects.flatMap((group) => {
    const verdict = judge(
      group.flatMap((use) => reportedBy.get(useKey(use)) ?? []),
      group.flatMap((use) => viewedBy.get(pageKey(use)) ?? []),
    );
    const { site, kind, name } = group[0] as Use;
    const pages = group.slice(0, MAX_PAGES_NAMED).map(({ page }) => page);
    return verdict
      ? [{ site, kind, name, pages, morePages: group.length - pages.length || undefined, ...verdict }]
      : [];
  });
}
