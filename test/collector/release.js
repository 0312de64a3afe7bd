import { execFileSync, spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { skipWithout } from '../support/needs.js';
import { clientOf, newFolder, TOKEN } from './support.js';

/** The last commit whose stores have schema version 1. */
const COMMIT = '5642a4f';
const root = fileURLToPath(new URL('../..', import.meta.url));

const hasCommit = spawnSync('git', ['cat-file', '-e', `${COMMIT}^{commit}`], { cwd: root }).status === 0;
export const skipRelease = skipWithout(`git with the commit ${COMMIT}`, hasCommit);

/** Builds that commit's code in a folder of its own. Returns a function that starts its collector until the test ends. */
export async function buildRelease() {
  const folder = newFolder();
  const archive = join(folder, 'source.tar');
  execFileSync('git', ['archive', '-o', archive, COMMIT, 'src', 'package.json', 'tsconfig.json'], { cwd: root });
  execFileSync('tar', ['-xf', archive], { cwd: folder });
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
  const compiler = join(root, 'node_modules/typescript/bin/tsc');
  execFileSync(process.execPath, [compiler, '--noCheck', '--declaration', 'false'], { cwd: folder });

  const { startCollector } = await import(pathToFileURL(join(folder, 'dist/lib/collector/index.js')));
  return async (t, options) => {
    const server = await startCollector({ port: 0, token: TOKEN, ...options });
    t.after(() => server.close());
    return { ...server, ...clientOf(server.url) };
  };
}
