import type { Goal, Outcome } from '../../../common/answers.js';
import { groupBy } from '../lists.js';
import type { Dialect, Reader } from '../stores/store.js';
import { AMOUNT_SCALE } from '../visits/tables.js';
import { escaped, type Filter, lists } from './filter.js';
import { chooseVisits, timeCondition } from './selection.js';

const MAX_COLONS = 2;
const MAX_GOALS_READ = 20_000;

/** One way to read a goal or a step: the events of a kind, with this name or any. */
export interface Reading {
  kind: string;
  name?: string;
}

/** A goal is `KIND:NAME` or `KIND`. A name may hold colons, and so may a site's own kind, as in `cart:add`. */
export function readingsOf(goal: string): Reading[] {
  const colons = [...goal.matchAll(/:/g)].slice(0, MAX_COLONS).map(({ index }) => index);
  return [...colons.map((at) => ({ kind: goal.slice(0, at), name: goal.slice(at + 1) })), { kind: goal }];
}

const patternOf = (goal: string) =>
  `(?:${readingsOf(goal)
    .map(({ kind, name }) => `${escaped(kind)}\\n${name === undefined ? '[^\\t]*' : escaped(name)}`)
    .join('|')})`;

/** SQL that is 1 in the row of a visit that met the goal. */
export const metGoal = (dialect: Dialect, goal?: string): string =>
  goal === undefined ? '0' : `if(${lists(dialect, 'goals', patternOf(goal))}, 1, 0)`;

/** A subquery of the goal's sales in the filter's time. A transaction counts once, in the visit that first sent it. */
export function salesRows(dialect: Dialect, filter: Filter, goal: string): string {
  const source = `FROM ${dialect.table('sales')} WHERE ${dialect.matches('goal', `^${patternOf(goal)}$`)}`;
  const columns = ['visit_key', 'currency', 'amount', 'unreadable'];
  // The key breaks a tie the same way in every store. A copy that has a value goes before one that has none.
  const firsts = columns.map((column) => `argMin(${column}, (unreadable, time, visit_key)) AS first_${column}`);
  // Few transactions are sent twice, and only those need the slower search for the first copy.
  const repeated = `(SELECT transaction_id ${source} AND transaction_id != '' GROUP BY transaction_id HAVING count(*) > 1)`;
  return `(SELECT ${columns.join()} ${source} AND transaction_id NOT IN ${repeated} AND ${timeCondition(filter)}
    UNION ALL SELECT ${columns.map((column) => `first_${column} AS ${column}`)}
    FROM (SELECT ${firsts.join()}, min(time) AS first_time ${source} AND transaction_id IN ${repeated} GROUP BY transaction_id)
    WHERE ${timeCondition(filter, 'first_time')})`;
}

export type Sums = { currency: string; sum: number; left_out: number; sales: number };
export const sumsOf = ({ double }: Dialect): string =>
  `currency, sum(${double('amount')}) AS sum, sum(unreadable) AS left_out, count(*) AS sales`;

export function outcomeOf(converted: number, sums: Sums[] = []): Outcome {
  const leftOut = sums.reduce((total, each) => total + each.left_out, 0);
  const readable = sums
    .filter((each) => each.sales > each.left_out)
    .sort((one, other) => other.sum - one.sum || one.currency.localeCompare(other.currency));
  const revenue = Object.fromEntries(readable.map(({ currency, sum }) => [currency, sum / AMOUNT_SCALE]));
  return { converted, revenue, ...(leftOut > 0 && { revenueLeftOut: leftOut }) };
}

/** What could be a goal. The most frequent name of each kind comes first, so the list shows which kinds a site sends. */
export async function goals(store: Reader, filter: Filter, limit: number): Promise<Goal[]> {
  const { dialect } = store;
  // Most visits have one of a few lists.
  const rows = await store.query<{ item: string; total: number }>(`SELECT item, sum(visits) AS total
    FROM (SELECT ${dialect.each(dialect.items('goals'))} AS item, visits
      FROM (SELECT goals, count(*) AS visits FROM ${dialect.table('visits')} WHERE ${chooseVisits(dialect, filter).any} GROUP BY goals))
    GROUP BY item ORDER BY total DESC, item LIMIT ${MAX_GOALS_READ}`);
  const all = rows.map(({ item, total }) => {
    const [kind = '', name = ''] = item.split('\n');
    return { kind, name, total };
  });
  const firsts = [...groupBy(all, ({ kind }) => kind).values()].flatMap((named) => named.slice(0, 1));
  return [...new Set([...firsts, ...all])].slice(0, limit);
}
