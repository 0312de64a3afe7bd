import { guarded } from './guard.js';

/**
 * The kinds of part that can be provided, each with its type. The module that uses a kind adds it here by declaration
 * merging, so that this file depends on none of them.
 */
export interface Parts {
  loader: Loader;
}

/** Fetches the parts that a page did not load at the start. */
export interface Loader {
  names(kind: string): string[];
  /** Settles when the part has been provided, or has failed. Undefined when there is no such part to fetch. */
  load(kind: string, name: string): Promise<void> | undefined;
}

interface Registry {
  parts: Record<string, Map<unknown, unknown> | undefined>;
  waiting: Map<string, ((part: never) => void)[]>;
}

// The registry lives on the window, so that separate bundles, and a file that is loaded twice, share one.
const registryOf = (view: object): Registry =>
  ((view as Record<symbol, Registry>)[Symbol.for('track-elements:parts')] ??= { parts: {}, waiting: new Map() });

const { parts, waiting } = registryOf(globalThis);

/** Makes a part available to every copy of the library on the page. A kind that has only one part gives it no name. */
export function provide<Kind extends keyof Parts>(kind: Kind, part: Parts[Kind], name = ''): void {
  const key = `${kind} ${name}`;
  const users = waiting.get(key) ?? [];
  (parts[kind] ??= new Map()).set(name, part);
  waiting.delete(key);
  for (const use of users) use(part as never);
}

/** Provides built-in parts. One that the page has already provided under the same name stays. */
export function provideDefaults<Kind extends keyof Parts>(kind: Kind, defaults: Record<string, Parts[Kind]>): void {
  for (const [name, part] of Object.entries(defaults)) if (!findPart(kind, name)) provide(kind, part, name);
}

/**
 * Adds one of any number of nameless parts, such as a listener, and returns the function that takes it away.
 * Adding one again has no effect.
 * @param view the window whose copies of the library get it, whether or not one has loaded yet.
 */
export function addPart<Kind extends keyof Parts>(
  kind: Kind,
  part: Parts[Kind],
  view: object = globalThis,
): () => void {
  const ofKind = (registryOf(view).parts[kind] ??= new Map()).set(part, part);
  return () => ofKind.delete(part);
}

export const allParts = <Kind extends keyof Parts>(kind: Kind, view: object = globalThis): Parts[Kind][] =>
  [...(registryOf(view).parts[kind]?.values() ?? [])] as Parts[Kind][];

export const findPart = <Kind extends keyof Parts>(kind: Kind, name = ''): Parts[Kind] | undefined =>
  parts[kind]?.get(name) as Parts[Kind] | undefined;

/** Asks the loader to fetch a missing part. Returns undefined if the part is there already or cannot be fetched. */
export const requestPart = (kind: keyof Parts, name: string): Promise<void> | undefined =>
  findPart(kind, name) ? undefined : findPart('loader')?.load(kind, name);

/** Uses a part now, or as soon as it has been provided, which may be never. */
export function withPart<Kind extends keyof Parts>(kind: Kind, name: string, use: (part: Parts[Kind]) => void): void {
  const part = findPart(kind, name);
  const key = `${kind} ${name}`;
  if (part) return use(part);
  waiting.set(key, waiting.get(key) ?? []);
  waiting.get(key)?.push(guarded(use));
  void requestPart(kind, name);
}

/** The names that are there or can be fetched, for a message that says what to use. */
export const namesOf = (kind: keyof Parts): string[] => [
  ...new Set([...((parts[kind]?.keys() ?? []) as string[]), ...(findPart('loader')?.names(kind) ?? [])]),
];
