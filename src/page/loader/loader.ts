// A part is a tracker, transport, recorder or consent manager in a file of its own. The registry asks this loader for a
// part when a page first needs it. `parts.ts` lists them, and `late-tracker.ts` holds a tag's place until its part has
// come.

import { findPart, provideDefaults, type Loader, type Parts } from '../core/registry.js';
import { warn } from '../core/warn.js';
import { PARTS } from './parts.js';

/** A part is asked for once. A browser remembers a module that failed, so a second try would change nothing. */
const requests = new Map<string, Promise<void>>();

const names = (kind: string): string[] => Object.keys(PARTS[kind] ?? {});

/** The full file has every part, under a name that no upgrade changes. It lies in the loader's folder, and beside it. */
let fullFile: Promise<unknown> | undefined;
const importNear = (path: string): Promise<unknown> => import(import.meta.url.replace(/[^/?#]*([?#].*)?$/, path));

async function fetchPart(kind: string, name: string): Promise<void> {
  try {
    provideDefaults(kind as keyof Parts, { [name]: (await PARTS[kind]?.[name]?.()) as never });
  } catch (error) {
    await (fullFile ??= importNear('full.js').catch(() => importNear('../track-elements.js'))).catch(() => {});
    if (!findPart(kind as keyof Parts, name))
      warn(`could not load the ${kind} "${name}". Serve the whole folder of ${import.meta.url}: ${error}`);
  }
}

export const loader: Loader = {
  names,
  load(kind, name) {
    const key = `${kind} ${name}`;
    if (!requests.has(key) && names(kind).includes(name)) requests.set(key, fetchPart(kind, name));
    return requests.get(key);
  },
};
