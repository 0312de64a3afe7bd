import type { Fill } from '../fills/fill.js';
import type { Tally } from '../fills/tally.js';
import { keyOf } from '../form-step.js';
import { groupBy } from '../lists.js';
import { eventCondition, type Filter, literal, selecting, visitsFromOrigin, widened } from '../queries/filter.js';
import { isOfForm } from '../queries/form-rows.js';
import { hash } from '../row.js';
import type { Store } from '../stores/store.js';

/** What a row of the answer counts. */
const [PATTERN, TO_CONVERT, STAY, HESITATION] = [0, 1, 2, 3];

/** The kept fills that the filter takes, by the rules of `FillReader`. */
function matchingFills({ dialect }: Store, filter: Filter): string {
  const { from, to, name = '', bots } = filter;
  const conditions = [`name = ${literal(dialect, name)}`, `time >= ${from}`, `time < ${to}`];
  if (bots !== true) conditions.push('bot = 0');
  const fromOrigin = visitsFromOrigin(dialect, { ...filter, bots: true });
  if (fromOrigin) conditions.push(`visit_hash IN (${fromOrigin})`);
  const fills = `SELECT * FROM track_fills WHERE ${conditions.join(' AND ')}`;
  const selected = eventCondition(dialect, selecting(filter));
  if (selected === eventCondition(dialect, { bots: true })) return fills;
  // Only the keys go through the join, which then builds its table from the fills and not from their many events.
  const keys = `SELECT fills.rowid FROM track_fills AS fills JOIN (SELECT visit_hash, turn FROM track_events
      WHERE ${eventCondition(dialect, { ...widened(filter), bots: true })} AND ${isOfForm(dialect, name)} AND ${selected}
    ) AS events ON events.visit_hash = fills.visit_hash AND turn >= first AND turn <= last
    WHERE ${conditions.slice(0, 3).join(' AND ')}`;
  return `${fills} AND rowid IN (${keys})`;
}

/** Adds the kept fills of the filter's form. The filter's time must lie within their span. */
export async function tallyKept(store: Store, filter: Filter, tally: Tally): Promise<void> {
  const spans = (what: number, list: string) => `SELECT ${what}, field, span, count(*)
    FROM (SELECT unnest(fields) AS field, unnest(${list}) AS span FROM fills) WHERE span >= 0 GROUP BY ALL`;
  const pieces = await store.kept?.numbers(`WITH fills AS MATERIALIZED (
      SELECT pattern, agent, ms_to_convert, fields, stays, hesitations FROM (${matchingFills(store, filter)}))
    SELECT COLUMNS(*)::DOUBLE FROM (SELECT ${PATTERN} AS what, pattern, agent, count(*) AS total FROM fills GROUP BY ALL
      UNION ALL SELECT ${TO_CONVERT}, 0, ms_to_convert, count(*) FROM fills WHERE ms_to_convert >= 0 GROUP BY ALL
      UNION ALL ${spans(STAY, 'stays')} UNION ALL ${spans(HESITATION, 'hesitations')})`);
  function forEach(wanted: number, take: (id: number, value: number, times: number) => void): void {
    for (const piece of pieces ?? []) {
      for (let at = 0; at < piece.length; at += 4) {
        if (piece[at] === wanted) take(piece[at + 1] as number, piece[at + 2] as number, piece[at + 3] as number);
      }
    }
  }

  const counts: { id: number; agent: number; times: number }[] = [];
  forEach(PATTERN, (id, agent, times) => counts.push({ id, agent, times }));
  const byPattern = groupBy(counts, ({ id }) => String(id));
  if (!byPattern.size) return;
  for await (const patterns of store.stream<{ id: number; json: string }>(`SELECT id, json FROM track_patterns
    WHERE id IN (SELECT unnest(string_split('${[...byPattern.keys()]}', ','))::BIGINT)`)) {
    for (const { id, json } of patterns) {
      const byAgent = new Map(byPattern.get(String(id))?.map(({ agent, times }) => [agent, times]));
      tally.add(JSON.parse(json) as Fill, true, byAgent);
    }
  }

  const fields = new Map([...tally.fields.values()].map((field) => [hash(keyOf(field)), field]));
  forEach(TO_CONVERT, (_, ms, times) => tally.timesToConvert.add(ms, times));
  forEach(STAY, (id, ms, times) => fields.get(id)?.stays.add(ms, times));
  forEach(HESITATION, (id, ms, times) => fields.get(id)?.hesitations.add(ms, times));
}
