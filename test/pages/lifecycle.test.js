import assert from 'node:assert/strict';
import { test } from 'node:test';
import puppeteer from 'puppeteer-core';
import { chromiumArgs, findChromium } from '../support/chromium.js';
import { startSite } from '../support/site.js';
import { FULL, waitForLaterEvent } from '../support/visit.js';
import { until } from '../support/wait.js';

// Playwright turns the back/forward cache and prerendering off, and makes every tab visible. Puppeteer does not.
const { executablePath, shell } = await findChromium();
const skip = shell && 'the headless shell has no back/forward cache, prerendering or hidden tabs';
const tracked = (name) => `<!doctype html>${FULL}<track-sink endpoint="/collect" batch-wait="50"></track-sink>
  <track-page name="${name}"></track-page><track-visible name="${name}"><p>Text</p></track-visible>`;

async function start(t, pages) {
  const site = await startSite(pages);
  const browser = await puppeteer.launch({ executablePath, args: chromiumArgs });
  t.after(() => browser.close().then(site.close));
  return { site, browser, page: await browser.newPage() };
}

test('the page stays fit for the back/forward cache, and a return is one new view', { skip }, async (t) => {
  const { site, page } = await start(t, { '/': tracked('home'), '/blank': '<p>Elsewhere' });
  await page.goto(site.url);
  await site.received(2);
  await page.evaluate(() => ((window.kept = true), TrackElements.track('leaving')));
  await page.goto(`${site.url}/blank`);
  await page.goBack();
  assert.equal(await page.evaluate(() => window.kept), true);
  await site.received(5);
  await waitForLaterEvent(page, site);
  assert.deepEqual(
    site.events.map(({ kind }) => kind),
    ['pageview', 'impression', 'leaving', 'pageview', 'impression'],
  );
  assert.equal(new Set(site.events.map(({ view }) => view)).size, 2);
});

test('what a page could not send as it went into the cache is sent by the next one', { skip }, async (t) => {
  const html = `${FULL}<track-sink endpoint="/collect" batch-wait="600s"></track-sink><a href="/next">Next</a>`;
  const { site, page } = await start(t, { '/': html, '/next': html });
  await page.goto(site.url);
  await page.evaluate(() => {
    for (let n = 0; n < 20; n++) TrackElements.track('big', { data: { padding: 'x'.repeat(10_000) } });
    document.querySelector('a').click();
  });
  await site.received(20);
  await waitForLaterEvent(page, site);
  assert.equal(site.events.length, 20);
});

test('a prerendered page sends nothing until it is shown', { skip }, async (t) => {
  let prerendered = false;
  const { site, page } = await start(t, {
    '/': `<script type="speculationrules">{"prerender": [{"urls": ["/next"]}]}</script><a href="/next">Next</a>`,
    '/next': `${tracked('next')}<script>TrackElements.track('early');
      onload = () => document.querySelector('track-sink').flush().then(() => document.prerendering && fetch('/prerendered'))</script>`,
    '/prerendered': (_, response) => ((prerendered = true), response.end()),
  });
  await page.goto(site.url);
  await until(() => prerendered);
  assert.deepEqual(site.requests, []);
  await page.click('a');
  await site.received(3);
  assert.deepEqual(site.events.map(({ kind }) => kind).sort(), ['early', 'impression', 'pageview']);
});

test('a background tab counts no impression until it comes to the front', { skip }, async (t) => {
  const { site, page, browser } = await start(t, { '/': tracked('home') });
  await (await browser.newPage()).bringToFront();
  await page.goto(site.url);
  await site.received(1);
  await waitForLaterEvent(page, site);
  assert.deepEqual(site.ofKind('impression'), []);
  await page.bringToFront();
  await until(() => site.ofKind('impression').length);
});
