import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { bundle } from '../support/bundle.js';
import { frames } from '../support/gestures.js';
import { flush, FULL, useBrowser, waitForLaterEvent } from '../support/visit.js';
import { sleep, until } from '../support/wait.js';

const visit = useBrowser();
const SHOP = `import { Shop } from './test/frameworks/apps/react-shop.jsx';`;
const jsx = { loader: 'jsx', jsx: 'automatic' };
const summary = (site) => site.events.map(({ kind, name, data }) => [kind, name, data.quantity].join(' ').trim());

/** Both apps are the same shop, so they must give the same events, with nothing said in the console. */
async function assertShop(t, html, script) {
  const { open, site, context } = await visit(t, `<div id="root">${html}</div><script src="/app.js"></script>`, {
    path: null,
    pages: { '/app.js': script },
  });
  const complaints = [];
  context.on('console', (message) => /error|warning/.test(message.type()) && complaints.push(message.text()));
  const page = await open('/');
  await site.received(2);
  await page.click('#more');
  await site.received(4);
  await page.click('#next');
  await site.received(8);
  await page.locator('input').pressSequentially('x\n');
  await until(() => site.ofKind('form_conversion').length);
  assert.deepEqual(
    summary(site).sort(),
    [
      ...[
        'pageview list',
        'impression card 1',
        'click more 1',
        'impression card 2',
        'click next 2',
        'pageview checkout',
      ],
      ...['view', 'fields_view', 'field_interaction', 'submit', 'conversion'].map((step) => `form_${step} order 2`),
    ].sort(),
  );
  assert.deepEqual(complaints, []);
}

test('React 19: rendered on the server, and hydrated with no mismatch', async (t) => {
  const server = await bundle(
    `${SHOP} import { renderToString } from 'react-dom/server'; export const html = renderToString(<Shop />);`,
    { ...jsx, platform: 'node' },
  );
  const module = { exports: {} };
  new Function('module', 'require', server)(module, createRequire(import.meta.url));
  assert.match(module.exports.html, /<track-visible name="card" ratio="0.5">/);
  const client = await bundle(
    `${SHOP} import { hydrateRoot } from 'react-dom/client'; hydrateRoot(root, <Shop />);`,
    jsx,
  );
  await assertShop(t, module.exports.html, client);
});

test('React 19: rendered in the browser, in strict mode, where it assigns properties', async (t) => {
  const source = `${SHOP} import { StrictMode } from 'react'; import { createRoot } from 'react-dom/client'; createRoot(root).render(<StrictMode><Shop /></StrictMode>);`;
  await assertShop(t, '', await bundle(source, jsx));
});

test('Vue 3', async (t) => {
  const define = {
    __VUE_OPTIONS_API__: 'true',
    __VUE_PROD_DEVTOOLS__: 'false',
    __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: 'false',
  };
  await assertShop(t, '', await bundle(await readFile('test/frameworks/apps/vue-shop.js', 'utf8'), { define }));
});

test('Turbo: one view for each visit, nothing during a cached preview, and nothing lost with the old body', async (t) => {
  let previewShown = Promise.resolve();
  const render = (name, next) => async (_, response) => {
    await previewShown;
    response.writeHead(200, { 'Content-Type': 'text/html' }).end(`<!doctype html><head><title>${name}</title>${FULL}
      <meta name="turbo-prefetch" content="false"><script src="/turbo.js"></script></head>
      <body><track-sink endpoint="/collect" batch-wait="600s"></track-sink><track-page name="${name}"></track-page>
      <track-event kind="rendered" name="${name}"></track-event><a href="${next}" data-track-visible="${name}" data-track-click="${name}">Next</a>`);
  };
  const pages = {
    '/a': render('a', '/b'),
    '/b': render('b', '/a'),
    '/turbo.js': await readFile('node_modules/@hotwired/turbo/dist/turbo.es2017-umd.js'),
  };
  const { page, site } = await visit(t, '', { path: '/a', pages });
  const arrived = (count) => until(() => flush(page).then(() => site.events.length >= count));
  await arrived(3);
  await page.click('a');
  await arrived(7);
  previewShown = page.waitForSelector('html[data-turbo-preview]').then(() => sleep(700));
  await page.click('a');
  await previewShown;
  await arrived(11);
  await page.waitForSelector('html:not([data-turbo-preview])');
  await frames(page);
  await waitForLaterEvent(page, site);
  const visitTo = (name) => [`pageview ${name}`, `rendered ${name}`, `impression ${name}`];
  assert.deepEqual(
    summary(site).sort(),
    [...visitTo('a'), 'click a', ...visitTo('b'), 'click b', ...visitTo('a')].sort(),
  );
  assert.deepEqual(
    site.ofKind('pageview').map(({ facts, url }) => facts.title + new URL(url).pathname),
    ['a/a', 'b/b', 'a/a'],
  );
  assert.equal(new Set(site.events.map(({ view }) => view)).size, 3);
});
