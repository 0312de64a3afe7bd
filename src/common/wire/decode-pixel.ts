import type { Data } from '../event.js';
import { type Batch, decodeBatch, isRecord, toNumber, WireError } from './decode-event.js';
import { type Branch, type Nested, parseNestedQuery } from './nested-query.js';

const NUMERIC_FACTS = ['button', 'ms', 'hesitation', 'blocked', 'status', 'position', 'duration', 'percent', 'depth'];
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

export const isUuid = (value: unknown): boolean => typeof value === 'string' && UUID.test(value);

const isIndexed = (branch: Branch) => [...branch.keys()].every((key, index) => key === String(index));

function toRecord(branch: Branch, convert: (value: Nested, key: string) => unknown = toPlain): Data {
  return Object.fromEntries([...branch].map(([key, value]) => [key, convert(value, key)]));
}

function toPlain(value: Nested): unknown {
  if (Array.isArray(value)) return value.map(toPlain);
  if (!(value instanceof Map)) return value;
  return isIndexed(value) ? [...value.values()].map(toPlain) : toRecord(value);
}

function toFact(value: Nested, key: string): unknown {
  if (key === 'returned' || key === 'back') return value === 'true';
  return (NUMERIC_FACTS.includes(key) ? toNumber(value) : undefined) ?? toPlain(value);
}

function toEventValue(value: Nested, key: string): unknown {
  // These two are records even when their only key is `0`.
  if (value instanceof Map && key === 'data') return toRecord(value);
  if (value instanceof Map && key === 'facts') return toRecord(value, toFact);
  return toPlain(value);
}

export function toEvent(item: Branch): Data {
  const event = toRecord(item, toEventValue);
  const { visit, ...rest } = event;
  // Keys of `data` stand beside the event's own, so a `visit` that is no id of the sink's is the author's value.
  if (visit === undefined || isUuid(visit)) return event;
  return { ...rest, data: { visit, ...(isRecord(rest.data) && rest.data) } };
}

export function itemsOf(list: Nested | undefined): Nested[] {
  if (list instanceof Map) return [...list.keys()].every((key) => /^\d+$/.test(key)) ? [...list.values()] : [list];
  return Array.isArray(list) ? list : [];
}

/**
 * Reads the query of a pixel request, from the sink or from a `wt` client. A query carries only text, so types come
 * back where the vocabulary fixes them, and the values of `data` stay strings.
 */
export function decodePixel(query: string): Batch {
  const parameters = parseNestedQuery(query.replace(/^\?/, ''));
  const items = [...itemsOf(parameters.get('payload')), ...itemsOf(parameters.get('events'))];
  if (!items.length) throw new WireError('The query has no payload[] or events[] parameters.');
  return decodeBatch(
    items.map((item) => (item instanceof Map ? toEvent(item) : item)),
    parameters.get('rts'),
  );
}
