import assert from 'node:assert/strict';
import { test } from 'node:test';
import puppeteer from 'puppeteer-core';
import { chromiumArgs, findChromium } from '../support/chromium.js';
import { startSite } from '../support/site.js';
import { until } from '../support/wait.js';
import { eventsOf, html } from './support.js';

const PANEL = "document.querySelector('track-replay')";
const app = (name) =>
  html(`<script>addEventListener('replay:ended', ({ detail }) => (window.result = detail))</script><track-page name="${name}"></track-page>
    <a href="/two">Two</a><track-form name="f"><form><input aria-label="Town"></form></track-form>`);

// Playwright turns the cache off, and cannot drive a page that comes back from it.
test('recording and replay go on through the back/forward cache, where the next page runs before the last has left', async (t) => {
  const { executablePath, shell } = await findChromium();
  const site = await startSite({ '/': app('one'), '/two': app('two') });
  const browser = await puppeteer.launch({ executablePath, args: chromiumArgs, headless: shell ? 'shell' : true });
  t.after(() => Promise.all([browser.close(), site.close()]));
  const page = await browser.newPage();
  const once = (expression) => until(() => page.evaluate(expression).catch(() => false), expression);

  await page.goto(site.url);
  await page.evaluate(`${PANEL}.record()`);
  await Promise.all([page.waitForNavigation(), page.click('main a')]);
  await page.type('main input', 'Oslo');
  await page.evaluate('history.back()');
  await once(`location.pathname === '/' && /form_abandon/.test(sessionStorage['track-elements:recording'])`);
  const journey = await page.evaluate(`${PANEL}.stop()`);
  assert.deepEqual(
    journey.steps.map(({ type, value }) => value ?? type),
    ['click', 'Oslo', 'back'],
  );
  assert.ok(eventsOf(journey)[2].includes('pageview one'));

  await until(() => site.ofKind('form_abandon').length);
  // Read in the page, since the restored page may still raise events of its own until the replay starts.
  const began = await page.evaluate(`${PANEL}.play(undefined, { restart: true, speed: 10 }), Date.now()`);
  const { ok, differences } = await once('window.result');
  assert.deepEqual([ok, differences], [true, []]);
  await page.evaluate(`TrackElements.track('marker')`);
  await until(() => site.ofKind('marker').length);
  assert.deepEqual(
    site.events.filter(({ ts }) => ts > began).map(({ kind }) => kind),
    ['marker'],
  );
});
