import { now } from '../now.js';
import type { Data, TrackDetail } from '../event.js';

/** The event's own keys. A key of `data` with one of these names goes under `[data]`. */
export const EVENT_KEY = /^(id|kind|name|ts|url|referrer|view|scope|interactive|data|facts|visitor)$/;

const isNested = (value: unknown): value is object => Object(value) === value;

/** `encodeURIComponent` throws on half a surrogate pair, and leaves the quote that the URL parser would then expand. */
const escape = (text: unknown): string =>
  encodeURIComponent(String(text).replace(/\p{Cs}/gu, '\ufffd')).replace(/'/g, '%27');

export function parameters(path: string, value: unknown): string[] {
  // Rack reads a name without `=` as nil.
  if (!isNested(value)) return [value === null ? path : `${path}=${escape(value)}`];
  if (Array.isArray(value) && !value.some(isNested)) return value.flatMap((item) => parameters(`${path}[]`, item));
  // Two keys may be equal once made safe, and to Rack a repeated key starts the next event. The map keeps one.
  const safe = new Map(Object.entries(value).map(([key, item]) => [escape(key.replace(/[[\]\r\n]|^$/g, '_')), item]));
  return [...safe].flatMap(([key, item]) => parameters(`${path}[${key}]`, item));
}

/** The keys of `data` beside the event's own. One that the event has taken goes under `[data]`. */
export function flatParameters(path: string, own: Partial<TrackDetail>, data: Data): string[] {
  // Servers read a `visit` of the author's beside the event's keys, so it moves only when the event has its own.
  const isTaken = (key: string) => EVENT_KEY.test(key) || (key === 'visit' && !!own.visit);
  const pick = (taken: boolean) => Object.fromEntries(Object.entries(data).filter(([key]) => isTaken(key) === taken));
  return [{ ...own, data: pick(true) }, pick(false)].flatMap((part) => parameters(path, part));
}

/** One event as query parameters, in the bracket form that Rails reads. The event must be plain JSON. */
export function encodePixelEvent({ kind, data, ...rest }: TrackDetail): string {
  // `kind` comes first because its repetition is what tells Rack that a new event begins.
  return flatParameters('payload[]', { kind, ...rest }, data ?? {}).join('&');
}

/** The address of a pixel request, from events that `encodePixelEvent` has encoded. */
export function pixelUrl(endpoint: string, events: string[], agent: string): string {
  // Rails reads a bare `payload[]` as an empty list.
  const payload = events.join('&') || 'payload[]';
  return `${endpoint}${endpoint.includes('?') ? '&' : '?'}${payload}&agent=${escape(agent)}&rts=${now()}`;
}
