import { existsSync } from 'node:fs';
import { access, constants, mkdir, readdir, readFile, rename, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Journey } from '../../common/journey/journey.js';

/** A folder stands for the journeys in it. An empty one stays, to be reported. */
export async function filesAt(path: string): Promise<string[]> {
  const names = await readdir(path).catch(() => []);
  const files = names.filter((name) => /\.json$/i.test(name)).sort();
  return files.length ? files.map((name) => join(path, name)) : [path];
}

export function readBytes(file: string): Promise<Uint8Array> {
  const reasons: Record<string, string> = {
    ENOENT: 'There is no such file.',
    EISDIR: 'The folder holds no .json file.',
  };
  return readFile(file).catch((cause: NodeJS.ErrnoException) => {
    throw new Error(reasons[cause.code ?? ''] ?? cause.message, { cause });
  });
}

/** One of the built files that run in a page. */
export const readBundle = (name: string): Promise<string> =>
  readFile(new URL(`../../../${name}`, import.meta.url), 'utf8');

export async function writeReport(file: string, text: string): Promise<void> {
  await mkdir(dirname(file), { recursive: true });
  await writeFile(file, text);
}

/** `NAME.json`, or with the first number that no file has. */
export function freeName(name: string, number = 1): string {
  const file = number > 1 ? `${name}-${number}.json` : `${name}.json`;
  return existsSync(file) ? freeName(name, number + 1) : file;
}

/** So that nobody records a journey only to learn that it cannot be kept. */
export async function checkWritable(file: string): Promise<void> {
  try {
    if (!file || (await stat(file).catch(() => undefined))?.isDirectory()) throw new Error('it is a folder');
    await mkdir(dirname(file), { recursive: true });
    await access(dirname(file), constants.W_OK);
  } catch (cause) {
    throw new Error(`Cannot write "${file}": ${(cause as Error).message}.`, { cause });
  }
}

/** A run that is cut short leaves the old journey whole. */
export async function writeJourney(file: string, journey: Journey): Promise<void> {
  const draft = `${file}.${process.pid}.tmp`;
  await writeReport(draft, `${JSON.stringify(journey, null, 2)}\n`);
  await rename(draft, file);
}
