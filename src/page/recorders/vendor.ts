// A recorder hands events to a vendor's script that the page already has. Each other file here is one vendor's. This
// one turns an event into the shapes that several of them take.

import { stringify } from '../core/built-ins.js';
import type { Data, TrackDetail } from '../../common/event.js';

/** A global of a vendor's script. It is looked up at each use, since the script may come at any time. */
export const vendor = <Type>(name: string): Type => (globalThis as Data)[name] as Type;

/** The array in which a vendor's script finds what was queued before it loaded. */
export const commandQueue = (name: string): unknown[] => ((globalThis as Data)[name] ??= []) as unknown[];

/** A number, or text that is one. */
export function numberOf(value: unknown): number | undefined {
  const number = value === '' ? NaN : Number(value ?? NaN);
  return isFinite(number) ? number : undefined;
}

/** The four slots of classic analytics events: the author's where `data` has them, otherwise made from the event. */
export function slotsOf({ kind, name, scope, data }: TrackDetail) {
  return {
    category: String(data.category || scope.at(-1) || kind),
    action: String(data.action || kind),
    label: String(data.label ?? name),
    value: numberOf(data.value),
  };
}

/** The event as one object, most important first. A key that the event has taken gets `data_` before it. */
export function propertiesOf({ name, scope, data, facts }: TrackDetail): Data {
  const own: Data = { ...(name && { name }), ...(scope.length && { scope: scope.join('/') }), ...facts };
  const authors = Object.entries(data).map(([key, value]) => [Object.hasOwn(own, key) ? 'data_' + key : key, value]);
  return { ...own, ...Object.fromEntries(authors) };
}

/** For vendors that take only text, numbers and booleans: nested values become JSON, and text is cut to length. */
export function scalarsOf(event: TrackDetail, maxLength: number): [string, unknown][] {
  return Object.entries(propertiesOf(event))
    .filter(([, value]) => value !== null)
    .map(([key, value]) => {
      const scalar = typeof value === 'object' ? stringify(value) : value;
      return [key, typeof scalar === 'string' ? scalar.slice(0, maxLength) : scalar];
    });
}
