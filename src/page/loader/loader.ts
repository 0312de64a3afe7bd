import { provideDefaults, type Loader, type Parts } from '../core/registry.js';
import { warn } from '../core/warn.js';
import { PARTS } from './parts.js';

/** A part is asked for once. A browser remembers a module that failed, so a second try would change nothing. */
const requests = new Map<string, Promise<void>>();

const names = (kind: string): string[] => Object.keys(PARTS[kind] ?? {});

async function fetchPart(kind: string, name: string): Promise<void> {
  try {
    provideDefaults(kind as keyof Parts, { [name]: (await PARTS[kind]?.[name]?.()) as never });
  } catch (error) {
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
