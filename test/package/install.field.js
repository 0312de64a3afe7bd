import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { bundle } from '../support/bundle.js';
import { findChromium } from '../support/chromium.js';
import { useBrowser } from '../support/visit.js';
import { until } from '../support/wait.js';

const visit = useBrowser();
const run = (command, args, cwd) => promisify(execFile)(command, args, { cwd, shell: process.platform === 'win32' });
const scratch = await mkdtemp(join(tmpdir(), 'track-elements-'));
after(() => rm(scratch, { recursive: true }));

const { name, version } = JSON.parse(await readFile('package.json'));

// The last commit, as a newcomer gets it.
const clone = join(scratch, 'clone');
await run('git', ['clone', '--quiet', '.', clone]);
const packed = await run('npm', ['pack'], clone);
const tarball = join(clone, `${name}-${version}.tgz`);

test('npm pack works in a bare clone, builds only once, and makes the tarball that the manual names', async () => {
  assert.match(packed.stderr, /Building…/);
  assert.doesNotMatch((await run('npm', ['pack'], clone)).stderr, /Building…/);
  const pages = [
    'README.md',
    ...(await readdir('docs')).filter((file) => file.endsWith('.md')).map((file) => `docs/${file}`),
  ];
  const manual = (await Promise.all(pages.map((file) => readFile(file, 'utf8')))).join('\n');
  assert.deepEqual(new Set(manual.match(/track-elements-[\d.]+tgz/g)), new Set([`${name}-${version}.tgz`]));
  const { scripts } = JSON.parse(await readFile(join(clone, 'package.json')));
  for (const [, script] of manual.matchAll(/npm run ([\w:]+)/g)) assert.ok(script in scripts, script);
  for (const [, file] of manual.matchAll(/node (test\/\S+\.js)/g)) assert.ok(existsSync(join(clone, file)), file);

  const command = (...args) => run(process.execPath, ['dist/lib/node/cli/main.js', ...args], clone);
  assert.equal((await command('--version')).stdout.trim(), version);
  for (const [, word, flags] of manual.matchAll(/(?:npx |bin\/|`)track-elements ([a-z]+)([^`\n#]*)/g)) {
    const { stdout: help } = await command(word, '--help');
    for (const flag of flags.match(/--[\w-]+/g) ?? []) assert.ok(help.includes(flag), `${word} ${flag}`);
  }
});

async function installAndTrack(t, source, folderName) {
  const folder = join(scratch, folderName);
  await mkdir(folder);
  await writeFile(join(folder, 'package.json'), '{}');
  await run('npm', ['install', '--prefer-offline', source], folder);
  for (const heavy of ['@duckdb', '@clickhouse', 'playwright-core'])
    assert.equal(existsSync(join(folder, 'node_modules', heavy)), false, heavy);

  const scripts = [
    await bundle(`import 'track-elements';`, { resolveDir: folder }),
    await bundle(`import 'track-elements/track-sink'; import 'track-elements/track-click';`, { resolveDir: folder }),
    await readFile(join(folder, 'node_modules/track-elements/dist/track-elements.js')),
  ];
  for (const script of scripts) {
    const html =
      '<script src="/app.js" defer></script><track-sink batch-wait="0"></track-sink><track-click name="buy"><button>Buy</button></track-click>';
    const { page, site } = await visit(t, html, { pages: { '/app.js': script } });
    await page.click('button');
    await site.received(1);
    assert.equal(site.events[0].name, 'buy');
  }
  const auto = join(folder, 'node_modules/track-elements/dist/auto');
  const parts = (await readdir(auto)).map(async (file) => [`/auto/${file}`, await readFile(join(auto, file))]);
  const html = `<script type="module" src="/auto/track-elements.js"></script><track-sink batch-wait="0"></track-sink>
    <track-form name="order"><form><input name="a"></form></track-form>`;
  const { site } = await visit(t, html, { pages: Object.fromEntries(await Promise.all(parts)) });
  await until(() => site.ofKind('form_view').length);

  await assert.rejects(
    run('npx', ['--no', 'track-elements', 'collect', '--port', '0'], folder),
    /npm install @duckdb\/node-api/,
  );

  const check = ['--no', 'track-elements', 'check', site.url, '--browser', (await findChromium()).executablePath];
  await assert.rejects(run('npx', check, folder), /npm install .*playwright-core/);
  await symlink(resolve('node_modules/playwright-core'), join(folder, 'node_modules/playwright-core'), 'junction');
  await run('npx', [...check, '--write-plan', 'plan.csv'], folder);
  const { stdout } = await run('npx', [...check, '--plan', 'plan.csv'], folder);
  assert.match(stdout, /^Plan: 1 event.*No findings/s);
}

test('installed from a tarball, it tracks through a bundler, a plain script and the loader, and checks a site', (t) =>
  installAndTrack(t, tarball, 'tarball'));

const skip =
  !process.env.TRACK_ELEMENTS_ALL_TESTS && 'it installs and builds the last commit anew, which takes minutes';
test('installed from a git URL, the same', { skip }, (t) => installAndTrack(t, `git+${pathToFileURL('.')}`, 'git'));

test('publint finds no fault', () => run('npx', ['--no', '--', 'publint', '--strict', tarball]));

test('the types resolve for Node and for bundlers', () =>
  run('npx', ['--no', '--', 'attw', '--profile', 'esm-only', '--exclude-entrypoints', 'dist/*', '--', tarball]));
