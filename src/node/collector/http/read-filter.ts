// Reads the filters and goals in a request. Every route takes the same ones.

import { dimensionNamed, DIMENSIONS, isFilterable, NONE, readFilterName } from '../../../common/dimensions.js';
import { isZone } from '../../../common/zone.js';
import { pageOf } from '../address.js';
import { distinct } from '../../../common/lists.js';
import { type Condition, type Filter, is, type Value, withBots } from '../queries/filter.js';
import type { Goal } from '../queries/goals.js';
import { siteOf } from '../site.js';
import { sourceNameOf } from '../visits/origin.js';
import { reportedPathOf } from '../visits/path.js';
import { HttpError } from './answer.js';
import { listed, readTime, readWord } from './parameters.js';

const GENERAL = ['from', 'to', 'zone', 'bots'];
export const FILTER_NAMES = [...GENERAL, ...Object.keys(DIMENSIONS), 'data.KEY', 'facts.KEY'];

export const isFilterParameter = (parameter: string): boolean =>
  GENERAL.includes(parameter) || isFilterable(readFilterName(parameter).name);

/** These bound the size of a query. */
const MAX_KEYS = 10;
const MAX_VALUES = 200;
const MAX_COLONS = 2;

/** What the filters need to know of the collector. */
export interface FilterSettings {
  /** Whether bots count when the request does not say. */
  countsBots: boolean;
  pageParams: readonly string[];
  /** The sources whose visits are left out with those of bots. */
  ignoredSources: readonly string[];
}

export function readZone(parameters: URLSearchParams): string {
  const zone = parameters.get('zone')?.replace(' ', '+') || 'UTC';
  if (isZone(zone)) return zone;
  throw new HttpError(400, `"zone" must be an IANA name such as Europe/Berlin, not "${zone}".`);
}

/** An address may have been pasted whole, or with its escapes. */
function pathValues(name: string, text: string, isExact: boolean, pageParams: readonly string[]): Value[] {
  const host = siteOf(text) || undefined;
  const tidied = name === 'page' ? pageOf(text) : reportedPathOf(text, pageParams);
  if (isExact) return [{ text: host ? tidied : text, host }];
  // A path has no last slash, so `/shop/*` takes `/shop` too.
  const parent = name !== 'page' && text.endsWith('/*') ? [reportedPathOf(text.slice(0, -1), [])] : [];
  return distinct([text, tidied, ...parent]).map((each) => ({ text: each, hasWildcards: each.includes('*'), host }));
}

function valuesOf(name: string, text: string, isExact: boolean, pageParams: readonly string[]): Value[] {
  if (!isExact && text === NONE) return [{ text: '' }];
  const { values, hostColumn } = dimensionNamed(name) ?? {};
  if (values && !values.includes(text)) throw new HttpError(400, `"${name}" must be ${listed(values)}, not "${text}".`);
  if (hostColumn) return pathValues(name, text, isExact, pageParams);
  if (name === 'kind' && !isExact && text) return text.split(',').flatMap((kind) => (kind ? { text: kind } : []));
  return [{ text: name === 'site' ? text.toLowerCase() : name === 'country' ? text.toUpperCase() : text }];
}

/** Of the values that a dimension is given, one must fit. Of those that it is denied, none may. */
function readConditions(parameters: URLSearchParams, pageParams: readonly string[]): Condition[] {
  const conditions = new Map<string, Condition>();
  for (const [parameter, text] of parameters) {
    const { name, isNegated, isExact } = readFilterName(parameter);
    // A form sends its blank fields too, so `D=` is no filter.
    if (!isFilterable(name) || (!text && parameter === name)) continue;
    const key = `${isNegated} ${name}`;
    const values = [...(conditions.get(key)?.values ?? []), ...valuesOf(name, text, isExact, pageParams)];
    if (values.length) conditions.set(key, { name, isNegated, values });
  }
  const all = [...conditions.values()];
  if (all.filter(({ name }) => !dimensionNamed(name)).length > MAX_KEYS)
    throw new HttpError(400, `At most ${MAX_KEYS} keys of data and facts can be filtered by.`);
  if (all.flatMap(({ values }) => values).length > MAX_VALUES)
    throw new HttpError(400, `The filters may have at most ${MAX_VALUES} values. In a path, * stands for anything.`);
  return all;
}

export function readFilter(parameters: URLSearchParams, settings: FilterSettings): Filter {
  const { countsBots, pageParams, ignoredSources } = settings;
  const [zone, bots] = [readZone(parameters), readWord(parameters, 'bots', ['include', 'exclude'])];
  const range = { from: readTime(parameters, 'from', zone), to: readTime(parameters, 'to', zone) };
  const names = distinct(
    ignoredSources.flatMap((source) => [source, source.toLowerCase(), sourceNameOf(siteOf(source) || source)]),
  );
  const ignored = names.length ? [{ ...is('sourceName', ...names.filter(Boolean)), isNegated: true }] : [];
  return withBots(
    { ...range, ignored, conditions: readConditions(parameters, pageParams) },
    bots ? bots === 'include' : countsBots,
  );
}

/**
 * Reads a goal or a step: a path, `KIND:NAME` or `KIND`. A name may hold colons, and so may a site's own kind, as in
 * `cart:add`.
 */
export function readGoal(parameter: string, text: string, { pageParams }: FilterSettings): Goal {
  if (/^(:|$)/.test(text))
    throw new HttpError(400, `"${parameter}" must be a path such as /thanks, KIND:NAME or KIND, not "${text}".`);
  const viewOf = (path: string) => ({ kind: 'pageview', path: pathValues('path', path, false, pageParams) });
  if (/^(\/|https?:\/\/)/i.test(text)) return [viewOf(text)];
  // The name of a page view is seldom a path, so whoever writes this probably means the page.
  const path = /^pageview:(\/.*)/s.exec(text)?.[1];
  const colons = [...text.matchAll(/:/g)].slice(0, MAX_COLONS).map(({ index }) => index);
  const named = colons.map((at) => ({ kind: text.slice(0, at), name: text.slice(at + 1) }));
  return [...named, path ? viewOf(path) : { kind: text }];
}
