import { DEVICES } from '../columns.js';
import { EXACT, type Filter, ORIGINS, parseTime } from '../queries/filter.js';
import { HttpError } from './answer.js';

export function readTime(parameters: URLSearchParams, name: string): number | undefined {
  const text = parameters.get(name);
  if (!text) return undefined;
  const time = parseTime(text, name === 'to');
  if (time !== undefined) return time;
  throw new HttpError(400, `"${name}" must be a date (2025-03-31), an ISO time or Unix milliseconds, not "${text}".`);
}

export function readInteger(
  parameters: URLSearchParams,
  name: string,
  usual: number,
  least: number,
  most: number,
): number {
  const value = Number(parameters.get(name) || usual);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new HttpError(400, `"${name}" must be a whole number from ${least} to ${most}.`);
}

export function readRequired(parameters: URLSearchParams, name: string): string {
  const value = parameters.get(name);
  if (value === null) throw new HttpError(400, `The parameter "${name}" is missing.`);
  return value;
}

/** One of a few words, or `undefined` when it is not given. */
export function readWord<Word extends string>(parameters: URLSearchParams, name: string, words: readonly Word[]) {
  const word = parameters.get(name) || undefined;
  if (word === undefined || words.includes(word as Word)) return word as Word | undefined;
  throw new HttpError(400, `"${name}" must be ${words.slice(0, -1).join(', ')} or ${words.at(-1)}, not "${word}".`);
}

export const FILTER_NAMES = ['from', 'to', 'page', 'kind', 'bots', ...EXACT, ...ORIGINS];

/** An empty parameter is no filter, so this asks for the events that have no value. */
const NONE = '(none)';

/** @param countsBots what holds when the request does not say. */
export function readFilter(parameters: URLSearchParams, countsBots: boolean): Filter {
  const given = (name: string) => parameters.get(name) || undefined;
  const orNone = (name: string) => (given(name) === NONE ? '' : given(name));
  const bots = readWord(parameters, 'bots', ['include', 'exclude']);
  return {
    from: readTime(parameters, 'from'),
    to: readTime(parameters, 'to'),
    page: orNone('page'),
    kinds: parameters
      .getAll('kind')
      .flatMap((list) => list.split(','))
      .filter(Boolean),
    name: given('name'),
    visitor: given('visitor'),
    site: orNone('site')?.toLowerCase(),
    device: readWord(parameters, 'device', DEVICES),
    browser: given('browser'),
    source: orNone('source'),
    campaign: orNone('campaign'),
    bots: bots ? bots === 'include' : countsBots,
  };
}
