import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { frames } from '../support/gestures.js';
import { CORE, flush, FULL, useBrowser, waitForLaterEvent } from '../support/visit.js';
import { sleep, until } from '../support/wait.js';

const visit = useBrowser();
const SINK = '<track-sink endpoint="/collect" batch-wait="50"></track-sink>';
const BODY = `<track-scope name="s" data-a="1"><track-visible name="v"><track-click name="c"><button>Go</button></track-click></track-visible></track-scope>`;
const summary = (site) =>
  site.events.map(({ kind, name, scope, data }) => [kind, name, ...scope, ...Object.values(data)].join(' ')).sort();

async function assertTracks(page, site, more = []) {
  await until(() => site.ofKind('impression').length);
  await page.click('button');
  await flush(page);
  assert.deepEqual(summary(site), ['click c s 1', 'impression v s 1', ...more].sort());
}

const loadings = {
  'in the head': FULL + SINK + BODY,
  'at the end': SINK + BODY + CORE,
  deferred: CORE.replace('src', 'defer src') + SINK + BODY,
  'as a module': FULL.replace('src', 'type="module" src') + SINK + BODY,
  twice: FULL + SINK + BODY + FULL,
  'core, then full': CORE + FULL + SINK + BODY,
  'core, then full, with selectors': `${CORE}${SINK}<track-visible selector="button" name="v"></track-visible><track-click selector="button" name="c"></track-click>
    <p data-track-scope="s" data-track-data='{"a": 1}'><button>Go</button></p>${FULL}`,
  'twice, with attributes': `${FULL}${FULL}${SINK}<p data-track-scope="s" data-track-data='{"a": 1}'><button data-track-visible="v" data-track-click="c">Go</button></p>`,
};
for (const [how, html] of Object.entries(loadings)) {
  test(`the same events with the script ${how}`, async (t) => {
    const { page, site } = await visit(t, html);
    await assertTracks(page, site);
  });
}

test('the same events when the HTML streams in, cut after each tag, and the sink comes last', async (t) => {
  const html = `<!doctype html>${FULL}<track-page name="home"></track-page>${BODY}<track-sink endpoint="/collect/inner"><p></p></track-sink>${SINK}`;
  const stream = async (request, response) => {
    response.writeHead(200, { 'Content-Type': 'text/html' });
    for (const part of html.split(/(?<=>)/)) await sleep(40).then(() => response.write(part));
    response.end();
  };
  const { page, site } = await visit(t, stream);
  await until(() => site.events.length === 2);
  await page.click('button');
  await site.received(3);
  assert.deepEqual(summary(site), ['click c s 1', 'impression v s 1', 'pageview home']);
});

test('the same events when elements are defined one by one, the scope never', async (t) => {
  const imports = { '@lit/reactive-element': '/lit/reactive-element.js' };
  const lit = (file) => readFile(new URL(`../../node_modules/@lit/reactive-element/${file}`, import.meta.url));
  const pages = {
    '/lit/reactive-element.js': await lit('reactive-element.js'),
    '/lit/css-tag.js': await lit('css-tag.js'),
  };
  const { page, site } = await visit(
    t,
    `<script type="importmap">${JSON.stringify({ imports })}</script>${SINK}${BODY}`,
    { pages },
  );
  for (const tag of ['visible', 'click', 'sink'])
    await page
      .evaluate((tag) => import(`/dist/lib/page/define/track-${tag}.js`).then(() => {}), tag)
      .then(() => frames(page));
  await assertTracks(page, site);
});

test('a strict Content-Security-Policy is not violated', async (t) => {
  const policy = "default-src 'self'; style-src 'self'; trusted-types 'none'; require-trusted-types-for 'script'";
  const html = `<!doctype html>${FULL}${SINK}${BODY}<track-visible name="text">Text</track-visible>`;
  const init = () =>
    addEventListener('securitypolicyviolation', (event) => reportError(new Error(event.violatedDirective)));
  const { page, site } = await visit(
    t,
    (_, response) =>
      response.writeHead(200, { 'Content-Type': 'text/html', 'Content-Security-Policy': policy }).end(html),
    { init },
  );
  await assertTracks(page, site, ['impression text']);
  assert.equal(await page.$eval('track-scope', (scope) => getComputedStyle(scope).display), 'contents');
});

test('ids are UUIDs without crypto.randomUUID, as on plain http', async (t) => {
  const { page, site } = await visit(t, CORE + SINK + BODY, { init: () => delete Crypto.prototype.randomUUID });
  await assertTracks(page, site);
  assert.equal(
    [...site.ids()].filter((id) => /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/.test(id)).length,
    2,
  );
});

test('a frame below the fold counts only when it is scrolled to', async (t) => {
  const { page, site } = await visit(t, '<div style="height:3000px"></div><iframe src="/frame"></iframe>', {
    pages: { '/frame': CORE + SINK + BODY },
  });
  await frames(page);
  await waitForLaterEvent(page.frames()[1], site);
  assert.deepEqual(site.events, []);
  await page.mouse.wheel(0, 3000);
  await site.received(1);
});

test('_blank and modified clicks open what they would untracked, with one event each', async (t) => {
  const { page, site, context } = await visit(
    t,
    `${CORE}${SINK}<track-click><a href="/blank" target="_blank" id="new">a</a> <a href="/blank" id="same">b</a></track-click>`,
  );
  for (const [link, options] of [
    ['#new'],
    ['#same', { modifiers: ['ControlOrMeta'] }],
    ['#same', { modifiers: ['Shift'] }],
    ['#same', { button: 'middle' }],
  ]) {
    const [opened] = await Promise.all([context.waitForEvent('page'), page.click(link, options)]);
    await opened.close();
  }
  await flush(page);
  assert.deepEqual([site.events.length, page.url()], [4, `${site.url}/`]);
});

test('after DOMPurify has stripped the tags, the attribute form still tracks', async (t) => {
  const { page, site } = await visit(t, `${FULL}${SINK}<main></main>`);
  await page.addScriptTag({ path: 'node_modules/dompurify/dist/purify.js' });
  const authored = `<track-sink endpoint="/collect/stolen"></track-sink><track-click name="gone"><p data-track-scope="s" data-track-data='{"a": 1}'>
    <button data-track-visible="v" data-track-click="c">Go</button></p></track-click>`;
  await page.$eval('main', (main, html) => (main.innerHTML = window.DOMPurify.sanitize(html)), authored);
  await assertTracks(page, site);
});

test('a swapped body loses nothing, consent pending or not', async (t) => {
  const body = (consent) => `<track-sink endpoint="/collect" consent="${consent}" batch-wait="600s"></track-sink>`;
  const { page, site } = await visit(
    t,
    `${CORE}<body>${body('pending')}<track-form name="f"><form><input name="a"></form></track-form>`,
  );
  await page.locator('input').pressSequentially('x');
  await page.evaluate(
    (html) => document.body.replaceWith(Object.assign(document.createElement('body'), { innerHTML: html })),
    body('granted'),
  );
  await page.evaluate(() => (TrackElements.track('last'), document.body.replaceChildren()));
  await site.received(5);
  assert.deepEqual([site.ofKind('form_abandon').length, site.events.length], [1, 5]);
});
