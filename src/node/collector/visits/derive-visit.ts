import { type Sender, SENDER_COLUMNS } from '../columns.js';
import { addFillRows } from './fill-rows.js';
import { type Fill, fillsOf } from '../../../common/fills/fills.js';
import { CONVERSION } from '../../../common/fills/form-event.js';
import { flatten } from '../flat-data.js';
import { sum, tabList } from '../../../common/lists.js';
import { hash } from '../row.js';
import { amountOf } from './amount.js';
import { lengthOf } from './length.js';
import { originOf } from './origin.js';
import { countByPage, ENGAGEMENT } from './page-counts.js';
import { reportedPathOf } from './path.js';
import { salesOf } from './sales.js';
import type { Derived } from './tables.js';
import { pairOf, type PlacedEvent, spanOf, type VisitEvent } from './visit-event.js';

/** The collector's options that change the derived rows. */
export interface RuleOptions {
  /** The query parameters that name a page. */
  pageParams: readonly string[];
}

/** Bounds one visit's row, whatever it has sent. */
const MAX_LIST_LENGTH = 100_000;

/** A visit that was engaged for this long is no bounce. */
const NO_BOUNCE_MS = 10_000;

/** Clients other than the sink do not say what is interactive. */
const isInteractive = ({ kind, interactive }: VisitEvent) =>
  interactive ?? (kind !== 'pageview' && kind !== ENGAGEMENT);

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
    if (url !== last.url) last = { url, path: reportedPathOf(url, pageParams) };
    const page_name = kind === 'pageview' ? name : (names.get(view_hash) ?? '');
    return Object.assign(event, { view: views.get(view_hash) ?? 0, path: last.path, page_name });
  });
}

/** Of the events that say that a fill converted, the one that gives its value. */
function conversionOf({ conversion, events }: Fill<PlacedEvent>): PlacedEvent | undefined {
  const certain = events.filter(({ kind, inferredBy }) => kind === CONVERSION && !inferredBy);
  return conversion && (certain.find(({ event }) => amountOf(event) !== undefined) ?? conversion).event;
}

/** The columns that say what the visit's events had in their `data`. */
function dataOf(events: VisitEvent[], began: number): { pairs: string; key_delays: string } {
  const delays: string[] = [];
  const valuesByKey = new Map<string, Set<string>>();
  const latest = new Map<string, unknown>();
  let room = MAX_LIST_LENGTH;
  for (const { data, time } of events) {
    // Most of an event's data comes from its scopes, and is the same as in the event before.
    for (const name in data) {
      if (latest.get(name) === data[name] || room < 0) continue;
      latest.set(name, data[name]);
      const { keys, values } = flatten({ [name]: data[name] });
      keys.forEach((key, index) => {
        const [known = new Set<string>(), value = ''] = [valuesByKey.get(key), values[index]];
        if (!known.size && time > began) delays.push(pairOf(key, String(time - began)));
        if (!known.has(value)) room -= key.length + value.length + 2;
        valuesByKey.set(key, known.add(value));
      });
    }
  }
  const pairs = Array.from(valuesByKey, ([key, values]) => [key, ...values].join('\n'));
  return { pairs: tabList(pairs), key_delays: tabList(delays) };
}

function listOf(items: string[]): string {
  const list = tabList(new Set(items));
  return list.slice(0, list.lastIndexOf('\t', MAX_LIST_LENGTH) + 1);
}

/**
 * Adds the rows that say what one visit was: where it came from, what it saw and did, and how it filled in each form.
 * @param visit_key negative for events that are no visit.
 * @param ordered its events, in order.
 */
export function deriveVisit(visit_key: number, ordered: VisitEvent[], options: RuleOptions, rows: Derived): void {
  const events = place(ordered, options);
  const first = events[0] as PlacedEvent;
  const [began, ended] = spanOf(events, ({ time }) => time);
  const fills = fillsOf(events, visit_key > 0);
  // A conversion that was withdrawn meets no goal, and one that a thank-you page confirms is one sale.
  const conversions = new Set(fills.map(conversionOf));
  const standing = events.filter((event) => event.kind !== CONVERSION || conversions.has(event));
  const pageviews = events.filter(({ kind }) => kind === 'pageview');
  const pages = countByPage(visit_key, events);
  const engagedMs = sum(pages, ({ engaged_ms }) => engaged_ms);
  const visitor = events.find((event) => event.visitor)?.visitor;

  rows.visits.push({
    visit_key,
    began,
    ended,
    bot: Number(events.every(({ bot }) => bot)),
    ...(Object.fromEntries(SENDER_COLUMNS.map((name, index) => [name, first.sender[index]])) as Sender),
    ...originOf(first, visit_key > 0),
    entry_path: pageviews[0]?.path ?? '',
    entry_site: pageviews[0]?.site ?? '',
    exit_path: pageviews.at(-1)?.path ?? '',
    exit_site: pageviews.at(-1)?.site ?? '',
    bounced: Number(pageviews.length === 1 && engagedMs < NO_BOUNCE_MS && !events.some(isInteractive)),
    ms: lengthOf(events),
    visit_engaged_ms: engagedMs || -1,
    goals: listOf(standing.map(({ kind, name }) => pairOf(kind, name))),
    ...dataOf(events, began),
    visitor_hash: visitor ? hash(visitor) : 0,
  });
  for (const row of pages) rows.pages.push(row);
  for (const row of salesOf(visit_key, standing)) rows.sales.push(row);
  addFillRows(visit_key, fills, rows);
}
