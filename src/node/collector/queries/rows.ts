// SQL for the rows that a filter selects. Each function gives a subquery with the columns that it is asked for.

import { DATA_PREFIX, dimensionNamed, FACTS_PREFIX } from '../../../common/dimensions.js';
import { SENDER_COLUMNS } from '../columns.js';
import { FORM_KINDS } from '../../../common/fills/form-event.js';
import { distinct } from '../../../common/lists.js';
import type { Dialect } from '../stores/store.js';
import { ENGAGED_MS, ENGAGEMENT } from '../visits/page-counts.js';
import { columnsOf, GROUP_KEY, SLOT_MS, VISIT_COLUMNS } from '../visits/tables.js';
import { and, botCondition, type Condition, conditionSql, factValue, type Filter, inRange, levelOf } from './filter.js';
import type { Grouping } from './groupings.js';

const PAGE_COLUMNS = columnsOf('pages');
/** The columns that an event has only through its row of `pages`. */
const DERIVED_FOR_PAGE = ['path', 'page_name'];

const isData = ({ name }: Condition) => name.startsWith(DATA_PREFIX);
const isOfVisit = (condition: Condition) => levelOf(condition) === 'visit';
const isDerivedForPage = ({ name }: Condition) => DERIVED_FOR_PAGE.includes(dimensionNamed(name)?.column ?? '');
const sqlOf = (dialect: Dialect, conditions: Condition[]) => conditions.map((each) => conditionSql(dialect, each));

/** Whether the filter tells the events of one page view apart. */
export const picksEvents = ({ conditions, where }: Filter): boolean =>
  where !== undefined || conditions.some((condition) => levelOf(condition) === 'event');

/** The visits that begin before the range ends, and do not end before it begins. */
const overlaps = ({ from, to }: Filter): string => and(inRange({ from }, 'ended'), inRange({ to }, 'began'));

const fromVisits = (dialect: Dialect, filter: Filter, conditions = filter.conditions.filter(isOfVisit)) =>
  `FROM ${dialect.table('visits')} WHERE ${and(overlaps(filter), ...sqlOf(dialect, conditions))}`;

/** The filter's conditions on visits, for a row of `TABLES_WITH_VISIT`. */
export function visitCondition(dialect: Dialect, filter: Filter): string {
  const ofData = filter.conditions.filter(isData);
  return and(
    ...sqlOf(
      dialect,
      filter.conditions.filter((condition) => isOfVisit(condition) && !isData(condition)),
    ),
    ofData.length > 0 && `visit_key IN (SELECT visit_key ${fromVisits(dialect, filter, ofData)})`,
  );
}

/**
 * What one event has for a column that the events table lacks. Most are those of `pages`.
 * @param record the column that holds its facts.
 */
function cellsOfEvent(dialect: Dialect, record: string): Record<string, string> {
  const count = (...kinds: string[]) => dialect.asColumn(`if(kind IN ('${kinds.join("', '")}'), 1, 0)`);
  const engagedMs = dialect.extract(factValue(dialect, 'ms', record), ENGAGED_MS);
  return {
    record,
    group_key: GROUP_KEY,
    slot: `time - time % ${SLOT_MS}`,
    events: dialect.asColumn('1'),
    pageviews: count('pageview'),
    impressions: count('impression'),
    clicks: count('click'),
    engaged_ms: dialect.integer(`if(kind = '${ENGAGEMENT}', ${engagedMs}, '')`),
    viewed_at: 'time',
    form: 'name',
    form_events: count(...FORM_KINDS),
    depths: `if(kind = 'scroll', concat('\t', ${factValue(dialect, 'depth', record)}, '\t'), '\t')`,
    // Without the prefix, these are the visit's.
    ...Object.fromEntries(SENDER_COLUMNS.map((name) => [`own_${name}`, name])),
  };
}

/** The events that meet the conditions on their own columns. */
function ownRows(dialect: Dialect, filter: Filter, columns: string[]): string {
  const conditions = filter.conditions.filter((condition) => !isOfVisit(condition) && !isDerivedForPage(condition));
  const hasFactCondition = conditions.some(({ name }) => name.startsWith(FACTS_PREFIX));
  const selected = distinct([...columns, ...(hasFactCondition ? ['record'] : [])]);
  function select(record: string, only?: string): string {
    const cells = cellsOfEvent(dialect, record);
    return `SELECT ${selected.map((name) => (cells[name] ? `${cells[name]} AS ${name}` : name))} FROM ${dialect.events}
      WHERE ${and(
        inRange(filter),
        // This follows from the time, and lets a store skip older partitions.
        inRange({ from: filter.from }, 'received'),
        botCondition(filter),
        only,
        ...sqlOf(dialect, conditions),
        filter.where,
      )}`;
  }
  if (!selected.some((name) => ['record', 'engaged_ms', 'depths'].includes(name))) return select('facts');
  // A row of an earlier schema has its facts only in its whole record, which is much slower to read.
  return `${select('facts', `facts != ''`)} UNION ALL ${select('json', `facts = ''`)}`;
}

/** The filter's events, with any columns of the events table or of `pages`. */
export function eventRows(dialect: Dialect, filter: Filter, columns: string[]): string {
  const { from, to, conditions } = filter;
  const derived = columns.filter((name) => name in VISIT_COLUMNS || [...DERIVED_FOR_PAGE, 'visit_key'].includes(name));
  const own = columns.filter((name) => !derived.includes(name));
  const joined = (keys: string[], more: string[], right: string) =>
    `SELECT ${columns.join()} FROM (${ownRows(dialect, filter, [...own, ...keys, ...more])}) AS own
      ${dialect.join} (${right}) AS derived USING (${keys.join()})`;

  const ofPage = conditions.filter(isDerivedForPage);
  if (ofPage.length || derived.some((name) => DERIVED_FOR_PAGE.includes(name))) {
    const keys = ['group_key', 'view_hash', 'slot', 'page'];
    const slots = inRange({ from: from && from - (from % SLOT_MS), to }, 'slot');
    const chosen = and('is_first = 1', slots, visitCondition(dialect, filter), ...sqlOf(dialect, ofPage));
    return joined(keys, [], `SELECT ${[...keys, ...derived]} FROM ${dialect.table('pages')} WHERE ${chosen}`);
  }
  if (derived.length || conditions.some(isOfVisit)) {
    const visits = `SELECT ${distinct(['group_key', 'began', 'ended', ...derived])} ${fromVisits(dialect, filter)}`;
    return `${joined(['group_key'], ['time'], visits)} WHERE time BETWEEN began AND ended`;
  }
  return `SELECT ${columns.join()} FROM (${ownRows(dialect, filter, columns)})`;
}

/**
 * Rows whose counts add up to the filter's events. They come from `pages` if it has the columns, and from the events
 * for the minutes before the first whole slot and after the last.
 */
export function countRows(dialect: Dialect, filter: Filter, columns: string[]): string {
  const { from = 0, to } = filter;
  const [first, end] = [Math.ceil(from / SLOT_MS) * SLOT_MS, to && to - (to % SLOT_MS)];
  if ((end ?? Infinity) <= first || picksEvents(filter) || columns.some((name) => !(name in PAGE_COLUMNS)))
    return eventRows(dialect, filter, columns);
  const chosen = and(
    inRange({ from: first, to: end }, 'slot'),
    botCondition(filter),
    ...sqlOf(
      dialect,
      filter.conditions.filter((condition) => !isOfVisit(condition)),
    ),
    visitCondition(dialect, filter),
  );
  const edges = [from < first && { from, to: first }, to !== end && { from: end, to }].filter((edge) => !!edge);
  return [
    `SELECT ${columns.join()} FROM ${dialect.table('pages')} WHERE ${chosen}`,
    ...edges.map((edge) => eventRows(dialect, { ...filter, ...edge }, columns)),
  ].join(' UNION ALL ');
}

/**
 * A row for each of the filter's visits and each value that it has of the groupings, which are under their aliases.
 * Page views without a visit are among them, with a negative `visit_key`.
 * @param only SQL for a condition on `visit_key`.
 */
export function visitRows(dialect: Dialect, filter: Filter, by: Grouping[], columns: string[], only?: string): string {
  // `data` is that of the whole visit, as in a filter, unless the question is about certain events.
  const isAboutEvents = picksEvents(filter) || by.some(({ of, valuesOfVisit }) => of === 'event' && !valuesOfVisit);
  const listed = by.filter(({ valuesOfVisit }) => valuesOfVisit && !isAboutEvents);
  const single = by.filter((grouping) => !listed.includes(grouping));
  const kept = distinct(['visit_key', ...columns]);
  const cells = [...kept, ...single.map(({ alias, sql }) => `${sql(dialect)} AS ${alias}`)];
  const names = [...kept, ...single.map(({ alias }) => alias)];
  const unsplit = listed.map(({ alias, valuesOfVisit }) => `${valuesOfVisit?.(dialect)} AS ${alias}_values`);
  const unsplitNames = listed.map(({ alias }) => `${alias}_values`);

  let rows: string;
  if (single.every(({ of }) => of === 'visit')) {
    const picks = picksEvents(filter) || !filter.conditions.every(isOfVisit);
    const isPicked = picks && `visit_key IN (SELECT visit_key FROM (${countRows(dialect, filter, ['visit_key'])}))`;
    rows = `SELECT ${[...cells, ...unsplit]} ${fromVisits(dialect, filter)}
      AND ${and(botCondition(filter), only, isPicked)}`;
  } else {
    const needed = distinct([...kept, ...single.flatMap((grouping) => grouping.columns)]);
    rows = `SELECT DISTINCT ${cells} FROM (${countRows(dialect, filter, needed)}) WHERE ${and(only)}`;
    if (listed.length)
      rows = `SELECT ${[...names, ...unsplitNames]} FROM (${rows}) AS found
        ${dialect.join} (SELECT visit_key, ${unsplit} ${fromVisits(dialect, filter)}) AS visits USING (visit_key)`;
  }
  // One list at a time, since DuckDB would pair the items of two lists and not combine them.
  for (const { alias } of listed) {
    const values = dialect.split(dialect.before(`${unsplitNames.shift()}`, `'\t'`), '\n');
    rows = `SELECT ${[...names, ...unsplitNames]}, ${dialect.each(values)} AS ${alias} FROM (${rows})`;
    names.push(alias);
  }
  return rows;
}
