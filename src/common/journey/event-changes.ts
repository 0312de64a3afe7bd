import { memoize } from '../fingerprint/text.js';
import type { Content } from './journey.js';

/** One value that differs between two events. `undefined` means that it is absent. */
export interface Change {
  /** `kind`, `name`, `scope`, or a path such as `data.price` or `facts.field`. */
  key: string;
  from: unknown;
  to: unknown;
}

/** What may differ between two events that count as the same. */
export interface Leeway {
  /** Keys of `data`, by their own name at any depth or by their dotted path; and facts, as `facts.depth`. */
  ignore?: string[];
  /** The origins of the recording and of the replay, which stand for each other wherever a value names one. */
  origins?: string[];
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && !!value && !Array.isArray(value);

const hostsOf = memoize((origin) => [new URL(origin).hostname, new URL(origin).host]);

function withoutOrigins(text: string, origins: string[]): string {
  const [recorded, now] = origins;
  if (!recorded || recorded === now) return text;
  for (const origin of origins) {
    if (hostsOf(origin).includes(text)) return hostsOf(recorded)[0] as string;
    if (`${text}/`.startsWith(`${origin}/`)) return recorded + text.slice(origin.length);
  }
  return text;
}

/** Sorts keys, and moves those that are ignored into `leftOut`, under their paths. */
function tidy(value: unknown, leeway: Leeway, path: string, leftOut: Map<string, unknown>): unknown {
  const { ignore = [], origins = [] } = leeway;
  if (typeof value === 'string') return withoutOrigins(value, origins);
  if (Array.isArray(value)) return value.map((item) => tidy(item, leeway, path, leftOut));
  if (!isObject(value)) return value;
  const entries = Object.keys(value)
    .sort()
    .flatMap((key) => {
      const whole = `${path}.${key}`;
      const names = whole.startsWith('data.') ? [key, whole.slice('data.'.length), whole] : [whole];
      if (!names.some((name) => ignore.includes(name))) return [[key, tidy(value[key], leeway, whole, leftOut)]];
      leftOut.set(whole, value[key]);
      return [];
    });
  return Object.fromEntries(entries);
}

/** An event as it is compared. Equal events give equal JSON in `plain`. */
export interface Comparable {
  plain: Content;
  leftOut: Map<string, unknown>;
}

export function comparable({ kind, name, scope, data, facts = {} }: Content, leeway: Leeway): Comparable {
  const leftOut = new Map<string, unknown>();
  const [tidyData, tidyFacts] = [tidy(data, leeway, 'data', leftOut), tidy(facts, leeway, 'facts', leftOut)];
  return { plain: { kind, name, scope, data: tidyData, facts: tidyFacts } as Content, leftOut };
}

export function changesBetween(from: unknown, to: unknown, key = ''): Change[] {
  if (!isObject(from) || !isObject(to)) return JSON.stringify(from) === JSON.stringify(to) ? [] : [{ key, from, to }];
  const own = (object: Record<string, unknown>, name: string) =>
    Object.hasOwn(object, name) ? object[name] : undefined;
  const names = new Set([...Object.keys(from), ...Object.keys(to)]);
  return [...names].flatMap((name) => changesBetween(own(from, name), own(to, name), key ? `${key}.${name}` : name));
}

/** All that differs. An ignored key may have any value, but it has to be there still. */
export function contentChanges(before: Comparable, after: Comparable): Change[] {
  const gone = [...before.leftOut].filter(([key]) => !after.leftOut.has(key));
  return [...changesBetween(before.plain, after.plain), ...gone.map(([key, from]) => ({ key, from, to: undefined }))];
}
