import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CORE, flush, raise, stored, useBrowser } from '../support/visit.js';
import { until } from '../support/wait.js';

const visit = useBrowser();
const html = `${CORE}<track-sink endpoint="/collect" batch-wait="600s"></track-sink>`;
const DOWN = () => ({ status: 503 });

test('nothing is written while an event is being raised', async (t) => {
  const { page } = await visit(t, html);
  assert.equal(
    await page.evaluate(() => (TrackElements.track('test'), Promise.resolve().then(() => localStorage.length))),
    0,
  );
  await until(async () => (await stored(page)).length === 1);
});

test('a version 1 record opens whole; old events, garbage and newer versions each get their due', async (t) => {
  const { page, site, drops } = await visit(t, html, { path: '/blank' });
  const event = (id, age) => ({
    id,
    kind: 'click',
    name: 'é',
    ts: Date.now() - age,
    url: '',
    referrer: '',
    view: 'v',
    scope: [],
    interactive: true,
    data: { a: [1] },
    facts: {},
  });
  const kept = event('kept', 6 * 86_400_000);
  const records = {
    a: JSON.stringify({ v: 1, until: 0, events: [event('old', 8 * 86_400_000), null, 7, kept] }),
    b: '{"v":1,"events":[{"id"',
    c: 'null',
    d: '{"v":1,"events":"text"}',
    newer: '{"v":2}',
  };
  await page.evaluate(
    (all) =>
      Object.entries(all).forEach(([id, text]) =>
        localStorage.setItem(`track-elements:queue ${location.origin}/collect ${id}`, text),
      ),
    records,
  );
  await page.goto(site.url);
  await page.$eval('track-sink', (sink) => sink.firstLoad);
  assert.deepEqual(site.events, [kept]);
  assert.deepEqual(drops, ['1 expired']);
  assert.deepEqual(await page.evaluate(() => Object.values(localStorage)), ['{"v":2}']);
});

test('storage keeps the newest megabyte, and memory all the rest', async (t) => {
  const { page, site } = await visit(t, html, { answer: DOWN });
  await raise(page, 150, 'x'.repeat(10_000));
  const events = await until(async () => (await stored(page)).length && stored(page));
  assert.equal(events.at(-1).name, '149');
  assert.ok(events.length > 90 && JSON.stringify(events).length < 1_000_000);
  site.answer = () => ({});
  await site.received(150);
});

test('past 10,000 events the oldest go, with their reason', async (t) => {
  const { page, site, drops } = await visit(t, html);
  await raise(page, 10_002);
  await flush(page);
  assert.deepEqual([site.events.length, site.events[0].name, drops], [10_000, '2', ['1 queue-full', '1 queue-full']]);
});

test('with storage full, events go from memory and the site keeps its room', async (t) => {
  const { page, site } = await visit(t, html, { answer: DOWN });
  await page.evaluate(() => localStorage.setItem('site', 'x'.repeat(5 * 1024 * 1024 - 2000)));
  await raise(page, 20);
  await flush(page);
  await until(() => site.requests.length > 1);
  await page.evaluate(() => localStorage.setItem('more', 'x'.repeat(1000)));
  site.answer = () => ({});
  await site.received(20);
});

test('a sandboxed frame, where storage and cookies throw, still sends', async (t) => {
  const frame = `${CORE}<track-sink endpoint="/collect" visitor="cookie" batch-wait="400"></track-sink><script>TrackElements.track('framed')</script>`;
  const { site } = await visit(t, '<iframe sandbox="allow-scripts" src="/frame"></iframe>', {
    pages: { '/frame': frame },
  });
  await site.received(1);
});

test('storage="none" touches no storage', async (t) => {
  const init = () => {
    window.touched = [];
    for (const name of ['localStorage', 'sessionStorage'])
      Object.defineProperty(window, name, { get: () => window.touched.push(name) });
  };
  const { page, site } = await visit(t, html.replace('batch-wait', 'storage="none" batch-wait'), {
    init,
    answer: DOWN,
  });
  await raise(page, 1);
  await flush(page);
  await until(() => site.requests.length > 1);
  assert.deepEqual(await page.evaluate(() => window.touched), []);
});
