import { readFile } from 'node:fs/promises';
import { bundle } from '../support/bundle.js';
import { LOADER } from '../support/visit.js';

const peer = (source) =>
  bundle(source, { resolveDir: import.meta.dirname, minify: true, define: { global: 'window' } });
const SINK = '<track-sink endpoint="/vendor" idempotent compress></track-sink>';

const snowplow = await peer(`
  import { newTracker, trackPageView } from '@snowplow/browser-tracker';
  import { LinkClickTrackingPlugin, enableLinkClickTracking } from '@snowplow/browser-plugin-link-click-tracking';
  import { ButtonClickTrackingPlugin, enableButtonClickTracking } from '@snowplow/browser-plugin-button-click-tracking';
  import { FormTrackingPlugin, enableFormTracking } from '@snowplow/browser-plugin-form-tracking';
  import { SnowplowElementTrackingPlugin, startElementTracking } from '@snowplow/browser-plugin-element-tracking';
  const plugins = [LinkClickTrackingPlugin(), ButtonClickTrackingPlugin(), FormTrackingPlugin(), SnowplowElementTrackingPlugin()];
  newTracker('sp', location.origin, { postPath: '/vendor', plugins });
  trackPageView(); enableLinkClickTracking(); enableButtonClickTracking(); enableFormTracking();
  startElementTracking({ elements: { name: 'card', selector: '.card', expose: { when: 'element' } } });`);

const posthog = await peer(`
  import posthog from 'posthog-js';
  posthog.init('key', { api_host: location.origin + '/vendor', advanced_disable_flags: true, disable_external_dependency_loading: true,
    disable_session_recording: true, opt_out_useragent_filter: true, rate_limiting: { events_per_second: 100 } });`);

const amplitude = await peer(`
  import { init } from '@amplitude/analytics-browser';
  init('key', { serverUrl: location.origin + '/vendor', fetchRemoteConfig: false, remoteConfig: { fetchRemoteConfig: false }, enableDiagnostics: false,
    enableRequestBodyCompression: true,
    autocapture: { pageViews: true, formInteractions: true, elementInteractions: true, attribution: false, sessions: false } });`);

const plausible = await peer(`
  import { init, track } from '@plausible-analytics/tracker';
  init({ domain: 'shop.test', endpoint: '/vendor', captureOnLocalhost: true, outboundLinks: true, fileDownloads: true, formSubmissions: true });
  document.querySelector('button')?.addEventListener('click', () => track('click', { props: { name: 'buy', sku: '007' } }));`);

export const built = (name) => readFile(new URL(`../../dist/${name}`, import.meta.url), 'utf8');

const ours = {
  script: await built('track-elements.js'),
  markup: `${SINK}<track-page name="home"></track-page>`,
  button: (html) => `<track-click name="buy" data-sku="007">${html}</track-click>`,
};

/** The same markup with another build's full file. */
export const anotherBuild = async (path) => ({ ...ours, script: await readFile(path, 'utf8') });

/** Each is set up to send a page view, clicks and forms to loopback, and otherwise left at its defaults. */
export const trackers = {
  none: { script: '' },
  'track-elements': ours,
  loader: { ...ours, script: '', markup: LOADER + ours.markup },
  Snowplow: { script: snowplow },
  PostHog: { script: posthog },
  Amplitude: { script: amplitude },
  Plausible: { script: plausible },
};
