import assert from 'node:assert/strict';
import { test } from 'node:test';
import { collectorFor, newFile } from '../collector/support.js';
import { FULL, useBrowser } from '../support/visit.js';
import { until } from '../support/wait.js';

const visit = useBrowser({ args: ['--js-flags=--expose-gc'] });
const SINK = `${FULL}<track-sink endpoint="/collect" visit batch-wait="0"></track-sink>`;
const pathOf = ({ url }) => url.slice(new URL(url).origin.length);

test('a campaign that the page dropped before the script came is put back, and nothing else is', async (t) => {
  const html = `<script>history.replaceState(null, '', '/?tab=2#top')</script>${SINK}<track-page></track-page>`;
  const { page, site } = await visit(t, html, { path: '/?invite=abc&utm_source=letter&utm_content=a%40b.example' });
  await page.evaluate(() => TrackElements.track('later'));
  await site.received(2);
  assert.deepEqual(site.events.map(pathOf), ['/?tab=2&utm_source=letter&utm_content=redacted#top', '/?tab=2#top']);
});

const FRAMES = {
  'display:none': 0,
  'width:0;height:0;border:0': 0,
  'width:1px;height:1px': 0,
  'visibility:hidden': 0,
  'position:absolute;left:-9999px': 0,
  'margin-top:300vh': 1,
  '': 1,
};

test('a hidden frame makes no page view until it is shown, and its other events count', async (t) => {
  const styles = Object.keys(FRAMES);
  const html = styles.map((style, index) => `<iframe src="/frame?${index}" style="${style}"></iframe>`).join('');
  const foreign = `<script>document.write('<iframe hidden src="http://localhost:' + location.port + '/frame?foreign"></iframe>')</script>`;
  const pages = { '/frame': `<!doctype html>${SINK}<track-page></track-page><track-event kind="ready"></track-event>` };
  const { page, site } = await visit(t, html + foreign, { pages });
  const views = () => styles.map((_, index) => site.ofKind('pageview').filter(({ url }) => url.endsWith(index)).length);
  await until(() => site.ofKind('ready').length === styles.length + 1);
  for (const frame of page.frames().slice(1)) await frame.evaluate(() => TrackElements.track('later'));
  await until(() => site.ofKind('later').length === styles.length + 1 && site.ofKind('pageview').length >= 2);
  assert.deepEqual([views(), site.ofKind('pageview').length], [Object.values(FRAMES), 2]);
  await page.$$eval('iframe', (frames) => frames.forEach((frame) => (frame.style = '')));
  await until(() => views().every((count) => count === 1));
});

test("a route's purchase that is rendered in the same task follows its page view in a funnel", async (t) => {
  const collector = await collectorFor(t, { db: newFile() });
  const sink = `<track-sink endpoint="${collector.url}/collect" visit batch-wait="0"></track-sink>`;
  const { page } = await visit(t, `${FULL}${sink}<track-page></track-page><button data-track-click="pay">Pay</button>`);
  await page.$eval('button', (button) => {
    button.onclick = () => {
      history.pushState(null, '', '/thanks');
      document.body.insertAdjacentHTML('beforeend', '<track-event kind="purchase"></track-event>');
    };
  });
  await page.click('button');
  await until(async () => (await collector.stored()).length === 4);
  const query = new URLSearchParams('step=click:pay&step=pageview&step=purchase&bots=include');
  assert.deepEqual(
    (await collector.ask('steps', query)).map(({ visits }) => visits),
    [1, 1, 1],
  );
});

test('a wrapper that a paragraph has closed still tracks its form', async (t) => {
  const form = '<div class="wpcf7"><form><p><input name="a"></p></form></div>';
  const { page, site } = await visit(t, `${SINK}<p><track-form name="f">${form}</track-form></p>`);
  await page.locator('input').pressSequentially('a');
  await page.keyboard.press('Tab');
  await until(() => site.ofKind('form_field_interaction').length);
  assert.deepEqual(
    site.ofKind('form_view').map(({ name }) => name),
    ['f'],
  );
});

test('removed sinks are freed with their content, once their events have gone', async (t) => {
  const { page, site } = await visit(t, FULL);
  await page.evaluate(async () => {
    window.contents = [];
    await new Promise((resolve) => setTimeout(resolve));
    for (let n = 0; n < 20; n++) {
      const sink = Object.assign(document.createElement('track-sink'), { recorder: { record() {} } });
      if (n % 2) sink.endpoint = `/collect/${n}`;
      const from = sink.appendChild(document.createElement('p'));
      window.contents.push(new WeakRef(from));
      document.body.append(sink);
      TrackElements.track('shown', { from });
      sink.remove();
    }
  });
  await site.received(10);
  await until(() =>
    page.evaluate(async () => {
      // A collection that runs at once keeps whatever an old pointer on the stack happens to reach.
      await window.gc({ type: 'major', execution: 'async' });
      return window.contents.every((content) => !content.deref());
    }),
  );
});
