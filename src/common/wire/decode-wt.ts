import type { Data } from '../event.js';
import { type Batch, decodeBatch, WireError } from './decode-event.js';
import { isUuid, itemsOf, toEvent } from './decode-pixel.js';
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

/**
 * Reads what a `wt` client posts, or puts in its fallback pixel, and what the sink sends with `transport="wt"`.
 * @param cookies the request's, where wt keeps its visitor token.
 */
export function decodeWt(form: string, cookies = ''): Batch {
  const parameters = parseNestedQuery(form);
  const items = itemsOf(parameters.get('events'));
  if (!items.length) throw new WireError('The form has no events[] parameters.');
  const visitor = parameters.get('wvt') ?? /(?:^|; )wt_visitor_token=([\w-]+)/.exec(cookies)?.[1] ?? null;
  return decodeBatch(
    items.map((item) => (item instanceof Map ? fromWt(item, visitor) : item)),
    parameters.get('rts'),
  );
}
