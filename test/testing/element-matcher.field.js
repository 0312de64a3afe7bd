import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import puppeteer from 'puppeteer-core';
import { ElementMatcher } from '../../dist/lib/node/testing/index.js';
import { launchBrowser } from '../support/browser.js';
import { chromiumArgs, findChromium, onPath } from '../support/chromium.js';
import { startSite } from '../support/site.js';
import { until } from '../support/wait.js';
import { scratchFolder } from '../verify/support.js';
import { skipWithout } from '../support/needs.js';

const strict = (body) => (request, response) =>
  response
    .writeHead(200, {
      'Content-Type': 'text/html',
      'Content-Security-Policy': "default-src 'none'; require-trusted-types-for 'script'",
    })
    .end(body);

let site, folder, browser, page;
before(async () => {
  site = await startSite({
    '/old': strict('<h1>Mug</h1><button id="buy">Add to cart</button><button>Share</button>'),
    '/new': strict(
      '<main><h2>Mug</h2><button>Share</button><x-buy><template shadowrootmode="open"><button class="c1">Add to basket</button></template></x-buy></main>',
    ),
    '/gone': strict('<h1>Mug</h1><button>Share</button>'),
    '/tie': strict('<h1>Mug</h1><button>Add to cart</button><button>Add to cart</button>'),
  });
  [folder, browser] = await Promise.all([scratchFolder(), launchBrowser()]);
  page = await browser.newPage();
});
after(() => Promise.all([browser.close(), site.close(), folder.remove()]));

const fileOf = (name, key = 'buy') => readFile(join(folder.path, name, `${key}.json`), 'utf8');

/** Follows a button through a redesign with one driver. */
async function followsARedesign(name, session, open, textOf) {
  const matcher = new ElementMatcher({ path: join(folder.path, name) });
  await open(`${site.url}/old`);
  await matcher.set('buy', session, '#buy');
  const first = await fileOf(name);
  assert.equal(await textOf(await matcher.get(session, 'buy')), 'Add to cart');
  assert.equal(await fileOf(name), first);

  await open(`${site.url}/new`);
  assert.equal(await textOf(await matcher.get(session, 'buy')), 'Add to basket');
  const [old, now] = [JSON.parse(first), JSON.parse(await fileOf(name))];
  assert.equal(now.fingerprint.text, 'Add to basket');
  assert.deepEqual(now.earlier, { [old.time]: old.fingerprint });
}

test('follows a changed element with Playwright, and keeps the earlier version', () =>
  followsARedesign(
    'playwright',
    page,
    (url) => page.goto(url),
    (handle) => handle.textContent(),
  ));

test('does so with Puppeteer', async (t) => {
  const { executablePath, shell } = await findChromium();
  const other = await puppeteer.launch({ executablePath, args: chromiumArgs, headless: shell ? 'shell' : true });
  t.after(() => other.close());
  const tab = await other.newPage();
  await followsARedesign(
    'puppeteer',
    tab,
    (url) => tab.goto(url),
    (handle) => handle.evaluate((element) => element.textContent),
  );
});

test('does so with a WebDriver session', { skip: skipWithout('chromedriver', onPath('chromedriver')) }, async (t) => {
  const driver = spawn(onPath('chromedriver'), ['--port=0']);
  let session;
  t.after(() => Promise.resolve(session?.deleteSession()).finally(() => driver.kill()));
  let said = '';
  driver.stdout.on('data', (chunk) => (said += chunk));
  const [, port] = await until(() => /successfully on port (\d+)/.exec(said));
  const { remote } = await import('webdriverio');
  const capabilities = {
    browserName: 'chrome',
    'wdio:enforceWebDriverClassic': true,
    'goog:chromeOptions': { args: ['--headless', ...chromiumArgs] },
  };
  session = await remote({ hostname: '127.0.0.1', port: Number(port), logLevel: 'silent', capabilities });
  await followsARedesign(
    'webdriver',
    session,
    (url) => session.url(url),
    (element) => element.getText(),
  );
});

test('a doubtful match changes nothing and says why', async () => {
  const matcher = new ElementMatcher({ path: join(folder.path, 'doubt'), pretty: false });
  await page.goto(`${site.url}/old`);
  await matcher.set('buy', page, '#buy');
  const stored = await fileOf('doubt');
  assert.equal(stored.trim().split('\n').length, 1);
  for (const [path, reason] of [
    ['/gone', /nothing is enough like it/],
    ['/tie', /two elements fit equally well/],
  ]) {
    await page.goto(site.url + path);
    await assert.rejects(matcher.get(page, 'buy'), reason);
  }
  assert.equal(await fileOf('doubt'), stored);
});

test('any key is a file inside the folder', async () => {
  const matcher = new ElementMatcher({ path: join(folder.path, 'keys') });
  await page.goto(`${site.url}/old`);
  for (const key of ['../up', 'a/b', 'a%2Fb', 'con', 'größe 1']) await matcher.set(key, page, '#buy');
  assert.deepEqual((await readdir(join(folder.path, 'keys'))).sort(), [
    '%2E.%2Fup.json',
    '%63on.json',
    'a%252Fb.json',
    'a%2Fb.json',
    'größe 1.json',
  ]);
  assert.equal(await (await matcher.get(page, '../up')).textContent(), 'Add to cart');
});

test('mistakes and damaged specs get a message that names the cause', async () => {
  const matcher = new ElementMatcher({ path: folder.path });
  await page.goto(`${site.url}/old`);
  await assert.rejects(matcher.set('buy', page, 'button'), /matches 2 elements/);
  await assert.rejects(matcher.get(page, 'never'), /no spec for "never"/);
  await assert.rejects(matcher.get('buy', page), /needs a Playwright or Puppeteer page/);
  await matcher.set('buy', page, '#buy');
  const spec = await fileOf('.');
  await folder.write('buy.json', Buffer.from(`\ufeff${spec}`, 'utf16le'));
  assert.equal(await (await matcher.get(page, 'buy')).textContent(), 'Add to cart');
  for (const [content, message] of [
    [spec.slice(0, 40), /buy\.json cannot be read: it is not valid JSON/],
    [spec.replace('"v": 1', '"v": 2'), /has version 2/],
  ]) {
    await folder.write('buy.json', content);
    await assert.rejects(matcher.get(page, 'buy'), message);
    await assert.rejects(matcher.set('buy', page, '#buy'), message);
    assert.equal(await fileOf('.'), content);
  }
});
