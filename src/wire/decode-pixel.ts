import type { Data } from '../core/event.js';
import { type Batch, decodeBatch, toNumber, WireError } from './decode-event.js';
import { type Branch, type Nested, parseNestedQuery } from './nested-query.js';

const NUMERIC_FACTS = ['button', 'ms', 'position', 'duration', 'percent', 'depth'];

const isIndexed = (branch: Branch) => [...branch.keys()].every((key, index) => key === String(index));

function toRecord(branch: Branch, convert: (value: Nested, key: string) => unknown = toPlain): Data {
  return Object.fromEntries([...branch].map(([key, value]) => [key, convert(value, key)]));
}

function toPlain(value: Nested): unknown {
  if (Array.isArray(value)) return value.map(toPlain);
  if (!(value instanceof Map)) return value;
  return isIndexed(value) ? [...value.values()].map(toPlain) : toRecord(value);
}

const toFact = (value: Nested, key: string) =>
  (NUMERIC_FACTS.includes(key) ? toNumber(value) : undefined) ?? toPlain(value);

function toEventValue(value: Nested, key: string): unknown {
  // These two are records even when their only key is `0`.
  if (value instanceof Map && key === 'data') return toRecord(value);
  if (value instanceof Map && key === 'facts') return toRecord(value, toFact);
  return toPlain(value);
}

function itemsOf(list: Nested | undefined): Nested[] {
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
    items.map((item) => (item instanceof Map ? toRecord(item, toEventValue) : item)),
    parameters.get('rts'),
  );
}
