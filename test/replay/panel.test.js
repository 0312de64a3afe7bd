import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { html, useTabs } from './support.js';

const openTab = useTabs();
const BUY = '<h1>Shop</h1><track-click name="buy"><button onclick="window.bought = true">Buy</button></track-click>';
const axe = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

const violations = (page) =>
  page.evaluate(
    `${axe}; axe.run('track-replay').then(({ violations }) => violations.map(({ id, nodes }) => id + ' ' + nodes[0].html))`,
  );
const status = (page, pattern) => page.getByRole('status').filter({ hasText: pattern }).waitFor();

/** A shop whose server also keeps one journey, as the collector would. */
async function sharingShop(attributes = '') {
  const store = {};
  const tab = await openTab({
    '/': html(BUY, `collector="/hub" speed="10" ${attributes}`),
    async '/hub/api/journeys'(request, response) {
      if (request.headers.authorization !== 'Bearer right') return response.writeHead(401).end();
      store.body = await text(request);
      response.writeHead(201).end('{"id": "abc"}');
    },
    '/hub/api/journeys/abc': (request, response) => response.end(store.body),
  });
  await tab.call('record');
  await tab.press('Buy');
  store.body = JSON.stringify(await tab.call('stop'));
  return { ...tab, store };
}

for (const colorScheme of ['light', 'dark']) {
  test(`works by keyboard, passes axe and raises no event of its own (${colorScheme})`, async () => {
    const wrapped = html(BUY).replace('<main>', '<track-click name="all"><main>').concat('</track-click>');
    const { page, result, drain } = await openTab({ '/': wrapped }, { colorScheme });
    const keys = async (...names) => {
      for (const name of names) await page.keyboard.press(name);
    };
    assert.deepEqual(await violations(page), []);
    await keys('Tab', 'Tab', 'Tab', 'Enter');
    await page.getByText('Recording').waitFor();
    assert.deepEqual(await violations(page), []);
    await keys('Shift+Tab', 'Enter', 'Tab', 'Enter', 'Tab', 'Enter');
    assert.equal((await result()).steps.length, 1);
    assert.deepEqual(await violations(page), []);
    assert.deepEqual(
      (await drain()).map(({ name }) => name),
      ['buy'],
    );
  });
}

test('saves a file, loads it again, and names what is wrong with a bad one', async () => {
  const { page, press, store } = await sharingShop();
  const [download] = await Promise.all([page.waitForEvent('download'), press('Save')]);
  const saved = await text(await download.createReadStream());
  assert.deepEqual(JSON.parse(saved), JSON.parse(store.body));

  const load = (content) =>
    page.locator('input[type=file]').setInputFiles({
      name: '<b>j.json',
      mimeType: 'application/json',
      buffer: Buffer.from(content),
    });
  await load(saved.slice(0, 50));
  await status(page, /not valid JSON/);
  await load(saved.replace('"v": 2', '"v": 3'));
  await status(page, /version 3, which is newer/);
  await load(Buffer.from(`\ufeff${saved}`, 'utf16le'));
  await status(page, 'Loaded <b>j.json.');
});

test('shares with a token, and the link asks before it plays', async () => {
  const { page, press, result, site } = await sharingShop();
  for (const [token, answer] of [
    ['wrong', /refused the token/],
    ['right', /Anyone with this link/],
  ]) {
    await press('Share');
    assert.deepEqual(await violations(page), []);
    await page.getByLabel('Collector token').fill(token);
    await page.keyboard.press('Enter');
    await status(page, answer);
  }
  const link = await page.getByLabel('Link to the journey').inputValue();
  assert.equal(link, `${site.url}/?track-replay=abc`);

  await page.goto(link);
  await status(page, /It will click, type and send forms/);
  await page.waitForLoadState('networkidle');
  assert.equal(await page.evaluate(() => window.bought), undefined);
  await press('Play it');
  assert.equal((await result()).ok, true);
  assert.equal(await page.evaluate(() => window.bought), true);
});

test('with autoplay a link plays at once, but only from the collector and on its own origin', async () => {
  const { page, result, site, store } = await sharingShop('autoplay');
  await page.goto(`${site.url}/?track-replay=abc`);
  assert.equal((await result()).ok, true);

  await page.goto(`${site.url}/?track-replay=${encodeURIComponent(`${site.url}/hub/api/journeys/abc`)}`);
  await status(page, /holds no journey id/);
  await page.goto(`${site.url}/?track-replay=unknown`);
  await status(page, /no journey for this link/);
  store.body = store.body.replace('127.0.0.1', 'localhost');
  await page.goto(`${site.url}/?track-replay=abc`);
  await status(page, /recorded on http:\/\/localhost.*only on its own origin/);
  assert.equal(await page.evaluate(() => window.bought), undefined);
});

test('works under a strict policy, and with its file loaded twice', async () => {
  const policy = "default-src 'self'; require-trusted-types-for 'script'; trusted-types lit-html 'allow-duplicates'";
  const body = `${html('<track-click name="buy"><button>Buy</button></track-click>')}<script type="module" src="/dist/track-elements.tools.js"></script>`;
  const { page, call, press, play } = await openTab({
    '/': (request, response) =>
      response.writeHead(200, { 'Content-Type': 'text/html', 'Content-Security-Policy': policy }).end(body),
  });
  const complaints = [];
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('console', (message) => /policy|trusted/i.test(message.text()) && complaints.push(message.text()));
  await page.reload();
  await press('Record');
  await press('Buy');
  const journey = await call('stop');
  assert.equal(journey.steps[0].events.length, 1);
  assert.equal((await play(journey)).ok, true);
  assert.deepEqual(complaints, []);
});

test('the tools import in Node', async () => {
  const tools = await import('../../dist/lib/page/tools.js');
  assert.throws(() => tools.defineStep('click', {}), /"click" is not free/);
});

test('says which text was replaced when a replay differs, and takes a value for it', async () => {
  const pay = `<input autocomplete="cc-number" name="card" aria-label="Card">
    <button onclick="TrackElements.track(this.previousElementSibling.value === '4000' ? 'declined' : 'paid')">Pay</button>`;
  const { page, call, press } = await openTab({ '/': html(pay, 'speed="10" timeout="300"') });
  await call('record');
  await page.getByLabel('Card').pressSequentially('4000');
  await press('Pay');
  await call('stop');
  await press('Play');
  await page.getByText('This text was not recorded').waitFor();
  assert.deepEqual(await violations(page), []);
  await page.getByLabel(/^Step 1: /).fill('4000');
  await press('Play with these');
  await status(page, /The same events came out/);
  assert.doesNotMatch(await page.evaluate(() => JSON.stringify(sessionStorage)), /"4000/);
});
