import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FULL, useBrowser } from '../support/visit.js';

const visit = useBrowser();
const SINK = `${FULL}<track-sink recorder="matomo"></track-sink>`;

/** Matomo's documented queue: settings last until they are changed, and a function is called with the tracker. */
function loadStandIn() {
  const state = {
    url: decodeURIComponent(performance.getEntriesByType('navigation')[0].name),
    referrer: document.referrer,
  };
  const tracker = {
    getCurrentUrl: () => state.url,
    setCustomUrl: (url) => (state.url = url),
    setReferrerUrl: (url) => (state.referrer = url),
    getCustomDimension: (id) => state[`dimension${id}`],
    setCustomDimension: (id, value) => (state[`dimension${id}`] = value),
    deleteCustomDimension: (id) => delete state[`dimension${id}`],
  };
  window.hits = [];
  function push([method, ...parts]) {
    if (typeof method === 'function') method.call(tracker);
    else if (tracker[method]) tracker[method](...parts);
    else
      window.hits.push({
        call: [method, ...parts.slice(0, 3)].join(' '),
        ...state,
        url: state.url.replace(location.origin, ''),
      });
  }
  window._paq?.forEach(push);
  window._paq = { push };
}

test("matomo: the site's own page views are as they would be without us", async (t) => {
  const { page } = await visit(t, SINK, { path: '/users/17' });
  await page.evaluate(() => {
    window._paq = [
      ['setCustomUrl', '/users/-'],
      ['setReferrerUrl', '/from'],
      ['setCustomDimension', 1, 'site'],
    ];
    TrackElements.track('click', { name: 'a', data: { dimension1: 'ours', 'dimension-2': 5 } });
    history.pushState(null, '', '/reset?token=HUSH');
    TrackElements.track('click', { name: 'b' });
    window._paq.push(['trackPageView']);
  });
  await page.evaluate(loadStandIn);
  assert.deepEqual(await page.evaluate('hits'), [
    { call: 'trackEvent click click a', url: '/users/-', referrer: '/from', dimension1: 'ours', dimension2: '5' },
    { call: 'trackEvent click click b', url: '/reset?token=redacted', referrer: '/from', dimension1: 'site' },
    { call: 'trackPageView', url: '/users/-', referrer: '/from', dimension1: 'site' },
  ]);
});

test('matomo: an impression is content, on its own route and with no secret in the referrer', async (t) => {
  const { open, site } = await visit(t, SINK, { path: null });
  const page = await open('/', { referer: `${site.url}/reset?token=HUSH` });
  await page.evaluate(loadStandIn);
  await page.evaluate(() => {
    history.pushState(null, '', '/sale');
    for (const kind of ['impression', 'click']) TrackElements.track(kind, { name: 'hero', data: { piece: 'spring' } });
  });
  const hits = await page.evaluate('hits');
  assert.deepEqual(
    hits.map(({ call, url }) => `${call} ${url}`),
    [
      'trackContentImpression hero spring /sale',
      'trackEvent click click hero /sale',
      'trackContentInteraction click hero spring /sale',
    ],
  );
  assert.doesNotMatch(JSON.stringify(hits), /HUSH/);
});

test('matomo: events go on their own route in an app that was entered at an address that Matomo decodes', async (t) => {
  const { page } = await visit(t, SINK, { path: '/start?utm_campaign=spring%20sale' });
  await page.evaluate(loadStandIn);
  await page.evaluate(() => {
    history.pushState(null, '', '/cart');
    TrackElements.track('click');
  });
  assert.deepEqual(await page.evaluate('hits.map(({ url }) => url)'), ['/cart']);
});
