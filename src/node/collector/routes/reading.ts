// What every route that reads events does first.

import { DERIVING_HEADER } from '../../../common/answers.js';
import { FILTER_NAMES, type FilterSettings, isFilterParameter, readFilter, readGoal } from '../http/read-filter.js';
import { distinct } from '../../../common/lists.js';
import type { Filter } from '../queries/filter.js';
import type { Goal } from '../queries/goals.js';
import type { Reader } from '../stores/store.js';
import type { Exchange } from './route.js';

const UNKNOWN_HEADER = 'X-Unknown-Filters';
const MAX_NAMED = 10;
const MAX_LENGTH = 40;

/** A request for figures. */
export interface Asking {
  store: Reader;
  parameters: URLSearchParams;
  settings: FilterSettings;
  filter: Filter;
  goal?: Goal;
}

/** The store as one request reads it. Its queries stop when the reader has gone, or has been answered. */
export function readerFor({ store, response }: Exchange): Reader {
  const stopping = new AbortController();
  if (response.destroyed) stopping.abort();
  response.once('close', () => stopping.abort());
  return {
    dialect: store.dialect,
    query: (sql) => store.query(sql, stopping.signal),
    stream: (sql) => store.stream(sql, stopping.signal),
  };
}

/** Reads the filters and the goal. */
export function beginReading(exchange: Exchange): Asking {
  const { query, settings } = exchange;
  const parameters = new URLSearchParams(query);
  const given = parameters.get('goal');
  const goal = given ? readGoal('goal', given, settings) : undefined;
  return { store: readerFor(exchange), parameters, settings, filter: readFilter(parameters, settings), goal };
}

/** Waits until the derived rows have every acknowledged event. If that would take long, the answer says so. */
export async function awaitDerived({ deriver, response }: Exchange): Promise<void> {
  const done = await deriver.catchUp();
  if (done === 1) return;
  response.setHeader(DERIVING_HEADER, `${Math.floor(100 * done)}%`);
  response.appendHeader('Access-Control-Expose-Headers', DERIVING_HEADER);
}

/** A name is the client's text, and must not break out of a header or a line of the log. */
const encode = (name: string) => String(new URLSearchParams([[name.slice(0, MAX_LENGTH), '']])).slice(0, -1);

/** A misspelt filter gives unfiltered figures. Refusing it would break clients that add parameters of their own. */
export function noteUnknown({ response, path, warn }: Exchange, parameters: URLSearchParams, own: string[]): void {
  const unknown = distinct(parameters.keys()).filter((name) => !own.includes(name) && !isFilterParameter(name));
  if (!unknown.length) return;
  const names = unknown.slice(0, MAX_NAMED).map(encode).join(', ');
  response.setHeader(UNKNOWN_HEADER, names);
  response.appendHeader('Access-Control-Expose-Headers', UNKNOWN_HEADER);
  warn(
    `${path} ignored the unknown ${unknown.length > 1 ? 'filters' : 'filter'} ${names}. It takes ${[...own, ...FILTER_NAMES].join(', ')}.`,
  );
}
