import { execFileSync, spawnSync } from 'node:child_process';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { skipWithout } from '../support/needs.js';
import { clientOf, newFolder, TOKEN } from './support.js';

/** For each earlier version of the schema, the last commit that wrote it. */
const RELEASES = {
  1: { commit: '5642a4f', compile: ['--noCheck', '--declaration', 'false'], entry: 'dist/lib/collector/index.js' },
  2: { commit: '1bb7aa2', compile: ['-b', 'src/node', '--noCheck'], entry: 'dist/lib/node/collector/index.js' },
  3: { commit: '86f2cf3', compile: ['-b', 'src/node', '--noCheck'], entry: 'dist/lib/node/collector/index.js' },
};
const root = fileURLToPath(new URL('../..', import.meta.url));

const hasCommit = ({ commit }) =>
  spawnSync('git', ['cat-file', '-e', `${commit}^{commit}`], { cwd: root }).status === 0;
export const skipRelease = skipWithout('git with the released commits', Object.values(RELEASES).every(hasCommit));

/** Builds a release's collector in a folder of its own, and returns the URL of its module. */
export function compileRelease(schema) {
  const { commit, compile, entry } = RELEASES[schema];
  const folder = newFolder();
  const archive = join(folder, 'source.tar');
  execFileSync('git', ['archive', '-o', archive, commit, 'src', 'package.json', 'tsconfig*'], { cwd: root });
  execFileSync('tar', ['-xf', archive], { cwd: folder });
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
  execFileSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), ...compile], { cwd: folder });
  // That release bundled its libraries, which unbundled are the same.
  const libraries = join(folder, 'dist/lib/node');
  for (const name of schema > 2 ? ['collector', 'plan'] : [])
    writeFileSync(join(libraries, `${name}-libraries.js`), `export * from './libraries/${name}.js';`);
  return pathToFileURL(join(folder, entry)).href;
}

/** Returns a function that starts a release's collector until the test ends. */
export async function buildRelease(schema) {
  const { startCollector } = await import(compileRelease(schema));
  return async (t, options) => {
    const server = await startCollector({ port: 0, token: TOKEN, ...options });
    t.after(() => server.close());
    return { ...server, ...clientOf(server.url) };
  };
}

/** The answer without the keys that the older one lacks. */
export function cutTo(older, answer) {
  if (typeof older !== 'object' || older === null) return answer;
  if (Array.isArray(older)) return answer.map((item, index) => cutTo(older[index], item));
  return Object.fromEntries(Object.keys(older).map((key) => [key, cutTo(older[key], answer[key])]));
}
