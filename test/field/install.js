// Each folder of field tests has dependencies of its own, so that an ordinary install stays small.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const here = fileURLToPath(new URL('.', import.meta.url));

for (const folder of readdirSync(here).map((name) => join(here, name))) {
  if (!existsSync(join(folder, 'package-lock.json'))) continue;
  const npm = (command, stdio) => spawnSync(`npm ${command}`, { cwd: folder, shell: true, stdio }).status === 0;
  const install = () => npm('ci --ignore-scripts --prefer-offline --no-audit --no-fund', 'inherit');
  // npm does not retry a download that is cut off midway. Each try keeps what the last one fetched.
  if (!(npm('ls --depth=0', 'ignore') || install() || install() || install())) process.exit(1);
}
