import { CONVERSION } from '../form-step.js';
import { whileKept } from '../kept/with-kept.js';
import type { Dialect, Store } from '../stores/store.js';
import { standingConversions } from './conversions.js';
import { eventCondition, type Filter, selecting, visitsFromOrigin, widened } from './filter.js';

export const MAX_STEPS = 16;
const MAX_COLONS = 2;

/** One way to read a step: the events of a kind, with this name or any. */
interface Reading {
  kind: string;
  name?: string;
}

/** A step is `KIND:NAME` or `KIND`. A name may hold colons, and so may a site's own kind, as in `cart:add`. */
function readingsOf(step: string): Reading[] {
  const colons = [...step.matchAll(/:/g)].slice(0, MAX_COLONS).map(({ index }) => index);
  return [...colons.map((at) => ({ kind: step.slice(0, at), name: step.slice(at + 1) })), { kind: step }];
}

const overlap = (one: Reading, other: Reading) =>
  one.kind === other.kind && (one.name ?? other.name) === (other.name ?? one.name);

/** SQL for the `visit_hash` and `turn` of each event that is this step. */
async function eventsOf(store: Store, { from, to, bots }: Filter, readings: Reading[]): Promise<string> {
  const { dialect } = store;
  const [first] = readings;
  if (first?.kind === CONVERSION) return standingConversions(store, { from, to, bots }, first.name);
  const selects = readings.map(
    ({ kind, name }) => `SELECT visit_hash, turn FROM ${dialect.events}
      WHERE ${eventCondition(dialect, { from, to, bots, kinds: [kind], name })} AND visit_hash > 0`,
  );
  return selects.join(' UNION ALL ');
}

/** The filter takes a visit whole: by its first page's source and campaign, and by any of its page views for the rest. */
function visitCondition(dialect: Dialect, filter: Filter): string {
  const selected = eventCondition(dialect, selecting(filter));
  const viewing = `SELECT visit_hash FROM ${dialect.events}
    WHERE ${eventCondition(dialect, { ...widened(filter), bots: true })} AND leads_view = 1 AND ${selected}`;
  const lists = [visitsFromOrigin(dialect, filter), selected !== eventCondition(dialect, { bots: true }) && viewing];
  return ['1 = 1', ...lists.flatMap((list) => (list ? `visit_hash IN (${list})` : []))].join(' AND ');
}

async function countSteps(store: Store, filter: Filter, asked: string[]) {
  const { dialect } = store;
  const readings = asked.map(readingsOf);
  /** For each step, the visits that took it in order, and when they first did. */
  const reached: string[] = [];
  const refer = (index: number) => (dialect.namesSubqueries ? `step_${index}` : `(${reached[index]})`);
  for (const [index, step] of readings.entries()) {
    const events = await eventsOf(store, filter, step);
    // One event is not two steps. Different ones may share a turn, when a batch ended within their millisecond.
    const maySame = readings
      .slice(0, index)
      .flat()
      .some((one) => step.some((other) => overlap(one, other)));
    const earlier = () => `SELECT visit_hash, reached AS earlier FROM ${refer(index - 1)}`;
    const source = index
      ? `${dialect.join('INNER')} (${earlier()}) USING (visit_hash) WHERE turn ${maySame ? '>' : '>='} earlier`
      : `WHERE ${visitCondition(dialect, filter)}`;
    reached.push(`SELECT visit_hash, min(turn) AS reached FROM (${events}) ${source} GROUP BY visit_hash`);
  }

  const named = reached.map((sql, index) => `${refer(index)} AS MATERIALIZED (${sql})`);
  const counts = reached.map((_, index) => `SELECT ${index} AS step, count(*) AS total FROM ${refer(index)}`);
  const sql = `${dialect.namesSubqueries ? `WITH ${named.join()} ` : ''}${counts.join(' UNION ALL ')}`;
  const rows = await store.query<{ step: number; total: number }>(sql);
  return asked.map((step, index) => ({ step, visits: rows.find((row) => row.step === index)?.total ?? 0 }));
}

/** For each step, the visits that took it after all those before it. Other events may come between. */
export const steps = (store: Store, filter: Filter, asked: string[]) =>
  whileKept(store, () => countSteps(store, filter, asked));
