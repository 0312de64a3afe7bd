import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventsOf, html, useTabs } from './support.js';

const openTab = useTabs();

test('the panel says at the time what cannot be recorded, and the journey keeps that', async () => {
  const { page, call, site } = await openTab({
    '/': html(`<p id="knob" style="user-select: none">Knob</p><input type="file"><iframe title="Other"></iframe>
      <a href="/other" target="_blank">Tab</a><div id="pad" tabindex="0">Pad</div>`),
    '/other': '<button>Inside</button>',
  });
  await page.$eval('iframe', (frame, src) => (frame.src = src), `${site.url.replace('127.0.0.1', 'localhost')}/other`);
  await call('record');
  const cases = [
    [/Dragging/, () => page.dragAndDrop('#knob', '#pad')],
    [/right click/, () => page.click('#knob', { button: 'right' })],
    [
      /Choosing a file/,
      () => page.setInputFiles('main input', { name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('a') }),
    ],
    [/outside a field/, () => page.locator('#pad').pressSequentially('4711')],
    [/frame from another origin/, () => page.frameLocator('iframe').getByRole('button').click()],
    [/another tab/, () => page.click('main a')],
  ];
  for (const [warning, act] of cases) {
    await act();
    await page.getByRole('status').filter({ hasText: warning }).waitFor();
  }
  const { steps, warnings } = await call('stop');
  assert.deepEqual(
    [steps.map(({ type, target }) => `${type} ${target.tag}`), warnings.length],
    [['click a'], cases.length],
  );
});

test('the panel plays hovers, double clicks, shortcuts, answers and frames', async () => {
  const { page, call, press, play, drain, site } = await openTab({
    '/': html(`<style>li button { display: none } li:hover button { display: inline }</style>
      <script>const say = (name) => TrackElements.track('did', { name }); addEventListener('keydown', (e) => e.ctrlKey && e.key === 'k' && say('find'))</script>
      <li>Fern <button onclick="say(String(confirm('Remove?')))">Remove</button></li><p ondblclick="say('edit')">Title</p>
      <label for="town">Town</label><input id="town"><iframe src="/inner"></iframe>`),
    '/inner': html('<track-click name="inner"><button>Inside</button></track-click>'),
  });
  page.once('dialog', (dialog) => dialog.dismiss());
  await press('Record');
  await page.keyboard.press('Control+k');
  await page.hover('main li');
  await press('Remove');
  await page.getByText('Title').dblclick();
  await page.getByText('Town').click();
  await page.keyboard.type('Oslo');
  await page.frameLocator('iframe').getByRole('button', { name: 'Inside' }).click();
  const journey = await call('stop');
  assert.deepEqual(eventsOf(journey), [['did find'], ['did false'], ['did edit'], [], ['click inner']]);
  assert.match(await page.evaluate(() => String(confirm)), /native code/);
  await site.received(4);

  await page.reload();
  await drain();
  page.on('dialog', (dialog) => dialog.accept());
  const { ok, differences } = await play(journey);
  assert.deepEqual([ok, differences, await drain()], [true, [], []]);
  assert.equal(await page.inputValue('#town'), 'Oslo');
});
