import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { FULL, setOnSink, useBrowser } from '../support/visit.js';
import { assertDenied, assertGranted, assertPending, consentPage, ORDERS, testImplied } from './support.js';

const visit = useBrowser();

const google = (...commands) =>
  `dataLayer = []; function gtag() { dataLayer.push(arguments) }
  ${commands.map((settings) => `gtag('consent', 'default', ${JSON.stringify(settings)});`).join('')}`;
const googleTag = (entry) => `google_tag_data = { ics: { entries: { analytics_storage: ${JSON.stringify(entry)} } } };`;
const [GRANTED, DENIED] = [{ analytics_storage: 'granted' }, { analytics_storage: 'denied' }];
const oneTrust = (Name, ShowAlertNotice, Status = 'active') =>
  `OnetrustActiveGroups = ',C0001,C0002,';
  OneTrust = { IsAlertBoxClosed: () => false, GetDomainData: () => (${JSON.stringify({ ConsentModel: { Name }, ShowAlertNotice, Groups: [{ OptanonGroupId: 'C0002', Status }] })}) };`;
const usercentrics3 = (required) => `__ucCmp = { getConsentDetails: async () =>
  ({ consent: { type: 'IMPLICIT', required: ${required} }, categories: { functional: { state: 'ALL_ACCEPTED' } } }) };`;
const usercentrics2 = (required) => `UC_UI = { isInitialized: () => true, isConsentRequired: () => ${required},
  getServicesBaseInfo: () => [{ id: 'a', categorySlug: 'functional', consent: { status: true, history: [{ type: 'implicit' }] } }] };`;
const wordpress = (settings) => `${settings};
  wp_has_consent = () => !(window.wp_consent_type ?? window.wp_fallback_consent_type)?.includes('optin');`;

// The hosted managers, in the states that their scripts take. For each: where it asks nobody, and where it may be
// waiting for an opt-in although something in it says yes.
const managers = {
  google: [
    [
      google(GRANTED),
      google(GRANTED, { ...DENIED, region: ['DE'] }) + googleTag({ default: true }),
      google({ ...GRANTED, wait_for_update: 300 }),
    ],
    [
      google(DENIED),
      google(GRANTED, { ...DENIED, region: ['DE'] }),
      google({ ...GRANTED, region: ['US'] }),
      google({ ...GRANTED, wait_for_update: 600_000 }),
      google(GRANTED) + googleTag({ default: false, region: 'DE' }),
      google(GRANTED) + googleTag({ default: true, quiet: true }),
      `${google(GRANTED)} dataLayer.push({ event: 'gtm.js' })`,
    ],
  ],
  onetrust: [
    [oneTrust('opt-in', false), oneTrust('opt-out', true), oneTrust('custom', true)],
    [oneTrust('opt-in', true), oneTrust('custom', true, 'inactive'), oneTrust('implied consent', true)],
  ],
  cookiebot: [
    [`Cookiebot = { hasResponse: true, isOutOfRegion: true, consent: { statistics: true, method: 'implied' } }`],
    [`Cookiebot = { hasResponse: false, consent: { statistics: true, method: 'implied' } }`],
  ],
  usercentrics: [
    [usercentrics3(false), usercentrics2(false)],
    [usercentrics3(true), usercentrics2(true)],
  ],
  wordpress: [
    [wordpress(`wp_consent_type = 'optout'`), wordpress(`wp_fallback_consent_type = 'optout'`)],
    [
      wordpress(`wp_consent_type = 'optin'; wp_fallback_consent_type = 'optout'`),
      wordpress(`wp_fallback_consent_type = 'optout'; waitfor_consent_hook = '1'`),
      wordpress(`wp_fallback_consent_type = ''`),
    ],
  ],
};

for (const [from, [asksNobody, asks]] of Object.entries(managers)) testImplied(visit, from, { from, asksNobody, asks });

test('without consent-implied the sink waits, and the inspector names the attribute', async (t) => {
  const tools = '<script src="/dist/track-elements.tools.js"></script><track-inspector open></track-inspector>';
  const pages = { '/manager.js': google(GRANTED) };
  const { page, site } = await visit(t, consentPage('google') + tools, { pages });
  await page.getByText('Add consent-implied').waitFor();
  await assertPending(page, site);
  await setOnSink(page, { consentImplied: true });
  await assertGranted(page, site);
  await page.evaluate(`gtag('consent', 'update', { analytics_storage: 'denied' })`);
  await assertDenied(page, site);
});

test("the manual's checkbox opts this browser out of every sink, in every tab, until it is cleared", async (t) => {
  const [, checkbox] = /## Opting out.*?```html\n(.*?)```/s.exec(readFileSync('docs/privacy.md', 'utf8'));
  const html = `${FULL}${checkbox.replace('<track-sink', '$& visitor="cookie" batch-wait="0"')}<track-page></track-page>`;
  const pages = {
    '/other': consentPage('google', ORDERS[0], 'consent-implied storage="none"'),
    '/manager.js': google(GRANTED),
  };
  const { page, site, open, context } = await visit(t, html, { pages });
  const other = await open('/other');
  await assertGranted(other, site);
  await page.getByRole('checkbox').check();
  for (const tab of [page, other]) await assertDenied(tab, site, ['track-elements:opted-out']);
  assert.deepEqual(
    (await context.cookies()).map(({ name }) => name),
    ['track_opted_out'],
  );

  const sent = site.requests.length;
  await page.reload();
  assert.equal(await page.getByRole('checkbox').isChecked(), true);
  await assertDenied(page, site, ['track-elements:opted-out']);
  assert.equal(site.requests.length, sent);
  await page.getByRole('checkbox').uncheck();
  await assertGranted(page, site, { held: false });
});

test('an opt-out holds when it is set before the script, and where storage is forbidden', async (t) => {
  const init = () => Object.defineProperty(window, 'localStorage', { get: () => null });
  const html = `<track-sink endpoint="/collect" batch-wait="0"></track-sink><track-page></track-page>
    <script>document.querySelector('track-sink').optedOut = true</script>${FULL}`;
  const { page, site, drops } = await visit(t, html, { init });
  assert.equal(await page.$eval('track-sink', (sink) => sink.flush().then(() => sink.optedOut)), true);
  assert.deepEqual([site.requests, drops], [[], ['1 consent-denied']]);
});
