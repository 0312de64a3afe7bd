import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setOnSink, useBrowser } from '../support/visit.js';
import { until } from '../support/wait.js';
import { assertDenied, assertGranted, assertPending, consentPage } from './support.js';

const visit = useBrowser();

// These managers are hosted, or come with WordPress. Each stand-in makes the calls that its manager documents: it
// starts with a banner and a default of yes, and `choose` is the person's answer, which `earlier` brings back.
const standIns = {
  google(earlier) {
    window.dataLayer = [];
    const gtag = function () {
      window.dataLayer.push(arguments);
    };
    gtag('consent', 'default', { analytics_storage: 'denied' });
    gtag('consent', 'update', { ad_storage: 'granted' });
    const choose = (yes) => gtag('consent', 'update', { analytics_storage: yes ? 'granted' : 'denied' });
    if (earlier) choose(true);
    return choose;
  },
  'google through a template in Tag Manager'(earlier) {
    const entry = { default: true, update: earlier || undefined };
    const listeners = [];
    const addListener = (types, listener) => listeners.push(listener);
    window.google_tag_data = { ics: { entries: { analytics_storage: entry }, addListener } };
    return (yes) => ((entry.update = yes), listeners.forEach((listener) => listener()));
  },
  onetrust(earlier) {
    let closed = earlier;
    window.OneTrust = { IsAlertBoxClosed: () => closed };
    const setGroups = (yes) => {
      window.OnetrustActiveGroups = yes ? ',C0001,C0002,' : ',C0001,C00021,';
      dispatchEvent(new CustomEvent('OneTrustGroupsUpdated'));
    };
    setGroups(true);
    return (yes) => ((closed = true), setGroups(yes));
  },
  cookiebot(earlier) {
    window.Cookiebot = { hasResponse: true, consent: { statistics: true, method: earlier ? 'explicit' : 'implied' } };
    return (statistics) => {
      window.Cookiebot.consent = { statistics, marketing: true, method: 'explicit' };
      dispatchEvent(new Event('CookiebotOnAccept'));
    };
  },
  'usercentrics 3'(earlier) {
    const detailsOf = (type, yes) => ({
      consent: { type, required: type === 'IMPLICIT' },
      categories: {
        essential: { state: 'ALL_ACCEPTED' },
        functional: { state: yes ? 'ALL_ACCEPTED' : 'SOME_ACCEPTED' },
      },
    });
    let detail = detailsOf(earlier ? 'EXPLICIT' : 'IMPLICIT', true);
    window.__ucCmp = { getConsentDetails: async () => detail };
    return (yes) => dispatchEvent(new CustomEvent('UC_CONSENT', { detail: (detail = detailsOf('EXPLICIT', yes)) }));
  },
  'usercentrics 2'(earlier) {
    const consent = { status: true, history: [{ type: earlier ? 'explicit' : 'implicit' }] };
    window.UC_UI = {
      isInitialized: () => true,
      isConsentRequired: () => consent.history.at(-1).type === 'implicit',
      getServicesBaseInfo: () => [{ id: 'a1', name: 'Stats', categorySlug: 'functional', consent }],
    };
    return (status) => {
      Object.assign(consent, { status }).history.push({ type: 'explicit' });
      dispatchEvent(new CustomEvent('UC_UI_CMP_EVENT', { detail: { type: 'SAVE' } }));
    };
  },
  wordpress() {
    window.consent_api = { cookie_prefix: 'wp_consent' };
    window.wp_has_consent = () => !window.wp_consent_type || document.cookie.includes('statistics=allow');
    return (yes) => {
      const detail = Object.assign([], { statistics: yes ? 'allow' : 'deny' });
      document.cookie = `wp_consent_statistics=${detail.statistics}`;
      document.dispatchEvent(new CustomEvent('wp_listen_for_consent_change', { detail }));
    };
  },
};

const scriptOf = (name) => `window.choose = Object.values({ ${standIns[name]} })[0](localStorage.earlier === 'true');`;
const choose = (page, yes) => page.evaluate((answer) => window.choose((localStorage.earlier = answer)), yes);
const open = (t, name, { order, attributes } = {}) =>
  visit(t, consentPage(name.split(' ')[0], order, attributes), { pages: { '/manager.js': scriptOf(name) } });

for (const [index, name] of Object.keys(standIns).entries()) {
  test(`${name}: a default is no answer; a yes lasts to the next page, and a no stops it`, async (t) => {
    const { page, site, warnings } = await open(t, name, {
      order: index % 2 ? 'the manager first' : 'the manager late',
    });
    await page.waitForFunction(() => window.choose);
    await assertPending(page, site);
    await choose(page, true);
    await assertGranted(page, site);
    await page.reload();
    await assertGranted(page, site);
    await choose(page, false);
    await assertDenied(page, site);
    assert.deepEqual(warnings, []);
  });
}

test('consent-category names another category, and a wrong one is no permission', async (t) => {
  const { page, site, warnings } = await open(t, 'cookiebot', { attributes: 'consent-category="stats"' });
  await choose(page, false);
  await assertPending(page, site);
  assert.match(warnings.join(), /consent-category to one of: statistics/);
  await setOnSink(page, { consentCategory: 'marketing' });
  await assertGranted(page, site);
});

test('consent="granted" does not override the manager, and "denied" does', async (t) => {
  const { page, site } = await open(t, 'onetrust', { attributes: 'consent="granted"' });
  await assertPending(page, site);
  await choose(page, true);
  await setOnSink(page, { consent: 'denied' });
  await assertDenied(page, site);
});

test('a manager that never comes leaves the sink pending, with no timer, and the inspector says so', async (t) => {
  const tools = '<script src="/dist/track-elements.tools.js"></script><track-inspector open></track-inspector>';
  const { open, context, site } = await visit(t, consentPage('klaro') + tools, {
    path: null,
    pages: { '/manager.js': '' },
  });
  await context.clock.install();
  const page = await open('/');
  await page.getByText('waits for a choice in klaro').waitFor();
  await page.clock.runFor(120_000);
  await page.evaluate(() => {
    window.looks = 0;
    Object.defineProperty(window, 'klaro', { get: () => void window.looks++ });
  });
  await page.clock.runFor(600_000);
  assert.equal(await page.evaluate('looks'), 0);
  await assertPending(page, site);
});

test('defineConsentSource adds a manager, even after the sink has asked for it', async (t) => {
  const html = consentPage('Mine', undefined, 'consent-category="stats"');
  const { page, site, warnings } = await visit(t, html, { pages: { '/manager.js': '' } });
  await assertPending(page, site);
  await until(() => /consent-from="Mine".*klaro.*defineConsentSource/.test(warnings.join()));
  await page.evaluate(() =>
    TrackElements.defineConsentSource('mine', (report, category) => {
      window.report = report;
      report(category === 'stats' ? 'granted' : 'denied');
    }),
  );
  await assertGranted(page, site);
  await page.evaluate(() => window.report('denied'));
  await assertDenied(page, site);
});
