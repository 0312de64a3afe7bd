import type { Answers } from '../../../common/answers.js';
import { CONVERSION } from '../../../common/fills/form-event.js';
import type { Dialect, Reader } from '../stores/store.js';
import { and, botCondition, type Filter, inRange, levelOf, literal, without } from './filter.js';
import { conditionsOf, type Goal, type Reading } from './goals.js';
import { countRows, eventRows, visitRows } from './rows.js';

export const MAX_STEPS = 16;

const mayBeSame = (one: Reading, other: Reading) =>
  one.kind === other.kind && (one.name ?? other.name) === (other.name ?? one.name);

/** SQL for the `group_key` and `sequence` of each event that is this step. */
function eventsOf(dialect: Dialect, filter: Filter, step: Goal): string {
  const { from, to, bots } = filter;
  const [first] = step;
  if (first?.kind !== CONVERSION) {
    const rows = (reading: Reading) =>
      eventRows(dialect, { from, to, bots, conditions: conditionsOf(reading) }, ['group_key', 'turn']);
    return step.map((each) => `SELECT group_key, turn AS sequence FROM (${rows(each)})`).join(' UNION ALL ');
  }
  // The events would also give conversions that were withdrawn, such as that of a checkout's first page.
  return `SELECT group_key, conversion_sequence AS sequence FROM ${dialect.table('fills')} WHERE ${and(
    'converted = 1',
    inRange(filter),
    botCondition(filter),
    first.name !== undefined && `form = ${literal(dialect, first.name)}`,
  )}`;
}

/** The filter takes a visit whole, by any of its pages, even one outside the range. */
function isChosen(dialect: Dialect, filter: Filter): string {
  const { from, to, conditions } = without(filter, 'kind', 'name');
  const ofVisit = conditions.filter((condition) => levelOf(condition) === 'visit');
  const others = conditions.filter((condition) => !ofVisit.includes(condition));
  const among = (rows: string) => `group_key IN (SELECT group_key FROM (${rows}))`;
  return and(
    'group_key > 0',
    ofVisit.length > 0 && among(visitRows(dialect, { from, to, bots: true, conditions: ofVisit }, [], ['group_key'])),
    others.length > 0 && among(countRows(dialect, { bots: true, conditions: others }, ['group_key'])),
  );
}

/** For each step, the visits that took it after all those before it. Other events may come between. */
export async function steps(store: Reader, filter: Filter, asked: [string, Goal][]): Promise<Answers['steps']> {
  const { dialect } = store;
  const goals = asked.map(([, goal]) => goal);
  /** For each step, the visits that took it in order, and when they first did. */
  const reached: string[] = [];
  const refer = (index: number) => (dialect.namesSubqueries ? `step_${index}` : `(${reached[index]})`);
  for (const [index, step] of goals.entries()) {
    // One event must not count as two steps. Different events may share a sequence number, if a batch ended between
    // them.
    const maySame = goals
      .slice(0, index)
      .flat()
      .some((one) => step.some((other) => mayBeSame(one, other)));
    const source = index
      ? `${dialect.join} (SELECT group_key, reached AS earlier FROM ${refer(index - 1)}) AS so_far USING (group_key)
        WHERE sequence ${maySame ? '>' : '>='} earlier`
      : `WHERE ${isChosen(dialect, filter)}`;
    reached.push(
      `SELECT group_key, min(sequence) AS reached FROM (${eventsOf(dialect, filter, step)}) AS taken ${source} GROUP BY group_key`,
    );
  }

  const named = reached.map((sql, index) => `${refer(index)} AS MATERIALIZED (${sql})`);
  const counts = reached.map((_, index) => `SELECT ${index} AS step, count(*) AS total FROM ${refer(index)}`);
  const sql = `${dialect.namesSubqueries ? `WITH ${named.join()} ` : ''}${counts.join(' UNION ALL ')}`;
  const rows = await store.query<{ step: number; total: number }>(sql);
  return asked.map(([step], index) => ({ step, visits: rows.find((row) => row.step === index)?.total ?? 0 }));
}
