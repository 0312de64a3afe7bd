import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FULL, LOADER, useBrowser } from '../support/visit.js';
import { until } from '../support/wait.js';

const visit = useBrowser();
const SINK = '<track-sink endpoint="/collect" batch-wait="0" visit></track-sink>';
const MINUTE = 60_000;

/** Counts the timers that the page sets, and lets a test move its clock on. */
function watchTime() {
  const real = Date.now;
  Object.assign(window, { skipped: 0, timers: 0 });
  Date.now = () => real() + window.skipped;
  for (const name of ['setTimeout', 'setInterval', 'requestAnimationFrame']) {
    const original = window[name];
    window[name] = (...values) => (window.timers++, original(...values));
  }
}

const actAfter = async (page, ms) => {
  await page.evaluate((ms) => (window.skipped += ms), ms);
  await page.keyboard.press('Shift');
};

test('without the attribute nothing is measured, and the loader does not fetch the code', async (t) => {
  const { page, site } = await visit(t, `${LOADER}${SINK}<track-page></track-page>`, { init: watchTime });
  await site.received(1);
  await actAfter(page, 20_000);
  await page.evaluate(() => history.pushState(null, '', '/next'));
  await until(() => site.ofKind('pageview').length === 2);
  assert.equal(site.events.length, 2);
  const fetched = () =>
    page.evaluate(() => performance.getEntriesByType('resource').some(({ name }) => name.includes('engagement')));
  assert.equal(await fetched(), false);
  await page.$eval('track-page', (tag) => tag.setAttribute('engagement', ''));
  await until(fetched, 'the part');
});

test('measuring sets no timer, a long read stays one visit, and coming back only to leave begins none', async (t) => {
  const { page, site } = await visit(t, `${FULL}${SINK}<track-page engagement></track-page>`, { init: watchTime });
  await site.received(1);
  await page.evaluate(() => document.querySelector('track-sink').flush());
  const timers = await page.evaluate(() => window.timers);
  for (let act = 0; act < 5; act++) await actAfter(page, 20_000);
  assert.equal(await page.evaluate(() => window.timers), timers);

  for (let act = 5; act < 120; act++) await actAfter(page, 20_000);
  await actAfter(page, 300 * MINUTE);
  await page.evaluate(() => history.pushState(null, '', '/next'));
  await until(() => site.ofKind('pageview').length === 2);
  const reports = site.ofKind('engagement');
  assert.equal(Math.floor(reports.reduce((sum, { facts }) => sum + facts.ms, 0) / MINUTE), 40);
  assert.deepEqual(new Set(reports.map((event) => event.visit)), new Set([site.ofKind('pageview')[0].visit]));
});
