import type { ClickThrough, Count } from '../../../common/answers.js';
import { columnText, MAX_TEXT } from '../columns.js';
import { groupBy } from '../lists.js';
import { jsonPiece } from '../site.js';
import type { Dialect, Reader } from '../stores/store.js';
import { escaped, type Filter, literal, OF_PAGE, OF_VISIT } from './filter.js';
import { metGoal, outcomeOf, salesRows, type Sums, sumsOf } from './goals.js';
import { chooseVisits, countRows, eventRows, matching, overlaps } from './selection.js';

const OF_EVENT = ['kind', 'name', 'scope'];
const OF_SENDER = ['site', 'device', 'browser'];
export const DIMENSIONS = [...OF_EVENT, ...Object.keys(OF_PAGE), ...OF_SENDER, ...Object.keys(OF_VISIT)];
export const DATA_PREFIX = 'data.';
export const FACTS_PREFIX = 'facts.';

export const UNITS = ['events', 'visits'] as const;
export type Unit = (typeof UNITS)[number];

/** Bounds an answer, whatever currencies have been sent. */
const MAX_SUMS = 100_000;

const columnIn = (table: Record<string, string>, by: string) => (Object.hasOwn(table, by) ? table[by] : undefined);
const largest = (limit: number) => `GROUP BY value HAVING total > 0 ORDER BY total DESC, value LIMIT ${limit}`;

export const dataValue = (dialect: Dialect, key: string): string =>
  dialect.item('data_values', dialect.position('data_keys', literal(dialect, key)));

/** A subquery of the events that have a fact, with its JSON as `value`, or for a text the JSON between its quotes. */
export function factRows(dialect: Dialect, filter: Filter, key: string, columns: string[]): string {
  const pattern = `"facts":\\{${jsonPiece(2)}*?${escaped(JSON.stringify(key))}:("(?:[^"\\\\]|\\\\.)*"|[^,{}[]+)`;
  const from = (column: string, condition: string) => {
    const rows = eventRows(dialect, filter, [...columns, `${dialect.extract(column, pattern)} AS fact`], condition);
    return `SELECT ${columns.join()}, ${dialect.extract('fact', '^"?(.*?)"?$')} AS value FROM (${rows}) WHERE fact != ''`;
  };
  // A row of an earlier schema has its facts only in its record, which is much slower to read.
  return `${from('facts', `facts != ''`)} UNION ALL ${from('json', `facts = ''`)}`;
}

/** A subquery of the filter's events or their counts, with the dimension as `value`. */
function valueRows(dialect: Dialect, filter: Filter, by: string, columns: string[]): string {
  if (by.startsWith(FACTS_PREFIX)) return factRows(dialect, filter, by.slice(FACTS_PREFIX.length), columns);
  const isData = by.startsWith(DATA_PREFIX);
  const column = isData ? 'datum' : (columnIn(OF_PAGE, by) ?? by);
  const cell = isData ? `${dataValue(dialect, by.slice(DATA_PREFIX.length))} AS datum` : column;
  const rows = (isData || OF_EVENT.includes(by) ? eventRows : countRows)(dialect, filter, [...columns, cell]);
  return `SELECT ${columns.join()}, coalesce(${column}, '') AS value FROM (${rows}) WHERE ${column} IS NOT NULL`;
}

function byEvents(store: Reader, filter: Filter, by: string, limit: number): Promise<Count[]> {
  const { dialect } = store;
  const ofVisit = columnIn(OF_VISIT, by);
  if (!ofVisit)
    return store.query(
      `SELECT value, sum(events) AS total FROM (${valueRows(dialect, filter, by, ['events'])}) ${largest(limit)}`,
    );
  // An event without a visit has the source and the campaign of its own page.
  const own = by === 'source' || by === 'campaign' ? [by] : [];
  const rows = countRows(dialect, filter, ['visit_key', 'events', ...own]);
  const visits = `SELECT visit_key, ${ofVisit} AS of_visit FROM ${dialect.table('visits')} WHERE ${overlaps(filter)}`;
  return store.query(`SELECT ${own.length ? `if(visit_key > 0, of_visit, ${by})` : 'of_visit'} AS value, sum(events) AS total
    FROM (${rows}) AS counted ${dialect.join} (${visits}) AS visits USING (visit_key) ${largest(limit)}`);
}

/** The dimension's values in the row of a visit whose events all count. Undefined when only its events have them. */
function valuesOfVisit(dialect: Dialect, by: string): string | undefined {
  const ofPage = columnIn(OF_PAGE, by);
  if (ofPage) return dialect.each(dialect.items(`${ofPage}s`));
  if (by.startsWith(DATA_PREFIX))
    return dialect.each(dialect.extractAll('pairs', `\\t${escaped(by.slice(DATA_PREFIX.length))}\\n([^\\t]*)`));
  return OF_SENDER.includes(by) ? by : undefined;
}

/** A subquery with a row for each visit and each `value` that it has, and these expressions of the visit's row. */
function visitValues(
  dialect: Dialect,
  filter: Filter,
  by: string,
  cells: Record<string, string>,
  only = '1 = 1',
): string {
  const selected = ['visit_key', ...Object.entries(cells).map(([name, cell]) => `${cell} AS ${name}`)].join();
  const visits = `FROM ${dialect.table('visits')} WHERE visit_key > 0 AND ${only} AND`;
  const ofVisit = columnIn(OF_VISIT, by);
  if (ofVisit) return `SELECT ${ofVisit} AS value, ${selected} ${visits} ${chooseVisits(dialect, filter).any}`;

  const values = valuesOfVisit(dialect, by);
  const { whole, rest, partRows } = chooseVisits(dialect, filter, !values);
  const parts = partRows([], (_, own, columns) => valueRows(dialect, own, by, columns));
  const ofParts = `SELECT value, ${['visit_key', ...Object.keys(cells)].join()}
    FROM (SELECT visit_key, value FROM ${parts} GROUP BY visit_key, value) AS parts
    ${dialect.join} (SELECT ${selected} ${visits} ${rest}) AS visits USING (visit_key)`;
  return whole ? `SELECT ${values} AS value, ${selected} ${visits} ${whole} UNION ALL ${ofParts}` : ofParts;
}

async function byVisits(store: Reader, filter: Filter, by: string, limit: number, goal?: string): Promise<Count[]> {
  const { dialect } = store;
  const met = metGoal(dialect, goal);
  // Where people land, an owner also asks how many stay, and for how long.
  const stay: Record<string, string> = by === 'entry' ? { is_bounce: 'bounced', length: 'ms' } : {};
  const stayColumns =
    by === 'entry' ? `, sum(is_bounce) AS bounces, ${dialect.median('length', 'length >= 0')} AS median_ms` : '';
  const [rows, sums] = await Promise.all([
    store.query<Count & { all_met: number; bounces: number; median_ms: number }>(`SELECT value, count(*) AS total,
      sum(met) AS all_met ${stayColumns} FROM (${visitValues(dialect, filter, by, { met, ...stay })}) ${largest(limit)}`),
    goal === undefined
      ? []
      : store.query<Sums & { value: string }>(`SELECT value, ${sumsOf(dialect)}
          FROM (${visitValues(dialect, filter, by, {}, `${met} = 1`)}) AS visits
          ${dialect.join} ${salesRows(dialect, filter, goal)} AS sold USING (visit_key)
          GROUP BY value, currency ORDER BY sales DESC, value, currency LIMIT ${MAX_SUMS}`),
  ]);
  const sumsByValue = groupBy(sums, ({ value }) => value);
  return rows.map(({ value, total, all_met, bounces, median_ms }) => ({
    value,
    total,
    ...(by === 'entry' && { bounced: bounces, medianVisitMs: median_ms }),
    ...(goal !== undefined && outcomeOf(all_met, sumsByValue.get(value))),
  }));
}

/** Undoes the escapes of a fact's JSON. */
function factText(json: string): string {
  return columnText(json.includes('\\') ? JSON.parse(`"${json}"`) : json);
}

/** `by` is one of `DIMENSIONS`, or a prefix and a key. Events without that key are left out. */
export async function breakdown(store: Reader, filter: Filter, by: string, limit: number, unit?: Unit, goal?: string) {
  const rows = await (unit === 'visits'
    ? byVisits(store, filter, by, limit, goal)
    : byEvents(store, filter, by, limit));
  return by.startsWith(FACTS_PREFIX) ? rows.map((row) => ({ ...row, value: factText(row.value) })) : rows;
}

export function dataKeys(store: Reader, filter: Filter, limit: number): Promise<Count[]> {
  const { each, splitAtTabs, double } = store.dialect;
  const source = matching(store.dialect, filter);
  const shapes = `SELECT data_types, count(*) AS events ${source} GROUP BY data_types`;
  const typed = `SELECT substring(entry, 2, ${4 * MAX_TEXT}) AS value, ${double('events')} AS part
    FROM (SELECT ${each(splitAtTabs('data_types'))} AS entry, events FROM (${shapes})) WHERE entry != ''`;
  // Rows of schema version 1 have their keys only as a list, which is much slower to read.
  const listed = `SELECT ${each('data_keys')} AS value, ${double('1')} AS part ${source} AND data_types = ''`;
  return store.query(`SELECT value, sum(part) AS total FROM (${typed} UNION ALL ${listed}) ${largest(limit)}`);
}

/** @param key of `data`, to count by its values in place of the events' names. */
export async function clickThrough(
  store: Reader,
  filter: Filter,
  limit: number,
  key?: string,
): Promise<ClickThrough[]> {
  const { dialect } = store;
  const rows = await store.query<{ item: string; impressions: number; clicks: number }>(`
    SELECT ${key === undefined ? 'name' : dataValue(dialect, key)} AS item,
      countIf(kind = 'impression') AS impressions, countIf(kind = 'click') AS clicks
    ${matching(dialect, { ...filter, kinds: ['impression', 'click'] })} AND item IS NOT NULL
    GROUP BY item ORDER BY impressions + clicks DESC, item LIMIT ${limit}`);
  return rows.map(({ item, impressions, clicks }) => ({
    name: item,
    impressions,
    clicks,
    rate: impressions ? clicks / impressions : null,
  }));
}
