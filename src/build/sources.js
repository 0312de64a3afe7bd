import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';

const SETTINGS = [
  'package.json',
  'package-lock.json',
  'rollup.config.mjs',
  'tsconfig.base.json',
  'custom-elements-manifest.config.mjs',
];

/** Differs whenever the build's output may. This file is not TypeScript, since it runs before the compiler is installed. */
export function hashOfSources() {
  const sources = readdirSync('src', { recursive: true }).map((name) => `src/${name}`.replaceAll('\\', '/'));
  const hash = createHash('sha256');
  for (const file of [...SETTINGS, ...sources.sort()].filter((name) =>
    statSync(name, { throwIfNoEntry: false })?.isFile(),
  ))
    hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}
