import assert from 'node:assert/strict';
import { buffer } from 'node:stream/consumers';
import { test } from 'node:test';
import { bundle } from '../support/bundle.js';
import { FULL, useBrowser } from '../support/visit.js';
import { until } from '../support/wait.js';

const visit = useBrowser();

/** Raises a page view, an impression and a click, and only then loads the vendor's library, pointed at our server. */
async function through(t, recorder, setUp, eventsIn) {
  const received = [];
  const html = `<!doctype html><title>Home</title>${FULL}<track-sink recorder="${recorder}"></track-sink><track-page name="home"></track-page>
    <track-scope name="promo"><track-visible name="hero"><track-click name="buy" data-sku="007" data-value="9.5"><button>Buy</button></track-click></track-visible></track-scope>`;
  const serve = async (request, response) => {
    if (request.method !== 'POST')
      return response.writeHead(200, { 'Content-Type': 'text/html' }).end(request.url.startsWith('/?') ? html : '{}');
    received.push(...eventsIn(JSON.parse(await buffer(request))));
    response.end('{}');
  };
  const { page, site } = await visit(t, serve, { path: '/?token=HUSH' });
  await page.evaluate(
    () => new Promise((resolve) => setTimeout(() => requestAnimationFrame(() => requestAnimationFrame(resolve)), 100)),
  );
  await page.click('button');
  await page.addScriptTag({ content: await bundle(setUp) });
  await until(() => received.length >= 3);
  return { received, url: `${site.url}/?token=redacted` };
}

test('Plausible', async (t) => {
  const setUp = `import { init } from '@plausible-analytics/tracker';
    init({ domain: 'shop.test', endpoint: '/vendor', captureOnLocalhost: true, autoCapturePageviews: false });`;
  const { received, url } = await through(t, 'plausible', setUp, (event) => (event.n === 'engagement' ? [] : [event]));
  const by = Object.fromEntries(received.map((event) => [event.n, event]));
  assert.deepEqual([by.pageview.u, by.pageview.i, by.impression.i, by.click.i], [url, undefined, false, undefined]);
  assert.deepEqual(by.click.p, { name: 'buy', scope: 'promo', tag: 'button', button: 0, sku: '007', value: '9.5' });
});

test('Snowplow', async (t) => {
  // The tag's global passes each call to the function of that name in this library.
  const setUp = `import * as library from '@snowplow/browser-tracker';
    library.newTracker('sp', location.origin, { postPath: '/vendor', bufferSize: 1 });
    window.snowplow = (method, argument) => library[method](argument);`;
  const { received, url } = await through(t, 'snowplow', setUp, ({ data }) => data);
  const pick = ({ e, page, se_ca, se_ac, se_la, se_pr, se_va }) =>
    [e, page, se_ca, se_ac, se_la, se_pr, se_va].filter(Boolean).join(' ');
  assert.deepEqual(
    [...new Set(received.map(pick))],
    ['pv Home', 'se promo impression hero non-interactive', 'se promo click buy interactive 9.5'],
  );
  assert.equal(received[2].url, url);
});

test('PostHog', async (t) => {
  const setUp = `import posthog from 'posthog-js';
    window.posthog = posthog;
    posthog.init('key', { api_host: location.origin, autocapture: false, capture_pageview: false, disable_compression: true,
      advanced_disable_flags: true, disable_external_dependency_loading: true, opt_out_useragent_filter: true });`;
  const { received, url } = await through(t, 'posthog', setUp, (body) => body.batch ?? [body].flat());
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
  assert.doesNotMatch(JSON.stringify(received), /HUSH/);
});
