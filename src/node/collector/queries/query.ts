// The one query. It makes a plain aggregate for each sort of row that the measures count, and merges the aggregates by
// their dimensions. `measures.ts` and `groupings.ts` say what a name means, and `rows.ts` selects the rows.

import type { Figures, MeasureName, Money, QueryAnswer } from '../../../common/answers.js';
import { dimensionNamed } from '../../../common/dimensions.js';
import { distinct } from '../../../common/lists.js';
import type { Dialect, Reader } from '../stores/store.js';
import { AMOUNT_SCALE } from '../visits/tables.js';
import type { Filter } from './filter.js';
import { type Goal, mayHaveOutcome, outcomeRows } from './goals.js';
import type { Grouping } from './groupings.js';
import { LEFT_OUT, type Measure, MEASURES, type Sort } from './measures.js';
import { countRows, visitRows } from './rows.js';

export interface Question<Name extends MeasureName = MeasureName> {
  measures: Name[];
  filter: Filter;
  by?: Grouping[];
  /** The measures of outcomes need one. */
  goal?: Goal;
  /** Leaves out the sales that came with no visit. */
  needsVisit?: boolean;
  /** Names of its measures and dimensions. Ties go by time, then by the first measure, largest first. */
  order?: { name: string; isDescending: boolean }[];
  limit?: number;
}

type Asked = Measure & { name: string; alias: string };

const isTime = ({ of }: Grouping) => of === 'time';

/** SQL for the rows of one sort, with these columns, the value of each dimension but time, and a `moment` for that. */
function rowsOf(dialect: Dialect, sort: Sort, question: Question, columns: string[]): string {
  const { filter, by: all = [], goal = [], needsVisit } = question;
  const by = all.filter((grouping) => !isTime(grouping));
  const aliases = by.map(({ alias }) => alias);
  const isOverTime = all.some(isTime);

  if (sort === 'visits') {
    // Over time a visit counts once: where it began, or where the range does.
    const moment = `greatest(began, ${dialect.integer(String(filter.from ?? 0))}) AS moment`;
    const rows = visitRows(dialect, filter, by, isOverTime ? [...columns, 'began'] : columns);
    return `SELECT ${['visit_key', ...columns, ...aliases, ...(isOverTime ? [moment] : [])]} FROM (${rows}) WHERE visit_key > 0`;
  }
  if (sort === 'outcomes') {
    const only = `${mayHaveOutcome(dialect, filter, goal)}${needsVisit ? ' AND visit_key > 0' : ''}`;
    return `SELECT * FROM (${visitRows(dialect, filter, by, [], only)}) AS visits
      ${dialect.join} (${outcomeRows(dialect, filter, goal)}) AS outcomes USING (visit_key)`;
  }
  const own = sort === 'views' ? ['visit_key', 'view_hash', 'engaged_ms'] : columns;
  const rows = countRows(dialect, filter, distinct([...own, ...all.flatMap((grouping) => grouping.columns)]));
  const moment = all.filter(isTime).flatMap((grouping) => grouping.columns)[0];
  const cells = by.map(({ alias, sql }) => `${sql(dialect)} AS ${alias}`);
  if (sort === 'counts')
    return `SELECT ${[...own, ...cells, ...(moment ? [`${moment} AS moment`] : [])]} FROM (${rows})`;
  return `SELECT ${['sum(engaged_ms) AS view_engaged_ms', ...cells, ...(moment ? [`min(${moment}) AS moment`] : [])]}
    FROM (${rows}) WHERE engaged_ms > 0 GROUP BY ${['visit_key', 'view_hash', ...aliases]}`;
}

const groupBy = (names: string[]) => (names.length ? `GROUP BY ${names.join()}` : '');
/** What stands for a measure where no row counts for it. */
const blankOf = ({ isMedian }: Measure) => (isMedian ? -1 : 0);

/** The aggregate of one sort of row. It has a column for every measure, so that the aggregates can be merged. */
function aggregate(dialect: Dialect, sort: Sort, question: Question, measures: Asked[]): string {
  const { by = [] } = question;
  const { asColumn, asText, double } = dialect;
  const own = measures.filter(({ rows }) => rows === sort);
  const cells = measures.flatMap((measure) => {
    const { alias, money } = measure;
    const isOwn = own.includes(measure);
    const figure = double(isOwn ? `coalesce(${measure.sql(dialect)}, ${blankOf(measure)})` : `${blankOf(measure)}`);
    if (!money) return `${asColumn(figure)} AS ${alias}`;
    // Sums in different currencies are never added, so each also goes into a list.
    const item = `if(countIf(${money.when}) > 0, concat(${money.currency}, '\n', ${asText(figure)}, '\t'), '')`;
    return [`${asColumn(figure)} AS ${alias}`, `${asColumn(isOwn ? item : `''`)} AS ${alias}_list`];
  });
  const values = by.map((grouping) =>
    isTime(grouping) ? `${grouping.sql(dialect)} AS ${grouping.alias}` : grouping.alias,
  );
  const rows = rowsOf(dialect, sort, question, distinct(own.flatMap(({ columns }) => columns)));
  const currencies = own.flatMap(({ money }) => money?.currency ?? []);
  return `SELECT ${[...values, ...cells]} FROM (${rows}) ${groupBy([...by.map(({ alias }) => alias), ...currencies])}`;
}

function sqlOf(dialect: Dialect, question: Question, measures: Asked[]): string {
  const { by = [], order = [], limit } = question;
  const aggregates = distinct(measures.map(({ rows }) => rows)).map((sort) =>
    aggregate(dialect, sort, question, measures),
  );
  const needsMerging = aggregates.length > 1 || measures.some(({ money }) => money);
  const cells = measures.flatMap(({ alias, isMedian, money }) => [
    `${needsMerging ? `${isMedian ? 'max' : 'sum'}(${alias})` : alias} AS all_${alias}`,
    ...(money ? [`${dialect.concatAll(`${alias}_list`)} AS all_${alias}_list`] : []),
  ]);
  const aliases = by.map(({ alias }) => alias);
  const merged = `SELECT ${[...aliases, ...cells]} FROM (${aggregates.join(' UNION ALL ')}) ${needsMerging ? groupBy(aliases) : ''}`;
  if (!by.length) return merged;

  const hasFigure = measures.map((each) => `all_${each.alias}${each.money ? `_list != ''` : ` != ${blankOf(each)}`}`);
  const columnOf = (name: string) =>
    by.find((each) => each.name === name)?.alias ?? `all_${measures.find((each) => each.name === name)?.alias}`;
  const keys = [
    ...order.map(({ name, isDescending }) => `${columnOf(name)}${isDescending ? ' DESC' : ''}`),
    ...by.filter(isTime).map(({ alias }) => alias),
    `all_${measures[0]?.alias} DESC`,
    ...aliases,
  ];
  return `SELECT * FROM (${merged}) WHERE ${hasFigure.join(' OR ')} ORDER BY ${keys.join()} ${limit ? `LIMIT ${limit + 1}` : ''}`;
}

/** Reads a list of sums. The largest comes first. */
export function moneyIn(list: string): Money {
  const sums = new Map<string, number>();
  for (const item of list.split('\t').slice(0, -1)) {
    const [currency = '', amount] = item.split('\n');
    sums.set(currency, (sums.get(currency) ?? 0) + Number(amount));
  }
  const sorted = [...sums].sort(([one, oneSum], [other, otherSum]) => otherSum - oneSum || one.localeCompare(other));
  return Object.fromEntries(sorted.map(([currency, sum]) => [currency, sum / AMOUNT_SCALE]));
}

function figuresOf(row: Record<string, unknown>, by: Grouping[], measures: Asked[]): Figures {
  const figures: Record<string, unknown> = {};
  for (const { name, alias, read } of by) figures[name] = read ? read(row[alias] as never) : row[alias];
  for (const measure of measures) {
    const { name, alias, isMedian, money } = measure;
    const figure = Number(row[`all_${alias}`] ?? blankOf(measure));
    figures[name] = money ? moneyIn(String(row[`all_${alias}_list`] ?? '')) : isMedian && figure < 0 ? null : figure;
  }
  if (!figures.revenueLeftOut) delete figures.revenueLeftOut;
  return figures as Figures;
}

/** Answers a question. A row in which every measure is empty is left out, unless there is no dimension. */
export async function query<Name extends MeasureName>(
  store: Reader,
  question: Question<Name>,
): Promise<QueryAnswer<Name>> {
  const { by = [], limit = Infinity } = question;
  const isByPage = by.some(({ name }) => ['path', 'page', 'page_name'].includes(dimensionNamed(name)?.column ?? ''));
  const named = question.measures.map((name) => ({ name, ...((isByPage && MEASURES[name].ofPage) || MEASURES[name]) }));
  const measures = [
    ...named,
    ...(named.some(({ money }) => money) ? [{ name: 'revenueLeftOut', ...LEFT_OUT }] : []),
  ].map((measure, index) => ({ ...measure, alias: `figure_${index}` }));
  const found = await store.query<Record<string, unknown>>(sqlOf(store.dialect, question, measures));
  // Over no rows, one store gives nulls and the other may give no row.
  const rows = (by.length ? found.slice(0, limit) : [found[0] ?? {}]).map((row) => figuresOf(row, by, measures));
  return { rows, ...(found.length > limit && { cut: true }) };
}
