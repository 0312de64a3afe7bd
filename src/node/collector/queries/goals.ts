// What a goal leads to: the visits that converted, and the orders with their money.

import { HOUR_MS } from '../../../common/zone.js';
import type { Dialect } from '../stores/store.js';
import { SALE_KINDS } from '../visits/sales.js';
import { WORTH } from '../visits/tables.js';
import { and, botCondition, type Condition, conditionSql, type Filter, inRange, is, or, type Value } from './filter.js';
import { countRows } from './rows.js';

/** One way to read a goal or a step: the events of a kind, with this name or any, or the views of a path. */
export interface Reading {
  kind: string;
  name?: string;
  path?: Value[];
}

/** An event meets a goal if it fits any of the readings. */
export type Goal = Reading[];

export const conditionsOf = ({ kind, name, path }: Reading): Condition[] => [
  is('kind', kind),
  ...(name === undefined ? [] : [is('name', name)]),
  ...(path ? [{ name: 'path', values: path }] : []),
];

/** For a row of `sales`. */
const meets = (dialect: Dialect, goal: Goal) =>
  or(goal.map((reading) => and(...conditionsOf(reading).map((condition) => conditionSql(dialect, condition)))));

const inQuestion = (dialect: Dialect, filter: Filter, goal: Goal) =>
  and(inRange(filter), or([meets(dialect, goal), `kind = 'refund'`]));

/** For each reading, SQL for the `visit_key` and `met_at` of the goal's events that `sales` does not judge. A sale's kind has none. */
function plainEvents(dialect: Dialect, { from, to, bots }: Filter, goal: Goal): string[] {
  if (SALE_KINDS.includes(goal[0]?.kind ?? '')) return [];
  // In a page view that named a transaction, only `sales` can tell whether the goal was met anew.
  const isPlain = `view_hash NOT IN (SELECT view_hash FROM ${dialect.table('sales')} WHERE order_key > 0 AND ${meets(dialect, goal)})`;
  return goal.map((reading) => {
    const { path } = reading;
    const filter = { from, to, bots, conditions: path ? [{ name: 'path', values: path }] : conditionsOf(reading) };
    const rows = countRows(dialect, filter, ['visit_key', 'view_hash', 'pageviews', path ? 'viewed_at' : 'time']);
    return `SELECT visit_key, ${path ? 'viewed_at' : 'time'} AS met_at FROM (${rows}) WHERE ${and(path && 'pageviews > 0', isPlain)}`;
  });
}

/** A condition that is true of every visit with an outcome, and of few others. It spares looking at the rest. */
export function mayHaveOutcome(dialect: Dialect, filter: Filter, goal: Goal): string {
  const sold = `SELECT visit_key FROM ${dialect.table('sales')} WHERE ${inQuestion(dialect, filter, goal)}`;
  return `visit_key IN (${[sold, ...plainEvents(dialect, filter, goal).map((rows) => `SELECT visit_key FROM (${rows})`)].join(' UNION ALL ')})`;
}

/** What an event with an order's key is to the goal. The first copy with the least role speaks for the order. */
const ROLE = { goal: 0, otherGoal: 1, refund: 2 };

/** A row for each order that was placed in the range, however often it was sent, with all that was refunded of it. */
function orders(dialect: Dialect, filter: Filter, goal: Goal): string {
  const sales = `FROM ${dialect.table('sales')} WHERE ${and(botCondition(filter))}`;
  const role = `if(${meets(dialect, goal)}, ${ROLE.goal}, if(kind = 'refund', ${ROLE.refund}, ${ROLE.otherGoal}))`;
  const ofRefund = (value: string, otherwise: string) => `if(role = ${ROLE.refund}, ${value}, ${otherwise})`;
  // A server often reports an order a moment before the thank-you page does, which knows the visit.
  const rank = `time + if(visit_key < 0, ${HOUR_MS}, 0)`;
  const first = (value: string) => `argMin(${value}, (role, ${rank}, visit_key))`;
  const valued = (value: string) => `argMin(${value}, (role, worth, ${rank}, visit_key))`;
  const [sum, max] = [(value: string) => `sum(${value})`, (value: string) => `max(${value})`];
  /** Each column of an order: what one event has for it, and how that comes from several. */
  const columns: Record<string, [string, (value: string) => string]> = {
    its_role: ['role', first],
    its_visit_key: ['visit_key', first],
    its_time: ['time', first],
    its_worth: ['worth', valued],
    its_currency: ['currency', valued],
    its_amount: ['amount', valued],
    refund_sum: [dialect.double(ofRefund('greatest(amount, -amount)', '0')), sum],
    refunded_in: [ofRefund('currency', `''`), max],
    is_all_refunded: [ofRefund(`if(worth >= ${WORTH.notGiven}, 1, 0)`, '0'), max],
    unread_refunds: [dialect.double(ofRefund(`if(worth = ${WORTH.unreadable}, 1, 0)`, '0')), sum],
  };
  const cells = (areMerged: boolean) =>
    Object.entries(columns).map(([name, [value, merge]]) => `${areMerged ? merge(value) : value} AS ${name}`);
  const events = (condition: string) =>
    `SELECT order_key, site, ${role} AS role, visit_key, time, worth, currency, amount ${sales} AND ${condition}`;

  // Few orders have more than one event, and merging is slow.
  const repeated = `(SELECT order_key ${sales} AND order_key > 0 GROUP BY order_key HAVING count(*) > 1)`;
  const single = `SELECT ${cells(false)} FROM (${events(and(inQuestion(dialect, filter, goal), `order_key NOT IN ${repeated}`))})`;
  // An event with no address belongs to the first site that has its transaction.
  const homes = `SELECT order_key, argMin(site, (time, site)) AS home ${sales} AND site != ''
    AND order_key IN (SELECT order_key ${sales} AND site = '') GROUP BY order_key`;
  const merged = `SELECT ${cells(true)} FROM (${events(`order_key IN ${repeated}`)}) AS sent
    ${dialect.leftJoin} (${homes}) AS homes USING (order_key) GROUP BY order_key, if(site = '', coalesce(home, ''), site)`;
  // A refund of an order that was never tracked has only its own day and visit to go to.
  const roles = goal[0]?.kind === 'purchase' ? [ROLE.goal, ROLE.refund] : [ROLE.goal];
  return `SELECT * FROM (${single} UNION ALL ${merged}) WHERE its_role IN (${roles}) AND ${inRange(filter, 'its_time')}`;
}

/** A row for each visit that converted in the range, at the first time that it did, and one for each order. */
export function outcomeRows(dialect: Dialect, filter: Filter, goal: Goal): string {
  const placed = orders(dialect, filter, goal);
  const isOrder = `its_role = ${ROLE.goal}`;
  const ofOrder = {
    converted: '0',
    worth: `if(${isOrder}, its_worth, ${WORTH.noSale})`,
    amount: `if(${isOrder}, its_amount, 0)`,
    refunded: `if(${isOrder} AND is_all_refunded = 1, greatest(${dialect.double('its_amount')}, refund_sum), refund_sum)`,
    // Nobody knows what the whole of an order without a value is.
    left_out: `unread_refunds + if(${isOrder}, if(its_worth = ${WORTH.unreadable}, 1, 0), is_all_refunded)`,
  };
  const ofConversion = { converted: '1', worth: `${WORTH.noSale}`, amount: '0', refunded: '0', left_out: '0' };
  const cells = (numbers: Record<string, string>, currency: string, refundCurrency: string) => [
    ...Object.entries(numbers).map(([name, value]) => `${dialect.asColumn(dialect.double(value))} AS ${name}`),
    `${dialect.asColumn(currency)} AS currency, ${dialect.asColumn(refundCurrency)} AS refund_currency`,
  ];
  const met = [
    `SELECT its_visit_key AS visit_key, its_time AS met_at FROM (${placed}) WHERE ${isOrder}`,
    ...plainEvents(dialect, filter, goal),
  ];
  return `SELECT its_visit_key AS visit_key, its_time AS moment,
      ${cells(ofOrder, 'its_currency', `if(refunded_in = '', its_currency, refunded_in)`)} FROM (${placed})
    UNION ALL SELECT visit_key, min(met_at) AS moment, ${cells(ofConversion, `''`, `''`)}
      FROM (${met.join(' UNION ALL ')}) WHERE visit_key > 0 GROUP BY visit_key`;
}

/** A row for each time that the goal was met in the range, with what it was worth. An order is there once. */
export function goalEvents(dialect: Dialect, filter: Filter, goal: Goal): string {
  const [number, noText] = [(value: number) => dialect.asColumn(dialect.integer(`${value}`)), dialect.asColumn(`''`)];
  return [
    `SELECT its_visit_key AS visit_key, its_time AS met_at, its_worth AS worth, its_currency AS currency, its_amount AS amount
      FROM (${orders(dialect, filter, goal)}) WHERE its_role = ${ROLE.goal}`,
    ...plainEvents(dialect, filter, goal).map(
      (rows) =>
        `SELECT visit_key, met_at, ${number(WORTH.noSale)} AS worth, ${noText} AS currency, ${number(0)} AS amount FROM (${rows})`,
    ),
  ].join(' UNION ALL ');
}
