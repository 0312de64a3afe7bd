// The one table of dimensions. The collector's filters, `by` and error messages, the report's chips and the manual's
// table all come from it.

export const CHANNELS = [
  'direct',
  'search',
  'paid',
  'social',
  'email',
  'ai',
  'affiliate',
  'sms',
  'push',
  'referral',
] as const;
export type Channel = (typeof CHANNELS)[number];

export const UNKNOWN = 'unknown';
export const DEVICES = [UNKNOWN, 'mobile', 'tablet', 'desktop'];

export interface Dimension {
  /** What has one value of it. A visit has several of a page view's or an event's. */
  of: 'visit' | 'page view' | 'event';
  column: string;
  /** The report's word for it. */
  label: string;
  /** The report's words for an empty value, if not "(none)". */
  none?: string;
  /** For the manual. */
  meaning: string;
  /** Where only these can occur, a filter by any other is refused. */
  values?: readonly string[];
  /** Its values are paths on the host in this column. A filter may then be a whole address, or have a `*`. */
  hostColumn?: string;
}

export const DIMENSIONS = {
  channel: {
    of: 'visit',
    column: 'channel',
    label: 'Channel',
    meaning: 'How the visit came, by its medium, advertising click ids and source',
    values: [...CHANNELS, UNKNOWN],
  },
  sourceName: {
    of: 'visit',
    column: 'source_name',
    label: 'Source',
    none: '(direct)',
    meaning: "One name for a service's hosts, apps and `utm_source` spellings. Any other host without `www.`",
  },
  source: {
    of: 'visit',
    column: 'source',
    label: 'Source as sent',
    none: '(direct)',
    meaning: "`utm_source`, or else the referrer's host if that is not the site's own",
  },
  medium: { of: 'visit', column: 'medium', label: 'Medium', meaning: '`utm_medium`' },
  campaign: { of: 'visit', column: 'campaign', label: 'Campaign', meaning: '`utm_campaign`' },
  content: { of: 'visit', column: 'content', label: 'Content', meaning: '`utm_content`' },
  term: { of: 'visit', column: 'term', label: 'Term', meaning: '`utm_term`' },
  entry: {
    of: 'visit',
    column: 'entry_path',
    label: 'Entry page',
    none: '(no page view)',
    meaning: 'The `path` of the first page view',
    hostColumn: 'entry_site',
  },
  exit: {
    of: 'visit',
    column: 'exit_path',
    label: 'Exit page',
    none: '(no page view)',
    meaning: 'The `path` of the last page view',
    hostColumn: 'exit_site',
  },
  device: {
    of: 'visit',
    column: 'device',
    label: 'Device',
    meaning: 'From the user agent. An iPad that asks for desktop sites is a `desktop`',
    values: DEVICES,
  },
  browser: {
    of: 'visit',
    column: 'browser',
    label: 'Browser',
    meaning: 'Such as `Chrome`, `Safari` or `Microsoft Edge`, or `unknown`',
  },
  os: {
    of: 'visit',
    column: 'os',
    label: 'System',
    meaning: 'Such as `Windows`, `macOS`, `iOS` or `Android`, or `unknown`',
  },
  country: {
    of: 'visit',
    column: 'country',
    label: 'Country',
    none: '(unknown)',
    meaning: 'Two letters, such as `DE`. Empty unless the collector is [told how to find it](collector.md#countries)',
  },
  site: { of: 'page view', column: 'site', label: 'Site', meaning: 'The host of the address, with its port' },
  path: {
    of: 'page view',
    column: 'path',
    label: 'Page',
    meaning: 'The `page` without a last slash or `index.html`, and with the `--page-params`',
    hostColumn: 'site',
  },
  page: {
    of: 'page view',
    column: 'page',
    label: 'Page as sent',
    meaning: "The path of the address, with a hash router's route",
    hostColumn: 'site',
  },
  pageName: {
    of: 'page view',
    column: 'page_name',
    label: 'Page name',
    none: '(no name)',
    meaning: 'The name of the `<track-page>`',
  },
  visitor: { of: 'page view', column: 'visitor', label: 'Visitor', meaning: 'The id that the sink sent, if any' },
  kind: { of: 'event', column: 'kind', label: 'Kind', meaning: 'Such as `click` or `purchase`' },
  name: { of: 'event', column: 'name', label: 'Name', meaning: "The tracker's name" },
  scope: { of: 'event', column: 'scope', label: 'Scope', meaning: 'The names of the scopes round it, joined by ` › `' },
} as const satisfies Record<string, Dimension>;

export type DimensionName = keyof typeof DIMENSIONS;

/** `data.KEY` and `facts.KEY` are dimensions too. */
export const DATA_PREFIX = 'data.';
export const FACTS_PREFIX = 'facts.';

/** These divide the range. They can be in `by`, and are no filters. */
export const TIME_UNITS = ['hour', 'day', 'week', 'month'] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];

export const dimensionNamed = (name: string): Dimension | undefined =>
  Object.hasOwn(DIMENSIONS, name) ? DIMENSIONS[name as DimensionName] : undefined;

export const isFilterable = (name: string): boolean =>
  !!dimensionNamed(name) || name.startsWith(DATA_PREFIX) || name.startsWith(FACTS_PREFIX);

/** In a filter that is not exact, this stands for the empty value. */
export const NONE = '(none)';

/** Reads the name of a filter's parameter: `D` is, `D!` is not, `D:` is exactly, and `D!:` is not exactly. */
export function readFilterName(parameter: string): { name: string; isNegated: boolean; isExact: boolean } {
  const [, name = '', not, exact] = /^(.*?)(!)?(:)?$/s.exec(parameter) ?? [];
  return { name, isNegated: !!not, isExact: !!exact };
}
