// Installs the project's dependencies unless they are there already, or with --field, those of each folder of field
// tests, which have their own so that an ordinary install stays small.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';

const FLAGS = '--include=dev --ignore-scripts --prefer-offline --no-audit --no-fund --loglevel=error';
const folders = process.argv.includes('--field')
  ? readdirSync('test/field').map((name) => `test/field/${name}`)
  : ['.'];

for (const folder of folders.filter((each) => existsSync(`${each}/package-lock.json`))) {
  const npm = (command, stdio) => spawnSync(`npm ${command}`, { cwd: folder, shell: true, stdio }).status === 0;
  if (npm('ls --depth=0 --include=dev', 'ignore')) continue;
  console.log(`Installing the dependencies${folder === '.' ? '' : ` of ${folder}`}…`);
  const install = () => npm(`ci ${FLAGS}`, 'inherit');
  // npm does not retry a download that is cut off midway. Each try keeps what the last one fetched.
  if (!(install() || install() || install())) process.exit(1);
}
