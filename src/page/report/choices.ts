import {
  DATA_PREFIX,
  type DimensionName,
  dimensionNamed,
  isFilterable,
  NONE,
  readFilterName,
} from '../../common/dimensions.js';

export type Dimension = DimensionName | `data.${string}`;

/** A dimension's label, and the words for its empty value. */
export function wordsFor(name: string): { label: string; none: string } {
  const { label, none = NONE } = dimensionNamed(name) ?? { label: name.replace(DATA_PREFIX, ''), none: '(empty)' };
  return { label, none };
}

/** The parameters of a filter, or of the reader's choices, that name a dimension. `kind` alone chooses what is charted. */
export const dimensionsIn = (values: Choices | Filter): Dimension[] =>
  Object.entries(values)
    .filter(([parameter, value]) => value && parameter !== 'kind' && isFilterable(readFilterName(parameter).name))
    .map(([parameter]) => parameter as Dimension);

/** The parameter and the text of a filter that takes just this value. Most can be written without `:`. */
export const filterFor = (name: Dimension, value: string): [Dimension, string] =>
  value === NONE || /[*,]/.test(value) ? [`${name}:` as Dimension, value] : [name, value || NONE];

/** The changes that remove these dimensions from a filter or from the choices. */
export const without = (names: Dimension[]): Record<string, undefined> =>
  Object.fromEntries(names.flatMap((name) => [name, `${name}:`]).map((name) => [name, undefined]));

export const ANY_PAGE = without(['page', 'path', 'pageName']);

/** The changes that remove everything from a filter but its site and its range. */
export const wholeSite = (filter: Filter): Record<string, string | undefined> => ({
  ...without(dimensionsIn(filter)),
  site: filter.site,
  bots: 'include',
});

export const TABS = {
  overview: 'Overview',
  content: 'Content',
  forms: 'Forms',
  funnels: 'Funnels',
  events: 'Events',
  health: 'Health',
};
export type Tab = keyof typeof TABS;

/** For each panel that can show several tables, the one that it shows. */
export type PanelChoice = 'sources' | 'pages' | 'devices' | 'compare' | 'links' | 'pressed';
type Named = 'tab' | 'range' | 'from' | 'to' | 'bots' | 'kind' | 'by' | 'form' | 'goal' | PanelChoice | Dimension;
/** What the reader has chosen. It lives in the address, under these names. */
export type Choices = Partial<Record<Named, string>> & { step?: string[] };

export const tabOf = ({ tab = '' }: Choices): Tab => (Object.hasOwn(TABS, tab) ? (tab as Tab) : 'overview');

export const RANGES = new Map([
  ['today', { label: 'Today', days: 1 }],
  ['7d', { label: 'Last 7 days', days: 7 }],
  ['30d', { label: 'Last 30 days', days: 30 }],
  ['90d', { label: 'Last 90 days', days: 90 }],
  ['all', { label: 'All time', days: Infinity }],
]);
const USUAL_RANGE = '30d';

/** The filter that every figure shares. */
export type Filter = { from?: number; to?: number; bots?: string } & Partial<Record<Dimension, string>>;

export function readChoices(): Choices {
  const parameters = new URLSearchParams(location.search);
  const step = parameters.getAll('step').filter(Boolean);
  return { ...Object.fromEntries(parameters), step: step.length ? step : undefined };
}

/** Adds a history entry. `undefined` takes a choice away. */
export function writeChoices(changes: Choices): void {
  const url = new URL(location.href);
  for (const [name, value] of Object.entries(changes)) {
    if (typeof value === 'string') url.searchParams.set(name, value);
    else url.searchParams.delete(name);
    if (Array.isArray(value)) for (const item of value) url.searchParams.append(name, item);
  }
  if (url.href !== location.href) history.pushState(history.state, '', url);
}

/** Local midnight, some days on. Days are not all 24 hours long. */
export function midnight(time: number, daysLater = 0): number {
  const date = new Date(time);
  return new Date(date.getFullYear(), date.getMonth(), date.getDate() + daysLater).getTime();
}

/** The local day, as `<input type="date">` writes it. */
export function dayOf(time: number): string {
  return new Date(time - new Date(time).getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

function parseDay(text = ''): number | undefined {
  const time = new Date(`${text}T00:00`).getTime();
  return time >= 0 && dayOf(time) === text ? time : undefined;
}

/** The range's key in `RANGES`, or `undefined` when dates were chosen. */
export function rangeOf({ range = '', from, to }: Choices): string | undefined {
  if ((parseDay(from) ?? parseDay(to)) !== undefined) return undefined;
  return RANGES.has(range) ? range : USUAL_RANGE;
}

/** @param countsBots the collector's own setting, which holds until the reader chooses. */
export function filterOf(choices: Choices, countsBots: boolean): Filter {
  const isChosen = choices.bots === 'include' || choices.bots === 'exclude';
  const rest: Filter = { bots: isChosen ? choices.bots : countsBots ? 'include' : 'exclude' };
  for (const name of dimensionsIn(choices)) rest[name] = choices[name];
  const days = RANGES.get(rangeOf(choices) ?? '')?.days;
  if (days) return { from: days === Infinity ? undefined : midnight(Date.now(), 1 - days), ...rest };
  const last = parseDay(choices.to);
  return { from: parseDay(choices.from), to: last === undefined ? undefined : midnight(last, 1), ...rest };
}

/** What is wrong with the chosen dates, if anything. */
export function dateProblem({ from, to }: Choices): string | undefined {
  const unread = [from, to].find((text) => text && parseDay(text) === undefined);
  if (unread) return `“${unread}” is not a date such as 2025-03-31, and is ignored.`;
  return from && to && from > to ? 'The range ends before it starts.' : undefined;
}
