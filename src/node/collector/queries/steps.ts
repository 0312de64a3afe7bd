import type { Answers } from '../../../common/answers.js';
import { CONVERSION } from '../fills/form-event.js';
import type { Dialect, Reader } from '../stores/store.js';
import { all, type Filter, literal } from './filter.js';
import { type Reading, readingsOf } from './goals.js';
import { chooseVisits, matching, overlaps, timeCondition } from './selection.js';

export const MAX_STEPS = 16;

const overlap = (one: Reading, other: Reading) =>
  one.kind === other.kind && (one.name ?? other.name) === (other.name ?? one.name);

/** SQL for the `visit_key` and `sequence` of each event that is this step. */
function eventsOf(dialect: Dialect, { from, to, bots }: Filter, readings: Reading[]): string {
  const [first] = readings;
  if (first?.kind !== CONVERSION) {
    const source = ({ kind, name }: Reading) => matching(dialect, { from, to, bots, kinds: [kind], name });
    return readings
      .map((each) => `SELECT visit_hash AS visit_key, turn AS sequence ${source(each)} AND visit_hash > 0`)
      .join(' UNION ALL ');
  }
  // The events would also give conversions that were withdrawn, such as that of a checkout's first page.
  return `SELECT visit_key, conversion_sequence AS sequence FROM ${dialect.table('fills')} WHERE ${all(
    'visit_key > 0 AND converted = 1',
    timeCondition({ from, to }),
    !bots && 'bot = 0',
    first.name !== undefined && `form = ${literal(dialect, first.name)}`,
  )}`;
}

/** For each step, the visits that took it after all those before it. Other events may come between. */
export async function steps(store: Reader, filter: Filter, asked: string[]): Promise<Answers['steps']> {
  const { dialect } = store;
  const readings = asked.map(readingsOf);
  // The filter takes a visit whole, by any of its pages, even one outside the range.
  const [chosen, unfiltered] = [{ ...filter, from: undefined, to: undefined, kinds: [], name: undefined }, {}].map(
    (each) => chooseVisits(dialect, { ...each, bots: true }).any,
  );
  const isChosen =
    chosen !== unfiltered &&
    `visit_key IN (SELECT visit_key FROM ${dialect.table('visits')} WHERE ${all(overlaps(filter), chosen)})`;
  /** For each step, the visits that took it in order, and when they first did. */
  const reached: string[] = [];
  const refer = (index: number) => (dialect.namesSubqueries ? `step_${index}` : `(${reached[index]})`);
  for (const [index, step] of readings.entries()) {
    // One event must not count as two steps. Different events may share a sequence number, if a batch ended between
    // them.
    const maySame = readings
      .slice(0, index)
      .flat()
      .some((one) => step.some((other) => overlap(one, other)));
    const source = index
      ? `${dialect.join} (SELECT visit_key, reached AS earlier FROM ${refer(index - 1)}) AS so_far USING (visit_key)
        WHERE sequence ${maySame ? '>' : '>='} earlier`
      : `WHERE ${all(isChosen)}`;
    reached.push(
      `SELECT visit_key, min(sequence) AS reached FROM (${eventsOf(dialect, filter, step)}) AS taken ${source} GROUP BY visit_key`,
    );
  }

  const named = reached.map((sql, index) => `${refer(index)} AS MATERIALIZED (${sql})`);
  const counts = reached.map((_, index) => `SELECT ${index} AS step, count(*) AS total FROM ${refer(index)}`);
  const sql = `${dialect.namesSubqueries ? `WITH ${named.join()} ` : ''}${counts.join(' UNION ALL ')}`;
  const rows = await store.query<{ step: number; total: number }>(sql);
  return asked.map((step, index) => ({ step, visits: rows.find((row) => row.step === index)?.total ?? 0 }));
}
