import assert from 'node:assert/strict';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { startDemo } from '../../demo/server.js';
import { launchBrowser } from '../support/browser.js';
import { allowTracking } from '../support/demo.js';

test('using the shop fills the list of received events, by pixel and by POST, with no fault in its markup', async (t) => {
  const dataDir = await mkdtemp(join(tmpdir(), 'track-elements-'));
  const demo = await startDemo({ port: 0, dataDir });
  const browser = await launchBrowser();
  t.after(() =>
    browser
      .close()
      .then(demo.close)
      .then(() => rm(dataDir, { recursive: true })),
  );
  const page = await browser.newPage();
  const complaints = [];
  page.on('console', (message) => /error|warning/.test(message.type()) && complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  const received = (text) => page.locator('live-events li', { hasText: text }).first().waitFor();
  const assertSound = async () =>
    assert.deepEqual(
      await page.$eval('track-inspector', (inspector) => inspector.problems().map(({ message }) => message)),
      [],
    );

  await page.goto(demo.url);
  await page.getByText('Allow analytics to see').waitFor();
  assert.equal(await page.locator('live-events li').count(), 0);
  await allowTracking(page);
  await received(/^pixelimpression promo › advert.*clay-works/);
  await page.getByRole('button', { name: 'Add for €18' }).click();
  await received(/^postclick catalogue › product › Boston fern.*sku: "001", price: 18/);
  for (const text of ['Zoom', 'How often should I water?', 'Sign in', 'Download the care sheet'])
    await page.getByText(text, { exact: true }).click();
  await page.$eval('video', (video) => video.play());
  for (const kind of [
    'pageview',
    'scroll',
    'gallery_view',
    'gallery_zoom',
    'faq_toggle',
    'auth_success',
    'download',
    'video_start',
  ])
    await received(`post${kind}`);
  await assertSound();

  await page.getByRole('link', { name: 'Basket' }).click();
  await page.getByRole('button', { name: 'Continue' }).click();
  await received(/form_field_error.*Postcode.*valueMissing/);
  await assertSound();
  const answers = { name: 'Test', email: 'test@example.org', street: 'Road 1', postcode: '12345' };
  for (const [name, text] of Object.entries(answers)) await page.fill(`[name=${name}]`, text);
  await page.getByRole('button', { name: 'Continue' }).click();
  await page.fill('[name=card]', '0000 0000 0000 0000');
  await page.check('[name=terms]');
  await page.getByRole('button', { name: 'Place order' }).click();
  for (const kind of ['purchase', 'form_conversion']) await received(`post${kind}`);
  assert.doesNotMatch(await page.innerText('live-events'), /form_abandon|example\.org|0000 0000/);
  assert.deepEqual(complaints, []);
});
