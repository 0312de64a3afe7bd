import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { visitWithParts, withResolvers } from '../support/parts.js';
import { startSite } from '../support/site.js';
import { flush, FULL, LOADER, useBrowser } from '../support/visit.js';
import { until } from '../support/wait.js';

const visit = useBrowser();
const SINK = '<track-sink endpoint="/collect" batch-wait="0"></track-sink>';
const FORM = '<track-form name="order" conversion="manual"><form><input name="a"></form></track-form>';
const kinds = (site) => site.events.map(({ kind }) => kind);
const arrives = (site, kind) => until(() => kinds(site).includes(kind), kind);

const withParts = (t, html, answer) => visitWithParts(visit, t, html, answer);

test('page views, scopes and clicks need no part; a later tag or attribute fetches its own, once', async (t) => {
  const html = `${LOADER}${SINK}<track-page></track-page><p data-track-scope="s"><button data-track-click="b">Buy</button></p>`;
  const { page, site, asked } = await withParts(t, html);
  await page.click('button');
  await arrives(site, 'click');
  assert.deepEqual([kinds(site), asked], [['pageview', 'click'], []]);

  await page.evaluate(() => document.querySelector('p').setAttribute('data-track-visible', 'late'));
  await arrives(site, 'impression');
  await page.evaluate(() => {
    const host = document.body.appendChild(document.createElement('div'));
    host.attachShadow({ mode: 'open' }).innerHTML =
      '<track-visible kind="deep" name="a">A</track-visible><track-visible kind="deep" name="b">B</track-visible>';
  });
  await until(() => site.ofKind('deep').length === 2);
  assert.deepEqual(asked.toSorted(), ['impression-counter', 'impressions', 'shown']);
});

test('all that a page needs is asked for before any of it has come', async (t) => {
  const sink = '<track-sink endpoint="/track.gif" recorder="gtm" consent-from="google" batch-wait="0"></track-sink>';
  const consent = `<script>dataLayer = [['consent', 'update', { analytics_storage: 'granted' }]]</script>`;
  const { promise: released, resolve: release } = withResolvers();
  const html = `${consent}${LOADER}${sink}${FORM}<track-scroll></track-scroll><track-media><video></video></track-media>`;
  const { site, asked, page } = await withParts(t, html, (name, route) => released.then(() => route.continue()));
  await until(() => ['form-tracker', 'depth', 'media', 'gtm', 'google'].every((name) => asked.includes(name)));
  await page.evaluate(() => document.querySelector('track-form').convert());
  const first = [...asked];
  release();
  await arrives(site, 'form_conversion');
  await page.waitForFunction(() => window.dataLayer.some(({ event }) => event === 'form_view'));
  assert.deepEqual(asked, first);
});

test('events wait for a transport and a recorder that are on their way', async (t) => {
  const { promise: released, resolve: release } = withResolvers();
  const html = `${LOADER}<track-sink endpoint="/track.gif" recorder="gtm" batch-wait="0"></track-sink><track-page></track-page>`;
  const { site, page, warnings } = await withParts(t, html, (name, route) => released.then(() => route.continue()));
  await page.evaluate(() => TrackElements.track('early'));
  assert.deepEqual(site.requests, []);
  release();
  await site.received(2);
  await page.waitForFunction(() => window.dataLayer?.length === 2);
  assert.deepEqual(warnings, []);
});

test('a part that fails, and the full file with it, costs only its own trackers, with one warning', async (t) => {
  const html = `${LOADER}${SINK}${FORM}${FORM}<track-visible name="hero"><track-click name="buy"><button>Buy</button></track-click></track-visible>`;
  const failForms = (name, route) =>
    /form-tracker|full/.test(name) ? route.fulfill({ status: 404 }) : route.continue();
  const { page, site, warnings } = await withParts(t, html, failForms);
  await arrives(site, 'impression');
  await page.evaluate(() => document.querySelector('track-form').convert());
  await page.click('button');
  await arrives(site, 'click');
  assert.deepEqual(kinds(site), ['impression', 'click']);
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /could not load the tracker "form"/);
});

for (const [where, isThere] of [
  ['in its folder', (name) => name === 'full'],
  ['beside its folder', (name) => name === 'full beside'],
  ['and one part', (name) => /full|impression|shown/.test(name)],
]) {
  test(`a cached loader whose parts have been renamed counts each thing once, with the full file ${where}`, async (t) => {
    const sink = '<track-sink endpoint="/track.gif" recorder="gtm" consent-from="google" batch-wait="0"></track-sink>';
    const html = `<script>dataLayer = [['consent', 'update', { analytics_storage: 'granted' }]]</script>${LOADER}${sink}
      <track-page></track-page>${FORM}<track-event kind="once"></track-event><track-links></track-links>
      <a href="/a.pdf" onclick="return false" data-track-click="b" data-track-visible="v">Get</a>`;
    const answer = (name, route) => (isThere(name) ? route.continue() : route.fulfill({ status: 404 }));
    const { page, site, warnings } = await withParts(t, html, answer);
    await Promise.all(['impression', 'form_fields_view'].map((kind) => arrives(site, kind)));
    await page.locator('input').pressSequentially('a');
    await page.click('a');
    await flush(page);
    const all = 'click download form_field_interaction form_fields_view form_view impression once pageview'.split(' ');
    assert.deepEqual(kinds(site).sort(), all);
    assert.deepEqual(await page.evaluate(() => window.dataLayer.flatMap(({ event }) => event ?? []).sort()), all);
    assert.deepEqual(warnings, []);
  });
}

test("the manual's recipe works from a tag manager, which inserts classic scripts after the page has loaded", async (t) => {
  const manual = await readFile('docs/tracking.md', 'utf8');
  const [, recipe] = /### From a tag manager.*?```js\n(.*?)```/s.exec(manual);
  const html = `${FORM}<track-event kind="purchase"></track-event>`;
  const { page, site, warnings } = await visit(t, html, { path: '/?utm_source=letter' });
  const content = recipe
    .replace('https://stats.example.org/auto', '/dist/auto')
    .replace(/https:[^']*(?=\/collect)/, '');
  // A tag may fire again on each route.
  for (let times = 2; times--;) await page.addScriptTag({ content });
  await arrives(site, 'form_fields_view');
  await flush(page);
  assert.deepEqual(kinds(site).sort(), ['form_fields_view', 'form_view', 'pageview', 'purchase']);
  assert.deepEqual(warnings, []);
});

test('events whose transport fails are kept for a page that gets it', async (t) => {
  let isDown = true;
  const html = `${LOADER}<track-sink batch-wait="0"></track-sink><track-page></track-page>`;
  const { page, site } = await withParts(t, html, (name, route) => (isDown ? route.abort() : route.continue()));
  await flush(page);
  assert.deepEqual(site.requests, []);
  isDown = false;
  await page.reload();
  await site.received(2);
});

test('it works from another origin under a strict policy, beside the tools file', async (t) => {
  const files = await startSite({
    async '*'(request, response) {
      const headers = { 'Content-Type': 'text/javascript', 'Access-Control-Allow-Origin': '*' };
      response.writeHead(200, headers).end(await readFile(`dist${request.url}`));
    },
  });
  t.after(files.close);
  const policy = `default-src 'none'; script-src 'self' ${files.url}; connect-src 'self'; require-trusted-types-for 'script'; trusted-types lit-html`;
  const html = `<!doctype html><script type="module" src="${files.url}/auto/track-elements.js"></script>
    <script src="/dist/track-elements.tools.js"></script>${SINK}${FORM}<track-inspector open></track-inspector>`;
  const serve = (request, response) =>
    response.writeHead(200, { 'Content-Type': 'text/html', 'Content-Security-Policy': policy }).end(html);
  const { page, site, warnings } = await visit(t, serve);
  await arrives(site, 'form_fields_view');
  await page.locator('track-inspector summary').click();
  await page.locator('track-inspector .fields', { hasText: 'text' }).waitFor();
  assert.deepEqual(warnings, []);
});

for (const [what, scripts] of [
  ['with a query in its address', LOADER.replace('.js', '.js?v=2')],
  ['after the full file', FULL + LOADER],
  ['before the full file', LOADER + FULL.replace('src=', 'defer src=')],
]) {
  test(`${what}, it counts each thing once`, async (t) => {
    const html = `${scripts}${SINK}<track-page></track-page>${FORM}<button data-track-click="b" data-track-visible="v">Buy</button>`;
    const { page, site } = await visit(t, html);
    await Promise.all(['impression', 'form_fields_view'].map((kind) => arrives(site, kind)));
    await page.click('button');
    await flush(page);
    assert.deepEqual(kinds(site).sort(), ['click', 'form_fields_view', 'form_view', 'impression', 'pageview']);
  });
}
