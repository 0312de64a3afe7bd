import { fillRows } from '../fills/fill-rows.js';
import { type Fill, fillsOf } from '../fills/fills.js';
import { CONVERSION } from '../fills/form-event.js';
import { flatten } from '../flat-data.js';
import { tabList } from '../lists.js';
import { originOf } from './origin.js';
import { countByPage } from './page-counts.js';
import { pathOf } from './path.js';
import { amountOf, salesOf } from './sales.js';
import { RULES_VERSION, SENDER_COLUMNS, type Derived } from './tables.js';
import { clockOf, pairOf, type PlacedEvent, type VisitEvent } from './visit-event.js';

/** The collector's options that change the derived rows. */
export interface RuleOptions {
  /** The query parameters that name a page. */
  pageParams: readonly string[];
}

/** A text that identifies these rules and options. Rows that were derived under another are out of date. */
export const describeRules = ({ pageParams }: RuleOptions): string => [RULES_VERSION, ...pageParams].join(' ');

/** Bounds one visit's row, whatever it has sent. */
const MAX_LIST_LENGTH = 100_000;

const compareTexts = (one: string, other: string) => (one < other ? -1 : Number(one > other));

/** A batch may end between the events of one millisecond. A page view goes first there, and the id settles the rest. */
const inOrder = (one: VisitEvent, other: VisitEvent) =>
  clockOf(one) - clockOf(other) ||
  Number(other.kind === 'pageview') - Number(one.kind === 'pageview') ||
  one.sequence - other.sequence ||
  compareTexts(one.id, other.id);

function place(events: VisitEvent[], { pageParams }: RuleOptions): PlacedEvent[] {
  const views = new Map<number, number>();
  const names = new Map<number, string>();
  for (const { view_hash, kind, name } of events) {
    if (!views.has(view_hash)) views.set(view_hash, views.size);
    if (kind === 'pageview' && !names.has(view_hash)) names.set(view_hash, name);
  }
  let last = { url: '', path: '' };
  return events.map((event) => {
    const { url, view_hash, kind, name } = event;
    if (url !== last.url) last = { url, path: pathOf(url, pageParams) };
    const page_name = kind === 'pageview' ? name : (names.get(view_hash) ?? '');
    return Object.assign(event, { view: views.get(view_hash) ?? 0, path: last.path, page_name });
  });
}

/** Of the events that say that a fill converted, the one that gives its value. */
function conversionOf({ conversion, events }: Fill): PlacedEvent | undefined {
  const certain = events.filter(({ kind, inferredBy }) => kind === CONVERSION && !inferredBy);
  return conversion && (certain.find(({ event }) => amountOf(event.data) !== undefined) ?? conversion).event;
}

function pairsOf(events: VisitEvent[]): string[] {
  const pairs: string[] = [];
  const latest = new Map<string, unknown>();
  for (const { data } of events) {
    // Most of an event's data comes from its scopes, and is the same as in the event before.
    for (const name in data) {
      if (latest.get(name) === data[name]) continue;
      latest.set(name, data[name]);
      const { keys, values } = flatten({ [name]: data[name] });
      keys.forEach((key, index) => pairs.push(pairOf(key, values[index] ?? '')));
    }
  }
  return pairs;
}

/**
 * Says what one visit was: where it came from, what it saw and did, and how it filled in each form. It reads nothing
 * but its arguments, and the order of the events does not matter.
 * @param key the visit's hash, or for a page view whose events have no visit, the negative of the view's.
 * @param isCut the visit has further events, which were not read.
 */
export function deriveVisit(key: number, given: VisitEvent[], options: RuleOptions, isCut = false): Derived {
  const events = place(given.sort(inOrder), options);
  const [first, last] = [events[0], events.at(-1)] as [PlacedEvent, PlacedEvent];
  const least = (column: 'time' | 'stored') =>
    events.reduce((found, event) => Math.min(found, event[column]), Infinity);
  const most = (column: 'time' | 'stored') => events.reduce((found, event) => Math.max(found, event[column]), 0);
  const visit = { visit_key: key, began: least('time') };
  const fills = fillsOf(events, key > 0);
  // A conversion that was withdrawn meets no goal, and one that a thank-you page confirms is one sale.
  const conversions = new Set(fills.map(conversionOf));
  const standing = events.filter((event) => event.kind !== CONVERSION || conversions.has(event));
  const pageviews = events.filter(({ kind }) => kind === 'pageview');
  const pages = countByPage(visit, events);

  let hasLongList = false;
  function listOf(items: string[]): string {
    const list = tabList(new Set(items));
    hasLongList ||= list.length > MAX_LIST_LENGTH;
    return list.slice(0, list.lastIndexOf('\t', MAX_LIST_LENGTH) + 1);
  }
  const origin = originOf(first, key > 0);
  const row = {
    visit_key: key,
    began: visit.began,
    ended: most('time'),
    rules: describeRules(options),
    first_stored: least('stored'),
    last_stored: most('stored'),
    events: events.length,
    bot: first.bot,
    site: first.site,
    device: first.device,
    browser: first.browser,
    visitor: first.visitor,
    source: origin.source,
    campaign: origin.campaign,
    source_name: origin.source_name,
    channel: origin.channel,
    medium: origin.medium,
    entry_path: pageviews[0]?.path ?? '',
    exit_path: pageviews.at(-1)?.path ?? '',
    // Clients other than the sink do not say what is interactive.
    bounced: Number(
      pageviews.length === 1 && !events.some(({ kind, interactive }) => interactive ?? kind !== 'pageview'),
    ),
    ms: clockOf(last) - clockOf(first),
    pages: listOf(pages.map(({ page }) => page)),
    paths: listOf(pages.map(({ path }) => path)),
    page_names: listOf(pages.map(({ page_name }) => page_name)),
    goals: listOf(standing.map(({ kind, name }) => pairOf(kind, name))),
    pairs: listOf(pairsOf(events)),
    cut: Number(isCut || hasLongList),
    mixed: Number(hasLongList || pages.some((each) => SENDER_COLUMNS.some((column) => each[column] !== first[column]))),
  };
  const { fills: ofFills, fields } = fillRows(visit, fills);
  return { visits: [row], pages, fills: ofFills, fields, sales: salesOf(visit, standing) };
}
