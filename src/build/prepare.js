// npm runs this before it packs, and twice for an install from a git URL. It installs the build's tools if a bare clone
// lacks them, and builds unless `dist` is of these very sources.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { hashOfSources } from './sources.js';

/** The compiler rewrites its record whenever it compiles anything, so a build by hand of other sources shows too. */
const RECORDS = ['common', 'page', 'node'].map((folder) => `dist/lib/${folder}/tsconfig.tsbuildinfo`);
const STAMP = 'dist/.built-from';
const stamp = () =>
  [hashOfSources(), ...RECORDS.map((file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs)].join();

// The options of the outer command, such as `--dry-run` or `--global`, must not reach the inner ones.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_config_(dry_run|global|json|omit|prefix)$/i.test(name)),
);

function run(command) {
  // `npm pack --json` needs standard output for itself.
  const { status } = spawnSync(command, { shell: true, env, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync('node_modules/typescript')) run('npm run --silent setup');
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== stamp()) {
  console.error('Building…');
  // The compiler leaves the output of a deleted source behind.
  rmSync('dist', { recursive: true, force: true });
  run('npm run --silent build');
  writeFileSync(STAMP, stamp());
}
