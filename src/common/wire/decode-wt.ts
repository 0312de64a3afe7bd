import type { Data } from '../event.js';
import { type Batch, decodeBatch, isRecord, WireError } from './decode-event.js';
import { isUuid, itemsOf, toEvent } from './decode-pixel.js';
import { parseJson } from './decode-post.js';
import { type Branch, parseNestedQuery } from './nested-query.js';
import { WT_KEYS } from './wt-keys.js';

const OUR_NAMES = new Map([...WT_KEYS].map(([ours, theirs]) => [theirs, ours]));

function fromWt(item: Branch, visitor: unknown): Data {
  const found = item.get('metadata');
  const metadata: Branch = found instanceof Map ? found : new Map();
  // The sink puts its own keys there. From wt, an `id` or a `name` in the metadata is the author's.
  const isSinks = isUuid(metadata.get('id')) && metadata.has('interactive');
  const event: Branch = new Map(isSinks ? metadata : [['data', metadata]]);
  for (const [key, value] of item) {
    if (key !== 'metadata') event.set(isSinks && key === 'page_uuid' ? 'view' : (OUR_NAMES.get(key) ?? key), value);
  }
  return { ...(!isSinks && { visitor }), ...toEvent(event) };
}

/** From version 3, wt posts JSON, in which values keep their types. */
function decodeWtJson(text: string, cookieToken?: string): Batch {
  const { events, rts, visitor_token: token, wvt } = parseJson(text) as Data;
  if (!Array.isArray(events)) throw new WireError('The body must be a JSON object with an "events" list.');
  const fromJson = ({ metadata, ...own }: Data) => ({
    visitor: token ?? wvt ?? cookieToken ?? null,
    ...Object.fromEntries(Object.entries(own).map(([key, value]) => [OUR_NAMES.get(key) ?? key, value])),
    ...(isRecord(metadata) ? { data: metadata } : metadata != null && { metadata }),
  });
  return decodeBatch(
    events.map((item) => (isRecord(item) ? fromJson(item) : item)),
    rts,
  );
}

/**
 * Reads what a `wt` client posts, or puts in its fallback pixel, and what the sink sends with `transport="wt"`.
 * @param cookies the request's, where wt keeps its visitor token.
 */
export function decodeWt(body: string, cookies = ''): Batch {
  const cookieToken = /(?:^|; )wt_visitor_token=([\w-]+)/.exec(cookies)?.[1];
  if (/^\s*\{/.test(body)) return decodeWtJson(body, cookieToken);
  const parameters = parseNestedQuery(body);
  const items = itemsOf(parameters.get('events'));
  if (!items.length) throw new WireError('The form has no events[] parameters.');
  const visitor = parameters.get('wvt') ?? cookieToken ?? null;
  return decodeBatch(
    items.map((item) => (item instanceof Map ? fromWt(item, visitor) : item)),
    parameters.get('rts'),
  );
}
