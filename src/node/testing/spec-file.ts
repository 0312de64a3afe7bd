import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { parseJsonFile } from '../../common/json-file.js';
import { fingerprintFault, type Fingerprint } from '../../common/fingerprint/traits.js';

const SPEC_VERSION = 1;

/** What is stored for one key. */
export interface Spec {
  v: typeof SPEC_VERSION;
  /** When the current fingerprint was taken, as an ISO date. */
  time: string;
  fingerprint: Fingerprint;
  /** The fingerprints before it, each under the time at which it was taken. */
  earlier: Record<string, Fingerprint>;
}

/** Whatever a key holds, its file is directly in the folder and has a name that every system allows. */
export function fileFor(folder: string, key: string): string {
  if (typeof key !== 'string' || !key) throw new TypeError('A key must be some text.');
  const escape = (character: string) => Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
  const name = key.replace(/[^\p{L}\p{N} _.-]|^\.|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))./giu, escape);
  if (Buffer.byteLength(name) > 200)
    throw new RangeError(`The key "${key.slice(0, 40)}…" is too long for a file name.`);
  return join(folder, `${name}.json`);
}

function checkSpec(stored: unknown): Spec {
  const spec = (stored ?? {}) as Partial<Spec>;
  if (spec.v === undefined) throw new Error('it has no version "v"');
  if (spec.v !== SPEC_VERSION) {
    throw new Error(`it has version ${JSON.stringify(spec.v)}, and this track-elements reads version ${SPEC_VERSION}`);
  }
  const fault = fingerprintFault(spec.fingerprint);
  if (fault) throw new Error(`its "fingerprint" ${fault}`);
  if (Number.isNaN(Date.parse(spec.time ?? ''))) throw new Error('its "time" is not a date');
  return { earlier: {}, ...spec } as Spec;
}

/** Gives nothing if there is no such file. */
export async function readSpec(file: string): Promise<Spec | undefined> {
  try {
    return checkSpec(parseJsonFile(await readFile(file)));
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new Error(`The spec ${file} cannot be read: ${(cause as Error).message}.`, { cause });
  }
}

/** Stores a fingerprint as the current one. Tests in other processes see the old file or the new, never half of one. */
export async function writeSpec(
  file: string,
  fingerprint: Fingerprint,
  before: Spec | undefined,
  pretty: boolean,
): Promise<void> {
  // Two versions must not share a time, even if the clock is coarse or was set back.
  const time = new Date(Math.max(Date.now(), before ? Date.parse(before.time) + 1 : 0)).toISOString();
  const earlier = before ? { ...before.earlier, [before.time]: before.fingerprint } : {};
  const spec: Spec = { ...before, v: SPEC_VERSION, time, fingerprint, earlier };
  const draft = `${file}.${randomUUID()}.tmp`;
  await mkdir(dirname(file), { recursive: true });
  await writeFile(draft, `${JSON.stringify(spec, null, pretty ? 2 : 0)}\n`);
  await rename(draft, file);
}
