import { CHANNELS } from '../../../common/answers.js';
import { pageOf } from '../address.js';
import { DEVICES, UNKNOWN } from '../columns.js';
import { DATA_PREFIX } from '../queries/breakdown.js';
import { type Filter, namesOf, OF_PAGE, OF_SENDER, OF_VISIT, parseTime } from '../queries/filter.js';
import { pathOf } from '../visits/path.js';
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

export const FILTER_NAMES = [
  'from',
  'to',
  'kind',
  'name',
  'bots',
  ...OF_SENDER,
  ...namesOf(OF_PAGE),
  ...namesOf(OF_VISIT),
];

/** An empty parameter is no filter, so this asks for the events that have no value. */
const NONE = '(none)';

const MAX_DATA_FILTERS = 10;

/** What the filters need to know of the collector. */
export interface FilterSettings {
  /** Whether bots count when the request does not say. */
  countsBots: boolean;
  pageParams: readonly string[];
}

export function readFilter(parameters: URLSearchParams, { countsBots, pageParams }: FilterSettings): Filter {
  const given = (name: string) => parameters.get(name) || undefined;
  const orNone = (name: string) => (given(name) === NONE ? '' : given(name));
  function valuesOf(name: string): string[] {
    const value = orNone(name) as string;
    // An address may have been pasted whole, or with its escapes.
    if (name === 'page') return [...new Set([value, pageOf(value)])];
    if (!/^(path|entry|exit)$/.test(name)) return [value];
    return [
      ...new Set([value, pathOf(value, pageParams), ...(value.endsWith('/*') ? [pathOf(value.slice(0, -1), [])] : [])]),
    ];
  }
  const listed = (names: string[]) => Object.fromEntries(names.filter(given).map((name) => [name, valuesOf(name)]));
  const bots = readWord(parameters, 'bots', ['include', 'exclude']);
  readWord(parameters, 'channel', [...CHANNELS, UNKNOWN]);
  const data = [...new Set(parameters.keys())].filter((name) => name.startsWith(DATA_PREFIX) && given(name));
  if (data.length > MAX_DATA_FILTERS)
    throw new HttpError(400, `At most ${MAX_DATA_FILTERS} keys of data can be filtered by.`);
  return {
    from: readTime(parameters, 'from'),
    to: readTime(parameters, 'to'),
    kinds: parameters
      .getAll('kind')
      .flatMap((list) => list.split(','))
      .filter(Boolean),
    name: given('name'),
    visitor: given('visitor'),
    site: orNone('site')?.toLowerCase(),
    device: readWord(parameters, 'device', DEVICES),
    browser: given('browser'),
    ofPage: listed(namesOf(OF_PAGE)),
    ofVisit: listed(namesOf(OF_VISIT)),
    data: data.map((name) => [name.slice(DATA_PREFIX.length), orNone(name) as string]),
    bots: bots ? bots === 'include' : countsBots,
  };
}
