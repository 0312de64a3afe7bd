import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CORE, flush, FULL, raise, setOnSink, stored, useBrowser, waitForLaterEvent } from '../support/visit.js';
import { until } from '../support/wait.js';

const visit = useBrowser();
const sink = (
  attributes = '',
) => `${CORE}<script>window.recorded = []; TrackElements.defineRecorder('mine', { record: (event) => recorded.push(event) })</script>
  <track-sink endpoint="/collect" recorder="mine" ${attributes}></track-sink>`;
const traces = (page) => page.evaluate(() => [localStorage.length, document.cookie, window.recorded.length]);
const kindsIn = (requests) => requests.flatMap(({ events }) => events.map(({ kind }) => kind));

test('pending is silent, a grant sends at once, and denial erases', async (t) => {
  const { page, site, drops } = await visit(t, sink('consent="pending" visitor="cookie" batch-wait="600s"'));
  await raise(page, 1);
  await flush(page);
  assert.deepEqual(await traces(page), [0, '', 0]);

  const granted = Date.now();
  await setOnSink(page, { consent: 'granted' });
  await site.received(1);
  assert.ok(site.requests[0].at >= granted && site.events[0].ts < granted && site.events[0].visitor);

  site.answer = () => ({ status: 503, headers: { 'Retry-After': '1' } });
  await raise(page, 1);
  await flush(page);
  await until(async () => (await stored(page)).length);
  await setOnSink(page, { consent: 'denied' });
  const requests = site.requests.length;
  await raise(page, 1);
  assert.deepEqual(await traces(page), [0, '', 2]);
  site.answer = () => ({});
  await setOnSink(page, { consent: 'granted' });
  await waitForLaterEvent(page, site);
  assert.deepEqual(kindsIn(site.requests.slice(requests)), ['later']);
  assert.deepEqual(drops, ['1 consent-denied', '1 consent-denied']);
});

for (const attributes of ['consent="pending"', 'consent=""', 'consent="yes"', 'gpc']) {
  test(`${attributes} lets nothing out, on leaving either`, async (t) => {
    const init = () => (navigator.globalPrivacyControl = true);
    const { page, site } = await visit(t, sink(attributes), { init, pages: { '/open': sink() } });
    await raise(page, 1);
    assert.deepEqual(await traces(page), [0, '', 0]);
    await page.goto(`${site.url}/blank`);
    assert.deepEqual(await stored(page), []);
    await page.goto(`${site.url}/open`);
    await waitForLaterEvent(page, site);
    assert.deepEqual(kindsIn(site.requests), ['later']);
  });
}

test('consent that was set before the script came holds from the first event', async (t) => {
  const { page, site } = await visit(
    t,
    `<track-sink endpoint="/collect"></track-sink>
    <script>document.querySelector('track-sink').consent = 'denied'</script>${CORE}<script>TrackElements.track('a')</script>`,
  );
  await flush(page);
  assert.deepEqual(site.requests, []);
});

test('a visitor keeps one id from page to page, for cookie-days', async (t) => {
  const { page, site, open, context } = await visit(t, sink('visitor="cookie" cookie-days="30"'));
  for (const tab of [page, await open()]) await raise(tab, 1).then(() => flush(tab));
  const [{ value, expires, sameSite }] = await context.cookies();
  assert.deepEqual(
    site.events.map(({ visitor }) => visitor),
    [value, value],
  );
  assert.deepEqual([Math.round((expires - Date.now() / 1000) / 86_400), sameSite], [30, 'Lax']);
});

test('a cookie-domain that the browser refuses is reported, and no visitor is invented', async (t) => {
  const { page, site, warnings } = await visit(t, sink('visitor="cookie" cookie-domain="example.org"'));
  await raise(page, 1);
  await until(() => warnings.some((text) => text.includes('cookie-domain="example.org"')));
  await site.received(1);
  assert.equal(site.events[0].visitor, undefined);
});

test('sample keeps or drops whole page views', async (t) => {
  const { page, site } = await visit(t, sink('sample="25%"'));
  await page.evaluate(() => {
    for (let view = 0; view < 180; view++) {
      history.replaceState(null, '', `/${view}`);
      ['a', 'b'].forEach((kind) => TrackElements.track(kind));
    }
  });
  await flush(page);
  const views = (kind) => site.ofKind(kind).map(({ view }) => view);
  assert.deepEqual(views('a'), views('b'));
  // More than five standard deviations each way.
  assert.ok(views('a').length > 14 && views('a').length < 80, `${views('a').length} of 180`);
});

test('kinds and transform decide before anything is stored, and change only their own sink', async (t) => {
  const { page, site, drops } = await visit(
    t,
    `${sink('kinds="a, b c"')}<track-sink endpoint="/collect/other" kinds="a"></track-sink>`,
  );
  await page.$eval('track-sink', (sink) => {
    sink.transform = (event) => {
      if (event.kind === 'b') return null;
      if (event.kind === 'c') throw new Error('broken');
      delete event.data.user.email;
    };
    for (const kind of 'abcd') TrackElements.track(kind, { data: { user: { email: 'x' } } });
  });
  await until(() => site.requests.length === 2);
  const users = Object.fromEntries(
    site.requests.map(({ url, events }) => [url.pathname, events.map(({ data }) => data.user)]),
  );
  assert.deepEqual(users, { '/collect': [{}], '/collect/other': [{ email: 'x' }] });
  assert.deepEqual(
    drops.filter((drop) => !drop.includes('filtered')),
    ['1 transform', '1 invalid'],
  );
});

test('secrets in addresses reach neither the server, its Referer header, storage nor a recorder', async (t) => {
  const path =
    '/reset?Token=HUSH&q=shoes&user%5Bemail%5D=HUSH&coupon=HUSH&code=DE&next=%2Fa%3Fapi_key%3DHUSH#access_token=HUSH&tab=2';
  const link =
    '<track-click><a href="https://me:HUSH@example.org/?password=HUSH" onclick="return false">Go</a></track-click>';
  const { page, site } = await visit(t, sink('idempotent redact="coupon -code"') + link, { path });
  await page.click('a');
  await flush(page);
  await page.click('a');
  const recorded = await page.evaluate(() => window.recorded);
  await page.goto(`${site.url}/blank`);
  await site.received(2);
  assert.doesNotMatch(
    JSON.stringify([site.requests.map(({ headers }) => headers), site.events, recorded, await stored(page)]),
    /HUSH/,
  );
  assert.equal(site.events[0].facts.href, 'https://example.org/?password=redacted');
  assert.equal(site.events[0].url, site.url + path.replaceAll('HUSH', 'redacted'));
});

test("an e-mail address that is searched for leaves the address, the title and the next referrer, and a link's own stays", async (t) => {
  const { page, site } = await visit(
    t,
    `${FULL}<track-sink endpoint="/collect"></track-sink>
    <script>document.title = 'Results for ' + new URLSearchParams(location.search).get('q')</script><track-page></track-page>
    <form><input name="q"></form><track-click><a id="mail" href="mailto:shop@example.org" onclick="return false">Write</a></track-click>
    <a id="next" href="/reset;lang=en?token=HUSH">Next</a>`,
  );
  await page.locator('input').pressSequentially('HUSH+x@example.org\n');
  await page.waitForURL(/q=/);
  await page.click('#mail');
  await page.click('#next');
  await page.waitForURL(/reset/);
  await flush(page);
  await site.received(4);
  const [, results, click, next] = site.events.toSorted((a, b) => a.ts - b.ts);
  assert.deepEqual(
    [results.url, results.facts.title, click.facts.href, next.referrer, next.url],
    [
      `${site.url}/?q=redacted`,
      'Results for redacted',
      'mailto:shop@example.org',
      `${site.url}/?q=redacted`,
      `${site.url}/reset;lang=en?token=redacted`,
    ],
  );
  assert.doesNotMatch(JSON.stringify(site.requests.map(({ headers }) => headers)), /HUSH/);
});
