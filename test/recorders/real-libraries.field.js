import assert from 'node:assert/strict';
import { buffer } from 'node:stream/consumers';
import { test } from 'node:test';
import { bundle } from '../support/bundle.js';
import { FULL, useBrowser } from '../support/visit.js';
import { until } from '../support/wait.js';

const visit = useBrowser();

const SHOP = `<track-page name="home"></track-page><track-scope name="promo"><track-visible name="hero">
  <track-click name="buy" data-sku="007" data-value="9.5"><button>Buy</button></track-click></track-visible></track-scope>`;

/** A site whose server also stands in for the vendor's. Its first page was reached from one with a secret. */
async function startVendor(t, markup, eventsIn) {
  const received = [];
  const html = `<!doctype html><title>Home</title>${FULL}${markup}`;
  const serve = async (request, response) => {
    if (request.method !== 'POST')
      return response.writeHead(200, { 'Content-Type': 'text/html' }).end(request.url.startsWith('/?') ? html : '{}');
    received.push(...eventsIn(JSON.parse(await buffer(request))));
    response.end('{}');
  };
  const { open, site } = await visit(t, serve, { path: null });
  const page = await open('/?token=HUSH', { referer: `${site.url}/reset?token=HUSH` });
  return { page, site, received, load: async (setUp) => page.addScriptTag({ content: await bundle(setUp) }) };
}

/** Raises a page view, an impression and a click, and only then loads the vendor's library, pointed at our server. */
async function through(t, recorder, setUp, eventsIn) {
  const sink = `<track-sink recorder="${recorder}"></track-sink>`;
  const { page, site, received, load } = await startVendor(t, sink + SHOP, eventsIn);
  await page.evaluate(
    () => new Promise((resolve) => setTimeout(() => requestAnimationFrame(() => requestAnimationFrame(resolve)), 100)),
  );
  await page.click('button');
  await load(setUp);
  await until(() => received.length >= 3);
  assert.doesNotMatch(JSON.stringify(received), /HUSH/);
  return { page, received, url: `${site.url}/?token=redacted` };
}

test('Plausible', async (t) => {
  const setUp = `import { init } from '@plausible-analytics/tracker';
    init({ domain: 'shop.test', endpoint: '/vendor', captureOnLocalhost: true, autoCapturePageviews: false });`;
  const { page, received, url } = await through(t, 'plausible', setUp, (event) =>
    event.n === 'engagement' ? [] : [event],
  );
  const by = Object.fromEntries(received.map((event) => [event.n, event]));
  assert.deepEqual([by.pageview.u, by.pageview.i, by.impression.i, by.click.i], [url, undefined, false, undefined]);
  assert.deepEqual(by.click.p, { name: 'buy', scope: 'promo', tag: 'button', button: 0, sku: '007', value: '9.5' });
  assert.match(await page.evaluate(() => document.referrer), /HUSH/, 'the page has its own referrer back');
  await page.evaluate(() => TrackElements.track('purchase', { data: { value: '20', currency: 'EUR' } }));
  assert.deepEqual((await until(() => received.find(({ n }) => n === 'purchase'))).$, { amount: 20, currency: 'EUR' });
});

/** Like sp.js, this takes the tag's name off the list, and puts an object with `push` in place of the tag's queue. */
const SNOWPLOW = `import * as library from '@snowplow/browser-tracker';
  library.newTracker('sp', location.origin, { postPath: '/vendor', bufferSize: 1 });
  window.GlobalSnowplowNamespace = [];
  window.sp = (...command) => window.sp.q.push(command);
  window.sp.q = { push: ([method, argument]) => library[method](argument) };`;

test("Snowplow: the site's own events keep the address that it has set", async (t) => {
  const { page, received, load } = await startVendor(
    t,
    '<track-sink recorder="snowplow"></track-sink>',
    ({ data }) => data,
  );
  await load(SNOWPLOW);
  await page.evaluate(() => {
    window.sp('setCustomUrl', '/scrubbed');
    TrackElements.track('first');
    history.pushState(null, '', '/users/17');
    window.sp('trackPageView');
    TrackElements.track('second');
  });
  await until(() => received.some(({ se_ac }) => se_ac === 'second'));
  assert.deepEqual(
    Object.fromEntries(received.map(({ e, se_ac = e, url }) => [se_ac, url.replace(/^http:..[^/]+/, '')])),
    {
      first: '/?token=redacted',
      pv: '/scrubbed',
      second: '/scrubbed',
    },
  );
});

test('Snowplow', async (t) => {
  const { received, url } = await through(t, 'snowplow', SNOWPLOW, ({ data }) => data);
  const pick = ({ e, page, se_ca, se_ac, se_la, se_pr, se_va }) =>
    [e, page, se_ca, se_ac, se_la, se_pr, se_va].filter(Boolean).join(' ');
  assert.deepEqual(
    [...new Set(received.map(pick))],
    ['pv Home', 'se promo impression hero non-interactive', 'se promo click buy interactive 9.5'],
  );
  assert.equal(received[2].url, url);
});

const startPostHog = `posthog.init('key', { api_host: location.origin, autocapture: false, capture_pageview: false,
  disable_compression: true, advanced_disable_flags: true, disable_external_dependency_loading: true, opt_out_useragent_filter: true });`;
const POSTHOG = `import posthog from 'posthog-js'; window.posthog = posthog; ${startPostHog}`;
const inPostHogs = (body) => body.batch ?? [body].flat();

test('PostHog: events held for consent across a route all arrive, each with its own page', async (t) => {
  const sink = '<track-sink recorder="posthog" consent="pending"></track-sink>';
  const { page, received, load } = await startVendor(t, sink, inPostHogs);
  await load(POSTHOG);
  await page.evaluate(() => {
    for (let n = 0; n < 150; n++) TrackElements.track('early', { data: { distinct_id: 'mine' } });
    history.pushState(null, '', '/later');
    document.title = 'Later';
    TrackElements.track('late');
    document.querySelector('track-sink').consent = 'granted';
    window.posthog.capture('own');
  });
  await until(() => received.length >= 152);
  const pages = received.map(({ event, properties }) => `${event} ${properties.$pathname} ${properties.title}`);
  assert.deepEqual([...new Set(pages)], ['early / Home', 'late /later Later', 'own /later undefined']);
  assert.equal(new Set(received.map(({ properties }) => properties.distinct_id)).size, 1);
  assert.equal(await page.evaluate(() => window.posthog.config.before_send), undefined);
});

test("PostHog: events that wait in its snippet's queue arrive when the library loads", async (t) => {
  const stub = `<script>posthog = Object.assign([], { __SV: 1, people: [], capture() {}, _i: [] });
    posthog.init = (...parts) => posthog._i.push([...parts, 'posthog']); ${startPostHog}</script>`;
  const { page, received } = await startVendor(t, `${stub}<track-sink recorder="posthog"></track-sink>`, inPostHogs);
  await page.evaluate(() => TrackElements.track('early'));
  await page.addScriptTag({ path: 'node_modules/posthog-js/dist/array.js' });
  await until(() => received.some(({ event }) => event === 'early'));
  assert.doesNotMatch(JSON.stringify(received), /HUSH/);
});

test('PostHog', async (t) => {
  const { received, url } = await through(t, 'posthog', POSTHOG, inPostHogs);
  const by = Object.fromEntries(received.map(({ event, properties }) => [event, properties]));
  assert.deepEqual(
    [by.$pageview.$current_url, by.impression.interactive, by.click.interactive, by.click.sku, by.click.name],
    [url, false, true, '007', 'buy'],
  );
});

test('Segment', async (t) => {
  const setUp = `import { AnalyticsBrowser } from '@segment/analytics-next';
    const integrations = { 'Segment.io': { apiKey: 'key', apiHost: location.host + '/vendor', protocol: 'http' } };
    window.analytics = AnalyticsBrowser.load({ writeKey: 'key', cdnURL: location.origin, cdnSettings: { integrations } });`;
  const { received, url } = await through(t, 'segment', setUp, (event) => (event.type ? [event] : []));
  const by = Object.fromEntries(received.map((event) => [event.event ?? event.type, event]));
  assert.deepEqual(
    [by.page.name, by.page.properties.url, by.impression.properties.nonInteraction, by.click.properties.sku],
    ['home', url, 1, '007'],
  );
});
