// What a person does before the loader's parts have come must give the figures that the full file gives.
import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { collectorFor, newFile } from '../collector/support.js';
import { frames } from '../support/gestures.js';
import { visitWithParts, withResolvers } from '../support/parts.js';
import { flush, FULL, LOADER, useBrowser } from '../support/visit.js';
import { until } from '../support/wait.js';

const visit = useBrowser();

const FIELDS = `<fieldset><legend>You</legend><input name="name"><input name="email" type="email" required></fieldset>
  <track-field name="Size"><input type="radio" name="s" value="s"><input type="radio" name="s" value="l"></track-field>`;
const posted = `<form method="post" action="/thanks">${FIELDS}<button>Send</button></form>`;
const byApp = (answer) =>
  `<form method="post" action="/thanks" onsubmit="event.preventDefault(); ${answer}">${FIELDS}<button>Send</button></form>`;

const type = (page, name, text) => page.locator(`[name=${name}]`).pressSequentially(text);
const send = (page) => page.getByText('Send').click();
async function complete(page) {
  await type(page, 'name', 'Zq');
  await type(page, 'email', 'zq@zq.example');
  await page.click('[value=l]');
  await send(page);
}

const visits = {
  'types and stays in the field': [posted, (page) => type(page, 'name', 'Zq'), (page) => type(page, 'name', 'ann')],
  'is refused by the browser': [posted, (page) => type(page, 'name', 'Zq').then(() => send(page))],
  'posts the form': [posted, (page) => complete(page).then(() => page.waitForURL('**/thanks'))],
  'has a script post it': [byApp('this.submit()'), (page) => complete(page).then(() => page.waitForURL('**/thanks'))],
  'has the app take it away': [byApp('this.remove()'), complete],
  'has the app take its wrapper away': [byApp('this.parentNode.remove()'), complete],
  'has the app reset it': [byApp('this.reset()'), complete],
  'has the app route away': [byApp(`history.pushState(null, '', '/done'); this.hidden = true`), complete],
  'presses a Cancel that submits': [
    posted.replace('<button>', '<button formnovalidate>Cancel</button><button>'),
    (page) =>
      type(page, 'name', 'Zq')
        .then(() => page.getByText('Cancel').click())
        .then(() => page.waitForURL('**/thanks')),
  ],
  'presses a Cancel that takes the form away': [
    `<div>${FIELDS}<button onclick="this.parentNode.remove()">Cancel</button><button>Send</button></div>`,
    (page) => type(page, 'name', 'Zq').then(() => page.getByText('Cancel').click()),
  ],
  'gets no answer from the app': [byApp(''), complete],
};

async function figuresOf(t, script, when, [form, first, then]) {
  const collector = await collectorFor(t, { db: newFile() });
  const layout = `<!doctype html>${script}<track-sink endpoint="${collector.url}/collect" idempotent visit></track-sink>
    <track-page></track-page><a href="/last">Away</a>`;
  const { promise: released, resolve: release } = withResolvers();
  const hold = (name, route) => (script === FULL ? route.continue() : released.then(() => route.continue()));
  const html = `${layout}<track-form name="f" conversion="auto">${form}</track-form>`;
  const { page, warnings } = await visitWithParts(visit, t, html, hold, {
    pages: { '/thanks': layout, '/last': layout },
  });
  await page.evaluate(() => addEventListener('track-event', ({ detail }) => (window[detail.kind] = true)));
  if (script === FULL)
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done, 200))));
  await first(page);
  if (when === 'late' && !page.url().endsWith('/thanks')) {
    release();
    await page.waitForFunction(() => !globalThis[Symbol.for('track-elements:parts')].waiting.size);
  }
  await then?.(page);
  await frames(page).catch(() => page.waitForLoadState());
  await page.getByText('Away').click();
  await page.waitForURL('**/last');
  await until(() => flush(page).then(async () => (await collector.stored({ page: '/last' })).length));
  const ask = (route) => collector.ask(route, { form: 'f', bots: 'include' });
  const [{ viewed, started, submitted, converted, left, unknown }, fields] = [await ask('funnel'), await ask('fields')];
  const events = (await collector.stored()).filter(({ kind }) => kind.startsWith('form'));
  assert.doesNotMatch(JSON.stringify(events), /zq/i);
  assert.deepEqual(warnings, []);
  if (script !== FULL)
    assert.deepEqual(
      events.filter(({ facts }) => 'ms' in facts || 'hesitation' in facts),
      [],
    );
  return {
    funnel: { viewed, started, submitted, converted, left, unknown },
    fields: fields.map(({ section, name, seen, used, inError, left }) => [section, name, seen, used, inError, left]),
    kinds: events.map(({ kind }) => kind).sort(),
  };
}

for (const [what, play] of Object.entries(visits)) {
  test(`someone who ${what} counts the same, whether the form's part comes late or never`, async (t) => {
    const expected = await figuresOf(t, FULL, '', play);
    assert.equal(expected.funnel.started, 1);
    assert.deepEqual(await figuresOf(t, LOADER, 'late', play), expected);
    assert.deepEqual(await figuresOf(t, LOADER, 'never', play), expected);
  });
}

test('a link and a one-off event need no part', async (t) => {
  const html = `${LOADER}<track-sink endpoint="/collect"></track-sink><track-links></track-links>
    <track-event kind="purchase"></track-event><a href="http://localhost:1/">Out</a>`;
  const { page, site, asked } = await visitWithParts(visit, t, html, () => {});
  await page.click('a');
  await site.received(2);
  assert.deepEqual([site.events.map(({ kind }) => kind), asked], [['purchase', 'link'], []]);
});

test('scrolling and playing count when their parts come', async (t) => {
  const html = `${LOADER}<track-sink endpoint="/collect" batch-wait="0"></track-sink><track-scroll></track-scroll>
    <track-media><video muted src="/clip.webm" onclick="this.play()"></video></track-media><div style="height:1000vh"></div>`;
  const { promise: released, resolve: release } = withResolvers();
  const clip = await readFile('demo/media/range.webm');
  const hold = (name, route) => released.then(() => route.continue());
  const { page, site } = await visitWithParts(visit, t, html, hold, { pages: { '/clip.webm': clip } });
  await page.click('video');
  await page.waitForFunction(() => document.querySelector('video').currentTime > 0.1);
  await page.$eval('video', (video) => video.pause());
  await page.mouse.wheel(0, 3500);
  await page.waitForFunction(() => scrollY >= 3500);
  release();
  await until(() => site.ofKind('scroll').length === 2 && site.ofKind('video_pause').length);
  assert.equal(site.ofKind('video_start').length, 1);
});

test('on a slow connection, a visit from a campaign that follows a link out at once and buys is in the report', async (t) => {
  const collector = await collectorFor(t, { db: newFile() });
  const layout = `<!doctype html><script type="module" src="${collector.url}/auto/track-elements.js"></script>
    <track-sink endpoint="${collector.url}/collect" idempotent visit></track-sink><track-page></track-page>
    <track-links name="out"></track-links><track-form name="search"><form><input name="q"></form></track-form>`;
  const pages = {
    '/pay': `<a href="javascript:location = new URL('/thanks', document.referrer)">Pay</a>`,
    '/thanks': `${layout}<track-event kind="purchase" name="order"></track-event>`,
  };
  const landing = `<script>history.replaceState(null, '', '/')</script>${layout}<a id="out">Out</a>
    <script>out.href = 'http://localhost:' + location.port + '/pay'</script>`;
  const { context, site } = await visit(t, landing, { path: null, pages });
  const page = await context.newPage();
  const conditions = { offline: false, latency: 400, downloadThroughput: 50_000, uploadThroughput: 50_000 };
  await (await context.newCDPSession(page)).send('Network.emulateNetworkConditions', conditions);
  await page.goto(`${site.url}/?utm_source=letter&utm_campaign=may`, { waitUntil: 'domcontentloaded' });
  await page.click('#out');
  await page.getByText('Pay').click();
  await page.waitForURL('**/thanks', { waitUntil: 'domcontentloaded' });
  await page.goto('about:blank');
  const steps = ['pageview', 'link:out', 'purchase:order'].map((step) => ['step', step]);
  const query = new URLSearchParams([...steps, ['campaign', 'may'], ['bots', 'include']]);
  await until(async () => (await collector.stored({ kind: 'purchase' })).length, 'the purchase');
  assert.deepEqual(
    (await collector.ask('steps', query)).map(({ visits }) => visits),
    [1, 1, 1],
  );
});
