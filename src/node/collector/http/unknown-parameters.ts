import { DATA_PREFIX } from '../queries/breakdown.js';
import type { Exchange } from '../routes/route.js';
import { FILTER_NAMES } from './parameters.js';

const HEADER = 'X-Unknown-Filters';
const MAX_NAMED = 10;
const MAX_LENGTH = 40;

/** A name is the client's text, and must not break out of a header or a line of the log. */
const encode = (name: string) => String(new URLSearchParams([[name.slice(0, MAX_LENGTH), '']])).slice(0, -1);

/** A misspelt filter gives unfiltered figures. Refusing it would break clients that add parameters of their own. */
export function noteUnknown({ response, path, warn }: Exchange, parameters: URLSearchParams, own: string[]): void {
  const unknown = [...new Set(parameters.keys())].filter(
    (name) => ![...FILTER_NAMES, ...own].includes(name) && !name.startsWith(DATA_PREFIX),
  );
  if (!unknown.length) return;
  const names = unknown.slice(0, MAX_NAMED).map(encode).join(', ');
  response.setHeader(HEADER, names);
  response.appendHeader('Access-Control-Expose-Headers', HEADER);
  warn(
    `${path} ignored the unknown ${unknown.length > 1 ? 'filters' : 'filter'} ${names}. It takes ${[...own, ...FILTER_NAMES].join(', ')}.`,
  );
}
