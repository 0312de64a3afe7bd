// Builds the same small shop in each framework for production, with the recipes of docs/frameworks.md as they stand.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cp, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { freePort } from '../../support/port.js';
import { until } from '../../support/wait.js';

const here = fileURLToPath(new URL('.', import.meta.url));
const built = join(here, 'built');
const bin = (name) => join(here, 'node_modules/.bin', name);
const NEXT = { folder: 'next', build: [bin('next'), 'build'], start: [bin('next'), 'start', '--hostname=127.0.0.1'] };

export const SHOPS = {
  Next: { ...NEXT, heading: 'Next.js' },
  'Next with cacheComponents': { ...NEXT, heading: 'Next.js', env: { CACHE_COMPONENTS: '1' } },
  Astro: { folder: 'astro', build: [bin('astro'), 'build'], start: ['dist/server/entry.mjs'] },
  Nuxt: { folder: 'nuxt', build: [bin('nuxt'), 'build'], start: ['.output/server/index.mjs'] },
  SvelteKit: { folder: 'sveltekit', build: [bin('vite'), 'build'], start: ['build/index.js'] },
};

const ENV = {
  ...process.env,
  NEXT_TELEMETRY_DISABLED: '1',
  ASTRO_TELEMETRY_DISABLED: '1',
  SHOPS_ROOT: here,
  DELAY: '0',
};
delete ENV.NODE_TEST_CONTEXT;

/** Puts this package where an install would have put it. */
export async function installPackage() {
  await rm(built, { recursive: true, force: true });
  for (const name of ['package.json', 'dist'])
    await cp(name, join(built, 'node_modules/track-elements', name), { recursive: true });
  for (const name of ['lit', 'lit-html', 'lit-element', '@lit/reactive-element', '@lit-labs/ssr-dom-shim'])
    await cp(join('node_modules', name), join(built, 'node_modules', name), { recursive: true });
}

/** The files of a framework's recipe. Where the manual gives a file twice, the second is for the loader. */
async function recipeOf(heading, way) {
  const section = (await readFile('docs/frameworks.md', 'utf8'))
    .split('\n## ')
    .find((text) => text.startsWith(heading + '\n'));
  const blocks = [...section.matchAll(/```\w+\n((?:\/\/|<!--) (\S+).*?)```/gs)].map(([, code, file]) => [file, code]);
  return new Map(way === 'loader' ? blocks : blocks.reverse());
}

/** @param change rewrites the recipe's text, for a test of a mistake. */
export async function buildShop(name, way, collectorUrl, change = (code) => code) {
  const { folder, heading = name, build, start, env } = SHOPS[name];
  const cwd = join(built, `${name}-${way}`.replaceAll(' ', '-'));
  await cp(join(here, 'shops', folder), cwd, { recursive: true });
  await writeFile(join(cwd, 'package.json'), '{ "private": true, "type": "module" }');
  for (const [file, code] of await recipeOf(heading, way)) {
    // The shop has settings of its own to add.
    const path = join(cwd, file.replace('nuxt.config', 'recipe.config'));
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, change(code.replaceAll('https://stats.example.org', collectorUrl)));
  }
  const { stdout, stderr } = await promisify(execFile)(process.execPath, build, { cwd, env: { ...ENV, ...env } });

  /** Serves the shop until the test ends, and returns its address. */
  async function serve(t, delay) {
    const port = await freePort();
    const url = `http://127.0.0.1:${port}`;
    const settings = { ...ENV, ...env, HOST: '127.0.0.1', PORT: port, ORIGIN: url, DELAY: delay };
    const server = spawn(process.execPath, start, { cwd, env: settings, stdio: 'ignore' });
    const exit = once(server, 'exit');
    t.after(() => (server.kill('SIGKILL'), exit));
    await until(
      () =>
        fetch(url).then(
          ({ ok }) => ok,
          () => false,
        ),
      `${name} to start`,
    );
    return url;
  }
  return { serve, output: stdout + stderr };
}
