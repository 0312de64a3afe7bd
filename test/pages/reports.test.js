// Faults that users of other trackers have reported, each tried on a page of our own.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { arrived, drag, frames, namesOf } from '../support/gestures.js';
import { FULL, useBrowser } from '../support/visit.js';
import { sleep, until } from '../support/wait.js';

const visit = useBrowser();
const SINK = '<track-sink endpoint="/collect" batch-wait="50"></track-sink>';
const open = (t, html, options) => visit(t, FULL + SINK + html, options);
const depths = async (visited) => (await arrived(visited, 'scroll')).map(({ facts }) => facts.depth);

/** The page views after each address in turn has replaced the last. */
async function viewsAfter(visited, ...addresses) {
  for (const address of addresses) {
    await visited.page.evaluate((address) => history.replaceState(null, '', address), address);
    await sleep(70);
  }
  return (await arrived(visited, 'pageview')).length;
}

// https://github.com/PostHog/posthog-js/issues/4912
test('a route does not get the depth of an earlier one, on Back or after a reload either', async (t) => {
  const visited = await open(
    t,
    '<track-page></track-page><track-scroll></track-scroll><div style="height:8000px"></div>',
  );
  const { page } = visited;
  const restsAt = (isFar) => page.waitForFunction((isFar) => (isFar ? scrollY > 4000 : !scrollY), isFar);
  await page.mouse.wheel(0, 4100);
  await until(async () => (await depths(visited)).length === 2);
  await page.evaluate(() => (history.pushState(null, '', '/next'), scrollTo(0, 0)));
  await frames(page);
  await page.goBack();
  await restsAt(true);
  await page.reload();
  await restsAt(true);
  assert.deepEqual(await depths(visited), [25, 50]);
  await page.mouse.wheel(0, 100);
  await until(async () => (await depths(visited)).length === 4);
});

// https://github.com/PostHog/posthog-js/issues/1552
test('selecting text in a tracked card is no click', async (t) => {
  const visited = await open(t, '<track-click><p style="width:max-content">Order number 12345678</p></track-click>');
  await drag(visited.page, 'p', [30, 0]);
  assert.deepEqual(await arrived(visited, 'click'), []);
});

// https://github.com/PostHog/posthog-js/issues/792
test('an icon that is swapped under the press still gives its link', async (t) => {
  const visited = await open(
    t,
    `<track-click><a href="/play" onclick="return false" onpointerdown="this.innerHTML += ''"><svg width="40" height="40"><rect width="40" height="40"/></svg></a></track-click>`,
  );
  await drag(visited.page, 'rect');
  assert.deepEqual(
    (await arrived(visited, 'click')).map(({ facts }) => facts),
    [{ tag: 'a', button: 0, href: `${visited.site.url}/play` }],
  );
});

// https://github.com/umami-software/umami/issues/3259
test("a map's position in the fragment is no page view", async (t) => {
  const visited = await open(t, '<track-page hash></track-page>');
  assert.equal(await viewsAfter(visited, '#12/48.1/11.5', '#13/48.2/11.5', '#slide=2'), 1);
});

// https://github.com/umami-software/umami/issues/3269
test('a last slash that a router adds is no page view, and starts no new view', async (t) => {
  const visited = await open(t, '<track-page></track-page><track-visible><p>Text</p></track-visible>', {
    path: '/pots',
  });
  assert.equal(await viewsAfter(visited, '/pots/', '/pots/index.html'), 1);
  await visited.page.evaluate(() => TrackElements.track('last'));
  assert.equal((await arrived(visited, 'last'))[0].view, visited.site.events[0].view);
});

// https://github.com/umami-software/umami/issues/3187
test("a frame's link with target=_top opens where it would, and is counted", async (t) => {
  const { page, site } = await visit(t, '<iframe src="/frame"></iframe>', {
    pages: { '/frame': `${FULL}${SINK}<base target="_top"><track-click><a href="/blank">Go</a></track-click>` },
  });
  await page.frameLocator('iframe').locator('a').click();
  await page.waitForURL('**/blank');
  await site.received(1);
  assert.equal(site.events[0].kind, 'click');
});

// https://github.com/matomo-org/matomo/issues/17601
test('content under a full-screen block, or hidden until a late style sheet, counts only when it shows', async (t) => {
  const visited = await open(
    t,
    `<body style="margin:0"><div style="height:100vh"><p data-track-visible="late" style="margin:0;opacity:0">a</p></div>
    <div data-track-visible="below">b</div>`,
    { pages: { '/late.css': 'p { opacity: 1 !important }' } },
  );
  assert.deepEqual(await namesOf(visited, 'impression'), []);
  await visited.page.addStyleTag({ url: '/late.css' });
  assert.deepEqual(await namesOf(visited, 'impression'), ['late']);
});

// https://github.com/matomo-org/matomo/issues/12497
test('300 hidden blocks cause no work on an idle page', async (t) => {
  const init = () => {
    window.calls = 0;
    for (const [owner, name] of [
      [window, 'setTimeout'],
      [window, 'setInterval'],
      [window, 'requestAnimationFrame'],
      [Element.prototype, 'checkVisibility'],
    ]) {
      const original = owner[name];
      owner[name] = function (...values) {
        window.calls++;
        return original.apply(this, values);
      };
    }
  };
  const visited = await open(t, `<div style="opacity:0">${'<b data-track-visible="block">x</b> '.repeat(300)}</div>`, {
    init,
  });
  const calls = () => visited.page.evaluate(() => window.calls);
  assert.deepEqual(await arrived(visited, 'impression'), []);
  await until(async () => (await calls()) === (await sleep(600).then(calls)), 'an idle page');
  await visited.page.$eval('div', (block) => (block.style.opacity = 1));
  assert.equal((await arrived(visited, 'impression')).length, 300);
});

// https://github.com/snowplow/snowplow-javascript-tracker/issues/1384
test('with two copies, two link trackers and two sinks, each sink gets a link once', async (t) => {
  const visited = await open(
    t,
    `${FULL}${SINK.replace('/collect', '/collect/2')}${'<track-links></track-links>'.repeat(2)}<a href="/a.pdf" onclick="return false">a</a>`,
  );
  await visited.page.click('a');
  await until(() => visited.site.requests.length === 2);
  assert.equal((await arrived(visited, 'download')).length, 2);
});

// https://github.com/snowplow/snowplow-javascript-tracker/issues/1280
test("a tap on a button's child counts once, also when the page cancels the touch or covers the button", async (t) => {
  const button = (name, handler) =>
    `<button data-track-click="${name}" ${handler}><b id="${name}">${name}</b></button> `;
  const visited = await open(
    t,
    button('plain', '') +
      button('cancels', 'ontouchend="return false"') +
      button('forwards', 'ontouchend="this.click(); return false"') +
      button('covers', `onpointerdown="document.body.style.pointerEvents = 'none'"`),
    { contextOptions: { hasTouch: true } },
  );
  const names = ['plain', 'cancels', 'forwards', 'covers'];
  for (const name of names) await visited.page.tap(`#${name}`).then(() => frames(visited.page));
  assert.deepEqual(await namesOf(visited, 'click'), names);
});
