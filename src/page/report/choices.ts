// What the reader has chosen. It lives in the address, so that a link shows everyone the same figures.

import { DATA_PREFIX, dimensionNamed, isFilterable, NONE, readFilterName } from '../../common/dimensions.js';
import { addDays, dayOf, isDay, isZone, startOfDay } from '../../common/zone.js';
import { type Days, RANGES } from './ranges.js';

export const TABS = {
  overview: 'Overview',
  content: 'Content',
  forms: 'Forms',
  funnels: 'Funnels',
  events: 'Events',
  health: 'Health',
};
export type Tab = keyof typeof TABS;

/** For each panel that can show several things, the one that it shows. */
export type PanelChoice = 'chart' | 'sources' | 'pages' | 'devices' | 'places' | 'compare' | 'links' | 'pressed';
type Named = 'tab' | 'range' | 'from' | 'to' | 'zone' | 'bots' | 'kind' | 'by' | 'form' | 'goal' | PanelChoice;
export type Choices = Partial<Record<Named, string>> & { step?: string[] };

/** The filters on dimensions, under the names of their parameters, such as `device` or `sourceName!`. */
export type Conditions = Record<string, string[] | undefined>;

/** New choices and conditions. `undefined` takes one away. */
export type Changes = Record<string, string | string[] | undefined>;

/** The parameters that every figure is asked with. */
export type Filter = { from?: number; to?: number; zone: string; bots: string } & Record<
  string,
  string[] | string | number | undefined
>;

export const tabOf = ({ tab = '' }: Choices): Tab => (Object.hasOwn(TABS, tab) ? (tab as Tab) : 'overview');

const countries = new Intl.DisplayNames(undefined, { type: 'region' });

/** A dimension's label, and the words for its empty value. */
export function wordsFor(name: string): { label: string; none: string } {
  if (name === 'facts.href') return { label: 'Address', none: NONE };
  const { label, none = NONE } = dimensionNamed(name) ?? { label: name.replace(DATA_PREFIX, ''), none: '(empty)' };
  return { label, none };
}

/** A dimension's value as a person reads it. */
export const textOf = (name: string, value: string): string =>
  name === 'country' && /^[A-Z]{2}$/i.test(value) ? (countries.of(value.toUpperCase()) ?? value) : value;

/** The parameter and the text of a condition that takes just this value, or leaves it out. Most need no `:`. */
export function conditionFor(name: string, value: string, isNegated = false): [string, string] {
  const isExact = value === NONE || /[*,]/.test(value) || name === 'kind';
  return [`${name}${isNegated ? '!' : ''}${isExact ? ':' : ''}`, isExact ? value : value || NONE];
}

/** The changes that remove every condition on these dimensions. */
export const without = (...names: string[]): Record<string, undefined> =>
  Object.fromEntries(names.flatMap((name) => ['', '!', ':', '!:'].map((operator) => [name + operator, undefined])));

export const ANY_PAGE = without('page', 'path', 'pageName');

/** The changes that remove everything from a filter but its site and its range. */
export function wholeSite(conditions: Conditions): Changes {
  const names = Object.keys(conditions).map((parameter) => readFilterName(parameter).name);
  return { ...without(...names.filter((name) => name !== 'site')), bots: 'include' };
}

export function readAddress(): { choices: Choices; conditions: Conditions } {
  const parameters = new URLSearchParams(location.search);
  const step = parameters.getAll('step').filter(Boolean);
  const conditions = [...parameters.keys()]
    // `kind` alone chooses which events are charted and broken down.
    .filter((parameter) => parameter !== 'kind' && isFilterable(readFilterName(parameter).name))
    .map(
      (parameter) =>
        [parameter, parameters.getAll(parameter).filter((text) => text || /[!:]$/.test(parameter))] as const,
    );
  return {
    choices: { ...Object.fromEntries(parameters), step: step.length ? step : undefined },
    conditions: Object.fromEntries(conditions.filter(([, values]) => values.length)),
  };
}

export function writeAddress(changes: Changes, method: 'pushState' | 'replaceState' = 'pushState'): void {
  const url = new URL(location.href);
  for (const [name, value] of Object.entries(changes)) {
    if (typeof value === 'string') url.searchParams.set(name, value);
    else url.searchParams.delete(name);
    if (Array.isArray(value)) for (const item of value) url.searchParams.append(name, item);
  }
  if (url.href !== location.href) history[method](history.state, '', url);
}

export const OWN_ZONE = new Intl.DateTimeFormat().resolvedOptions().timeZone || 'UTC';
const USUAL_RANGE = '30d';

const dayIn = (text = '') => (isDay(text) && text >= '1971' && text < '9999' ? text : undefined);

/** The range's key in `RANGES`, or `undefined` when dates were chosen. */
export function rangeOf({ range = '', from, to }: Choices): string | undefined {
  if (dayIn(from) ?? dayIn(to)) return undefined;
  return RANGES.has(range) ? range : USUAL_RANGE;
}

export const zoneOf = ({ zone = '' }: Choices): string => (isZone(zone) ? zone : OWN_ZONE);

export const daysOf = (choices: Choices): Days =>
  RANGES.get(rangeOf(choices) ?? '')?.days(dayOf(zoneOf(choices), Date.now())) ?? {
    first: dayIn(choices.from),
    last: dayIn(choices.to),
  };

/** @param countsBots the collector's own setting, which holds until the reader chooses. */
export function filterOf(choices: Choices, conditions: Conditions, countsBots: boolean): Filter {
  const [zone, { first, last }] = [zoneOf(choices), daysOf(choices)];
  const bots = ['include', 'exclude'].find((word) => word === choices.bots) ?? (countsBots ? 'include' : 'exclude');
  const [from, to] = [first, last && addDays(last, 1)].map((day) => (day ? startOfDay(zone, day) : undefined));
  return { from, to, zone, bots, ...conditions };
}

/** What is wrong with the chosen dates or zone, if anything. */
export function dateProblem({ from, to, zone }: Choices): string | undefined {
  const unread = [from, to].find((text) => text && !dayIn(text));
  if (unread) return `“${unread}” is not a date such as 2025-03-31, and is ignored.`;
  if (zone && !isZone(zone)) return `“${zone}” is not a time zone such as Europe/Berlin, and is ignored.`;
  return from && to && from > to ? 'The range ends before it starts.' : undefined;
}
