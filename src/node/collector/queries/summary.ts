import type { Slot, Summary } from '../../../common/answers.js';
import type { Reader } from '../stores/store.js';
import { SLOT_MS } from '../visits/tables.js';
import type { Filter } from './filter.js';
import { metGoal, outcomeOf, salesRows, type Sums, sumsOf } from './goals.js';
import { chooseVisits, countRows, eventRows } from './selection.js';

const COUNTS = ['events', 'pageviews', 'impressions', 'clicks'] as const;

export async function summary(store: Reader, filter: Filter, goal?: string): Promise<Summary> {
  const { dialect } = store;
  const chosen = chooseVisits(dialect, filter);
  const visits = `FROM ${dialect.table('visits')} WHERE`;
  const { ofVisit, data } = filter;
  const takesAllVisits = !Object.keys(ofVisit ?? {}).length && !data?.length;
  // Most visitors are known from their visits' rows, which are fewer.
  const visitors =
    chosen.whole && takesAllVisits
      ? `SELECT visitor ${visits} ${chosen.whole} UNION ALL SELECT visitor FROM ${chosen.partRows(['visitor'])}`
      : countRows(dialect, filter, ['visitor']);
  const [byBot, [ofVisits], [people], sums, any] = await Promise.all([
    store.query<Record<string, number>>(`SELECT bot, ${COUNTS.map((name) => `sum(${name}) AS all_${name}`)}
      FROM (${countRows(dialect, { ...filter, bots: true }, ['bot', ...COUNTS])}) GROUP BY bot`),
    store.query<Record<string, number | null>>(`SELECT count(*) AS total, sum(bounced) AS all_bounced,
      ${dialect.median('ms', 'ms >= 0')} AS median_ms, sum(${metGoal(dialect, goal)}) AS met ${visits} visit_key > 0 AND ${chosen.any}`),
    // Hashes group in a fraction of the time and memory of texts.
    store.query<{ total: number }>(
      `SELECT count(DISTINCT ${dialect.hash('visitor')}) AS total FROM (${visitors}) WHERE visitor != ''`,
    ),
    goal === undefined
      ? []
      : store.query<Sums>(`SELECT ${sumsOf(dialect)} FROM ${salesRows(dialect, filter, goal)}
          WHERE visit_key IN (SELECT visit_key ${visits} ${chosen.any} AND ${metGoal(dialect, goal)} = 1) GROUP BY currency`),
    store.query('SELECT received FROM track_events LIMIT 1'),
  ]);
  const counted = byBot.filter(({ bot }) => filter.bots || !bot);
  const total = (name: string) => counted.reduce((sum, row) => sum + (row[`all_${name}`] ?? 0), 0);
  // Over no rows, one store gives null and the other may give no row.
  return {
    events: total('events'),
    pageviews: total('pageviews'),
    impressions: total('impressions'),
    clicks: total('clicks'),
    visitors: people?.total ?? 0,
    visits: ofVisits?.total ?? 0,
    bounced: ofVisits?.all_bounced ?? 0,
    medianVisitMs: ofVisits?.median_ms ?? null,
    bots: byBot.find(({ bot }) => bot)?.all_events ?? 0,
    empty: !any.length,
    ...(goal !== undefined && outcomeOf(ofVisits?.met ?? 0, sums)),
  };
}

/** Counts events in slots of `step` milliseconds from the epoch. Empty slots are left out. */
export function timeline(store: Reader, filter: Filter, step: number): Promise<Slot[]> {
  const rows = (step % SLOT_MS ? eventRows : countRows)(store.dialect, filter, ['slot', 'events']);
  return store.query(
    `SELECT slot - slot % ${step} AS start, sum(events) AS total FROM (${rows}) GROUP BY start ORDER BY start`,
  );
}
