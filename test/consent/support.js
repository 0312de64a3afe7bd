import assert from 'node:assert/strict';
import { test } from 'node:test';
import { flush, FULL } from '../support/visit.js';
import { until } from '../support/wait.js';

const MANAGER = '<script src="/manager.js"></script>';
const SCRIPTS = {
  'the tracker first': FULL + MANAGER,
  'the manager first': `${MANAGER}<script>onload = () => import('/dist/track-elements.js')</script>`,
  'the manager late': `${FULL}<script>onload = () => setTimeout(() => document.body.append(Object.assign(document.createElement('script'), { src: '/manager.js' })), 200)</script>`,
};
export const ORDERS = Object.keys(SCRIPTS);

/** A page with a sink that follows the manager in /manager.js. */
export const consentPage = (from, order = ORDERS[0], attributes = '') =>
  `<html lang="en"><body><track-sink endpoint="/collect" visit batch-wait="0" consent-from="${from}" ${attributes}></track-sink>
  <track-page></track-page>${SCRIPTS[order]}`;

const keysOfOurs = (page) => page.evaluate(() => Object.keys(localStorage).filter((key) => key.startsWith('track-')));

/** Raises an event, and gives its page view and the reason why the sink dropped it, if it did. */
async function probe(page) {
  await page.waitForFunction(() => window.TrackElements);
  return page.evaluate(() => {
    const seen = {};
    const { signal } = (window.probing = new AbortController());
    addEventListener('track-event', ({ detail: { id, view } }) => Object.assign(seen, { id, view }), { signal });
    addEventListener('queue:dropped', ({ detail }) => (seen.reason = detail.reason), { signal });
    TrackElements.track('probe');
    window.probing.abort();
    return seen;
  });
}

export async function assertPending(page, site, { stored = false } = {}) {
  const { view, reason } = await probe(page);
  await flush(page);
  assert.equal(reason, undefined);
  assert.deepEqual(
    site.events.filter((event) => event.view === view),
    [],
  );
  if (!stored) assert.deepEqual(await keysOfOurs(page), []);
}

/** The page view that was held arrives with nothing more being done, and so does what comes next. */
export async function assertGranted(page, site, { held = true } = {}) {
  await page.waitForFunction(() => window.TrackElements);
  const view = await page.evaluate(() => globalThis[Symbol.for('track-elements')].view?.id);
  if (held) await until(() => site.ofKind('pageview').some((event) => event.view === view), 'the page view');
  const { id } = await probe(page);
  await until(() => site.ids().has(id), 'the next event');
}

export async function assertDenied(page, site, keys = []) {
  const { id } = await until(() => probe(page).then((seen) => seen.reason === 'consent-denied' && seen), 'a drop');
  await flush(page);
  assert.equal(site.ids().has(id), false);
  assert.deepEqual(await keysOfOurs(page), keys);
}

/** Tests `consent-implied` in each load order, on a manager's scripts that ask nobody and on those that ask for an opt-in. */
export function testImplied(visit, name, { from, asksNobody, asks }) {
  async function open(t, order, script) {
    const pages = { '/manager.js': `${script}\n;window.hasManager = true` };
    const opened = await visit(t, consentPage(from, order, 'consent-implied'), { pages });
    await opened.page.waitForFunction(() => window.hasManager && window.TrackElements);
    return opened;
  }
  for (const order of ORDERS) {
    test(`${name}, ${order}: consent-implied counts those who are not asked, and nobody who is`, async (t) => {
      await Promise.all([
        ...asksNobody.map((script) => open(t, order, script).then(({ page, site }) => assertGranted(page, site))),
        ...asks.map(async (script) => {
          const { page, site } = await open(t, order, script);
          await page.waitForLoadState('networkidle');
          await assertPending(page, site);
          assert.deepEqual(site.requests, [], script.slice(0, 300));
        }),
      ]);
    });
  }
}
