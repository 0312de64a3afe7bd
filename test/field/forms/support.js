import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { after, before } from 'node:test';
import { fileURLToPath } from 'node:url';
import { compile } from 'svelte/compiler';
import { createCollector } from '../../../dist/lib/node/collector/index.js';
import { clientOf, newFile, TOKEN } from '../../collector/support.js';
import { closeContext, launchBrowser } from '../../support/browser.js';
import { bundle } from '../../support/bundle.js';
import { sleep, until } from '../../support/wait.js';

const here = fileURLToPath(new URL('.', import.meta.url));
const TYPES = { js: 'text/javascript', css: 'text/css' };

const svelte = {
  name: 'svelte',
  setup: (build) =>
    build.onLoad({ filter: /\.svelte$/ }, async ({ path }) => ({
      contents: compile(await readFile(path, 'utf8'), { filename: path }).js.code,
    })),
};

/** Bundles a file of `apps`, as the library's users would. */
export const build = (file) =>
  bundle(`import './apps/${file}'`, {
    resolveDir: here,
    jsx: 'automatic',
    plugins: [svelte],
    define: { 'process.env.NODE_ENV': '"production"' },
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
  });

/** A whole page, with all the tracking that a site adds besides the wrapper round its form. */
export const pageWith = (body, head = '') => `<!doctype html><html lang="en"><head><meta charset="utf-8">${head}
  <script src="/dist/track-elements.js" defer></script></head>
  <body><track-sink endpoint="/collect" idempotent visit batch-wait="50"></track-sink><track-page></track-page>
  <p><a href="/elsewhere">Elsewhere</a></p>${body}</body></html>`;

export const tracked = (html) => `<track-form name="f" conversion="auto">${html}</track-form>`;
export const script = (path) => `<script src="/node_modules/${path}"></script>`;
export const style = (path) => `<link rel="stylesheet" href="/node_modules/${path}">`;

/** The answer to each post of a person who has the cookie `refused`. */
const REFUSAL = { status: 422, html: pageWith('<p>Nie udało się zapisać</p>') };

/**
 * Serves `routes` beside a real collector. A route is text, or a function from `{ method, form }` to text or to
 * `{ status, location, html }`.
 */
async function serve(routes) {
  const collector = await createCollector({ db: newFile(), token: TOKEN });
  async function answer(request, response) {
    const [path] = request.url.split('?');
    const file = /^\/(dist|node_modules)(\/[@\w][\w.-]*)+$/.exec(path)?.[1];
    const isRefused = request.method === 'POST' && request.headers.cookie === 'refused=yes';
    const route = isRefused
      ? REFUSAL
      : file
        ? await readFile(`${here}${file === 'dist' ? '../../..' : ''}${path}`, 'utf8')
        : routes[path];
    const form = Object.fromEntries(new URLSearchParams(await text(request)));
    const result = (typeof route === 'function' ? await route({ method: request.method, form }) : route) ?? {
      status: 404,
    };
    const { status = 200, location, html } = typeof result === 'string' ? { html: result } : result;
    const type = `${TYPES[path.split('.').pop()] ?? 'text/html'}; charset=utf-8`;
    response.writeHead(location ? 303 : status, { 'Content-Type': type, ...(location && { location }) }).end(html);
  }
  const server = createServer((request, response) =>
    collector.handle(request, response, () => answer(request, response).catch(() => response.writeHead(404).end())),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => (server.close().closeAllConnections(), collector.close());
  return { url: `http://127.0.0.1:${server.address().port}`, close };
}

/** Starts one browser for a test file, and returns the function that gives a test its site and its visitors. */
export function useSites() {
  let browser;
  before(async () => (browser = await launchBrowser({ installed: true })));
  after(() => browser.close());

  return async function startSite(t, routes) {
    const { url, close } = await serve({
      '/elsewhere': pageWith('<h1>Elsewhere</h1>'),
      '/thanks': pageWith('<h1>Thanks</h1>'),
      '/send': () => sleep(150).then(() => '{}'),
      ...routes,
    });
    t.after(close);
    const client = clientOf(url);

    /** Plays one person in a profile of their own, who then follows a link away. */
    async function person(play, path = '/') {
      const context = await browser.newContext({ viewport: { width: 1000, height: 1100 } });
      const [raised, complaints] = [new Set(), []];
      try {
        await context.exposeFunction('noteRaised', (id) => raised.add(id));
        await context.addInitScript(() =>
          addEventListener('track-event', ({ detail }) => {
            (window.kinds ??= []).push(detail.kind);
            window.noteRaised(detail.id);
          }),
        );
        context.on('weberror', (error) => complaints.push(String(error.error())));
        context.on('console', (line) => line.text().startsWith('track-elements:') && complaints.push(line.text()));
        const page = await context.newPage();
        page.setDefaultTimeout(15_000);
        await page.goto(url + path);
        await raises(page, 'form_fields_view');
        await play(page);
        await page.getByRole('link', { name: 'Elsewhere' }).click();
        await page.waitForURL('**/elsewhere');
        await raises(page, 'pageview');
        // The sink sends again what the last page could not see acknowledged.
        await page.evaluate(() => document.querySelector('track-sink').flush());
        await until(async () => {
          const stored = new Set((await client.stored()).map(({ id }) => id));
          return [...raised].every((id) => stored.has(id));
        }, 'the events of the visit');
      } finally {
        await closeContext(context);
      }
      assert.deepEqual(complaints, []);
    }

    async function figures() {
      const [{ viewed, started, converted, left }, rows] = await Promise.all([
        client.ask('funnel', { form: 'f', bots: 'include' }),
        client.ask('fields', { form: 'f', bots: 'include' }),
      ]);
      if (process.env.SHOW_EVENTS)
        for (const { kind, facts } of await client.stored()) console.log(kind, JSON.stringify(facts));
      const fields = Object.fromEntries(rows.map(({ name, used, inError, left }) => [name, [used, inError, left]]));
      return { viewed, started, converted, left, fields };
    }
    return { ...client, person, figures };
  };
}

/** Waits until the page has raised an event of this kind. */
export const raises = (page, kind) => page.waitForFunction((wanted) => window.kinds?.includes(wanted), kind);

/** Replaces a box's text with the mouse and the keyboard. */
export async function typeIn(box, value) {
  await box.click();
  await box.page().keyboard.press('ControlOrMeta+a');
  await box.page().keyboard.type(value);
}
