// What a request selects, as data, and the one place where its values enter SQL.

import { DATA_PREFIX, type Dimension, dimensionNamed, FACTS_PREFIX } from '../../../common/dimensions.js';
import { columnText } from '../../../common/column-text.js';
import { jsonPiece } from '../site.js';
import type { Dialect } from '../stores/store.js';

export interface Value {
  text: string;
  /** A `*` in the text stands for anything. */
  hasWildcards?: boolean;
  /** For a path: the host that it must be on. */
  host?: string;
}

/** For a key of `data`: whatever value it has, if it is there. */
export const ANY: Value = { text: '*' };

/** The dimension has one of these values or, if the condition is negated, none of them. */
export interface Condition {
  name: string;
  values: Value[];
  isNegated?: boolean;
}

export interface Filter {
  /** Unix milliseconds, included. */
  from?: number;
  /** Unix milliseconds, excluded. */
  to?: number;
  /** Whether the events of bots count. */
  bots?: boolean;
  /** All of them must hold. */
  conditions: Condition[];
  /** Those of them that hold only while bots do not count, because they leave out an ignored source. */
  ignored?: Condition[];
  /** SQL for a further condition on single events. */
  where?: string;
}

export const is = (name: string, ...texts: string[]): Condition => ({ name, values: texts.map((text) => ({ text })) });

export const narrowed = (filter: Filter, ...conditions: Condition[]): Filter => ({
  ...filter,
  conditions: [...filter.conditions, ...conditions],
});

/** The filter with bots and ignored sources counted, or left out. */
export function withBots(filter: Filter, bots: boolean): Filter {
  const { conditions, ignored = [] } = filter;
  return {
    ...filter,
    bots,
    conditions: [...conditions.filter((each) => !ignored.includes(each)), ...(bots ? [] : ignored)],
  };
}

/** The filter without its conditions on these dimensions. */
export const without = (filter: Filter, ...names: string[]): Filter => ({
  ...filter,
  conditions: filter.conditions.filter(({ name }) => !names.includes(name)),
});

/** What a condition takes or leaves out whole. One on `data` takes the visit in which any event meets it. */
export const levelOf = ({ name }: Condition): Dimension['of'] =>
  dimensionNamed(name)?.of ?? (name.startsWith(DATA_PREFIX) ? 'visit' : 'event');

/** Joins the conditions that are there. */
export const and = (...conditions: (string | false | undefined)[]): string =>
  conditions.filter(Boolean).join(' AND ') || '1 = 1';

export const or = (conditions: string[]): string => `(${conditions.join(' OR ')})`;

export const inRange = ({ from, to }: Pick<Filter, 'from' | 'to'>, column = 'time'): string =>
  and(from !== undefined && `${column} >= ${from}`, to !== undefined && `${column} < ${to}`);

export const botCondition = ({ bots }: Filter): string | false => !bots && 'bot = 0';

/** A user's text as an SQL literal, in the form that a column would hold it. */
export const literal = (dialect: Dialect, value: string): string => dialect.text(columnText(value));

/** A user's text as a pattern that matches only itself. */
export const escaped = (value: string): string => columnText(value).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

const patternOf = ({ text, hasWildcards }: Value): string =>
  hasWildcards ? text.split('*').map(escaped).join('[^\\t]*') : escaped(text);

/** The condition that a `tabList` has an item that matches a pattern. */
export const listContains = (dialect: Dialect, column: string, pattern: string): string =>
  dialect.matches(column, `\\t${pattern}\\t`);

/** SQL for an event's value of a key of `data`. Null when it has none. */
export const dataValue = (dialect: Dialect, key: string): string =>
  dialect.item('data_values', dialect.position('data_keys', literal(dialect, key)));

/** SQL for a fact in the JSON of an event or of its facts. Empty when there is none. */
export const factJson = (dialect: Dialect, key: string, json = 'record'): string =>
  dialect.extract(json, `"facts":\\{${jsonPiece(2)}*?${escaped(JSON.stringify(key))}:("(?:[^"\\\\]|\\\\.)*"|[^,{}[]+)`);

/** The same without the quotes round a text. Its escapes stay. */
export const factValue = (dialect: Dialect, key: string, json?: string): string =>
  dialect.extract(factJson(dialect, key, json), '^"?(.*?)"?$');

function hasValue(dialect: Dialect, name: string, value: Value, inLists: boolean): string {
  if (name.startsWith(FACTS_PREFIX))
    return `${factValue(dialect, name.slice(FACTS_PREFIX.length))} = ${dialect.text(JSON.stringify(value.text).slice(1, -1))}`;
  if (name.startsWith(DATA_PREFIX)) {
    const has = (pattern: string) =>
      dialect.matches('pairs', `\\t${escaped(name.slice(DATA_PREFIX.length))}\\n${pattern}`);
    if (value === ANY) return has('');
    const hasIt = has(`(?:[^\\t]*\\n)?${escaped(value.text)}[\\n\\t]`);
    return value.text ? hasIt : or([hasIt, `NOT ${has('')}`]);
  }
  const { column, hostColumn = '' } = dimensionNamed(name) as Dimension;
  function fits(column: string, value: Value): string {
    if (inLists) return listContains(dialect, `${column}s`, patternOf(value));
    return value.hasWildcards
      ? dialect.matches(column, `^${patternOf(value)}$`)
      : `${column} = ${literal(dialect, value.text)}`;
  }
  return and(fits(column, value), value.host !== undefined && fits(hostColumn, { text: value.host }));
}

/** @param inLists the row lists each dimension's values in the plural of its column, as a fill does. */
export const conditionSql = (dialect: Dialect, { name, values, isNegated }: Condition, inLists = false): string =>
  `${isNegated ? 'NOT ' : ''}${or(values.map((value) => hasValue(dialect, name, value, inLists)))}`;
