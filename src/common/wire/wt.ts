import { now } from '../now.js';
import type { Data, TrackDetail } from '../event.js';
import { flatParameters, parameters } from './pixel.js';
import { WT_KEYS } from './wt-keys.js';

/** One event as parameters of the form that wt posts. The event must be plain JSON. */
export function encodeWtEvent({ kind, url, referrer, view, ts, data, ...rest }: TrackDetail): string {
  const isWts = ([key, value]: [string, unknown]) => WT_KEYS.has(key) && Object(value) !== value;
  const entries = Object.entries(data ?? {});
  const own: Data = Object.fromEntries(entries.filter(isWts).map(([key, value]) => [WT_KEYS.get(key), value]));
  const custom = Object.fromEntries(entries.filter((entry) => !isWts(entry)));
  // `kind` comes first because its repetition is what tells Rack that a new event begins.
  return [
    ...parameters('events[]', { kind, ...own, url, referrer, page_uuid: view, ts }),
    ...flatParameters('events[][metadata]', rest, custom),
  ].join('&');
}

/** The body of a post, from events that `encodeWtEvent` has encoded. */
export function encodeWt(events: string[], page: { agent: string; dimensions: object; wvt?: string }): string {
  // Rails reads a bare `events[]` as an empty list.
  const others = Object.entries({ ...page, rts: now() }).flatMap(([key, value]) =>
    value ? parameters(key, value) : [],
  );
  return [events.join('&') || 'events[]', ...others].join('&');
}
