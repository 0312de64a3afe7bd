import assert from 'node:assert/strict';
import { test } from 'node:test';
import { abandoned, used, viewed, visitOf } from '../collector/form-events.js';
import { collectorFor, TOKEN } from '../collector/support.js';
import { launchBrowser } from '../support/browser.js';
import { assertAccessible, newPage, readerOf } from './reading.js';

test('a form that nobody has sent is doubted on the Forms tab and in Health, with the mend', async (t) => {
  const { url, send } = await collectorFor(t);
  const fill = () => visitOf([[viewed, used('/a'), abandoned('/a')]], { name: 'quote', start: Date.now() - 3_600_000 });
  await send(Array.from({ length: 50 }, fill).flat());
  const browser = await launchBrowser();
  const page = await newPage(t, browser);
  t.after(() => browser.close());
  await page.goto(`${url}/report#token=${TOKEN}`);
  for (const tab of ['Forms', 'Health']) {
    await readerOf(page).tab(tab);
    assert.match(await page.locator('p', { hasText: /50 fills/ }).innerText(), /\bsend\b/);
    await assertAccessible(page);
  }
});
