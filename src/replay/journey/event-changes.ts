import type { JourneyEvent } from './journey.js';

/** One value that differs between two events. `undefined` means that it is absent. */
export interface Change {
  /** `kind`, `name`, `scope`, or a path such as `data.price`. */
  key: string;
  from: unknown;
  to: unknown;
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && !!value && !Array.isArray(value);

/** Sorts keys, and leaves out those that `ignore` names: by their own name at any depth, or by their dotted path. */
function tidy(value: unknown, ignore: string[], path: string): unknown {
  if (Array.isArray(value)) return value.map((item) => tidy(item, ignore, path));
  if (!isObject(value)) return value;
  const ignored = (key: string) => [key, path + key, `data.${path}${key}`].some((name) => ignore.includes(name));
  const kept = Object.keys(value).filter((key) => !ignored(key));
  return Object.fromEntries(kept.sort().map((key) => [key, tidy(value[key], ignore, `${path}${key}.`)]));
}

/** The event as it is compared: equal events give equal JSON. */
export function comparable({ kind, name, scope, data }: JourneyEvent, ignore: string[]): JourneyEvent {
  return { kind, name, scope, data: tidy(data, ignore, '') as JourneyEvent['data'] };
}

export function changesBetween(from: unknown, to: unknown, key = ''): Change[] {
  if (!isObject(from) || !isObject(to)) return JSON.stringify(from) === JSON.stringify(to) ? [] : [{ key, from, to }];
  const own = (object: Record<string, unknown>, name: string) =>
    Object.hasOwn(object, name) ? object[name] : undefined;
  const names = new Set([...Object.keys(from), ...Object.keys(to)]);
  return [...names].flatMap((name) => changesBetween(own(from, name), own(to, name), key ? `${key}.${name}` : name));
}
