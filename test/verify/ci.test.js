import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { readOptions } from '../../dist/lib/node/cli/record.js';
import { record as recordByCommand } from '../../dist/lib/node/verify/record.js';
import { eventsOf, html } from '../replay/support.js';
import { until } from '../support/wait.js';
import { command, press, serve, useVerify } from './support.js';

const rig = useVerify();
const { record, passes, fails } = rig;

const BUY = '<track-click name="buy" data-sku="007"><button>Buy</button></track-click>';
const banner = (text, buttons) =>
  `<div style="position: fixed; inset: 0; background: #fff" onclick="event.target.matches('button') && this.remove()">${text} ${buttons}</div>`;

describe('in CI', { concurrency: 3 }, () => {
  test('starts signed in, and gives no header to another origin, even by a redirect', async (t) => {
    const others = [];
    const other = await serve(t, { '*': (request, response) => response.end(String(others.push(request.headers))) });
    const shop = html(`${BUY}<img src="${other.url}/direct"><img src="/moved">`);
    const site = await serve(t, {
      '/': shop,
      '/moved': (request, response) => response.writeHead(302, { Location: other.url }).end(),
    });
    const journey = await record(site.url, (page) => press(page, 'Buy'));
    site.pages['/'] = ({ headers }, response) => {
      if (headers['x-preview'] !== 'a: b') return response.writeHead(401).end('No');
      response.end(
        headers.cookie === 'session=7'
          ? shop.replace('<main>', '<main hidden>') +
              '<script>document.querySelector("main").hidden = !localStorage.user</script>'
          : '<!doctype html>Sign in',
      );
    };
    const unsent = JSON.stringify({ v: 1, until: 0, events: [{ id: 'left', kind: 'click', ts: Date.now() }] });
    const state = await rig.folder.write('state.json', {
      cookies: [
        {
          name: 'session',
          value: '7',
          domain: '127.0.0.1',
          path: '/',
          expires: -1,
          httpOnly: true,
          secure: false,
          sameSite: 'Lax',
        },
      ],
      origins: [
        {
          origin: site.url,
          localStorage: [
            { name: 'user', value: 'ada' },
            { name: `track-elements:queue ${site.url}/collect 1`, value: unsent },
          ],
        },
      ],
    });
    assert.match(
      (await rig.verify(journey, '--url', site.url)).output,
      /answered 401\. To start signed in, use --storage-state/,
    );
    others.length = 0;
    await passes(journey, '--url', site.url, '--header', 'X-Preview: a: b', '--storage-state', state);
    assert.deepEqual(
      others.map((headers) => headers['x-preview']),
      [undefined, undefined],
    );
    assert.ok(!site.ids().has('left'));
  });

  test('--dismiss gets past a banner that was not recorded, whose events are no difference', async (t) => {
    const offer = `<track-visible name="offer">${banner('Newsletter?', '<button class="no" data-track-click="no">Later</button>')}</track-visible>`;
    const site = await serve(t, { '/': html(BUY), '/offer/': html(BUY + offer) });
    const journey = await record(site.url, (page) => press(page, 'Buy'));
    await fails(journey, /cannot click button "Buy": it is covered by <div>/, '--url', `${site.url}/offer/`);
    assert.match((await passes(journey, '--url', `${site.url}/offer/`, '--dismiss', '.no')).output, /Dismissed \.no/);
  });

  test('a recorded banner is answered as it was, and skipped when it does not come', async (t) => {
    const cookies = banner(
      'We use cookies.',
      '<button id="yes">Accept</button><button data-track-click="no">Reject</button>',
    );
    const site = await serve(t, {
      '/': html(BUY + cookies),
      '/none/': html(BUY),
      '/broken/': html(BUY.replace('007', '008')),
      '/empty/': html(cookies),
    });
    const journey = await record(site.url, (page) => press(page, 'Reject').then(() => press(page, 'Buy')));
    const { output } = await passes(journey, '--url', site.url, '--dismiss', '#yes');
    assert.doesNotMatch(output, /Dismissed|skipped/);
    const skipped = await passes(journey, '--url', `${site.url}/none/`, '--timeout', '1000');
    assert.match(skipped.output, /Step 1, click button "Reject": skipped/);
    await fails(journey, /data\.sku was "007", is "008"/, '--url', `${site.url}/broken/`);
    await fails(journey, /Step 2, click button "Buy"\n +stopped/, '--url', `${site.url}/empty/`);
  });

  test('--html writes one page, with the element outlined and both events, in which text stays text', async (t) => {
    const name = '<img src=x onerror=alert(1)>';
    const shop = html(
      `<div style="height: 200px"></div><track-click name="${name}" data-sku="007"><button style="margin-left: 640px">&lt;b&gt;Buy</button></track-click>`,
    );
    const site = await serve(t, { '/': shop, '/new/': shop.replace('007', '008') });
    const journey = await record(site.url, (page) => page.click('main button'));
    const report = join(rig.folder.path, 'out', 'report.html');
    await fails(journey, /changed click/, '--url', `${site.url}/new/`, '--html', report);

    const page = await rig.browser.newPage();
    const requests = [];
    page.on('request', (request) => request.url().startsWith('data:') || requests.push(request.url()));
    await page.goto(pathToFileURL(report).href);
    assert.equal(requests.length, 1);
    assert.deepEqual(
      await page.$$eval('img', (images) => images.map(({ naturalWidth }) => naturalWidth)),
      [1280, 1280],
    );
    const step = page.getByRole('article').filter({ hasText: 'Step 1: click button "<b>Buy"' });
    const [before, after] = await step.locator('.differs').allInnerTexts();
    assert.ok(before.includes(name) && before.includes('sku: "007"') && after.includes('sku: "008"'), before + after);
    const [screen, outline] = await Promise.all(['img', '.outline'].map((part) => step.locator(part).boundingBox()));
    const inPage = [outline.x - screen.x, outline.y - screen.y].map((px) =>
      Math.round((px * 1280) / screen.width / 10),
    );
    assert.deepEqual(inPage, [65, 21]);
    await page.close();
  });

  for (const ending of ['Stop', 'closing the window']) {
    test(`record needs no tag in the site, goes on to the next page, and ends with ${ending}`, async (t) => {
      const bare = (body) => (request, response) =>
        response
          .writeHead(200, {
            'Content-Type': 'text/html',
            'Content-Security-Policy': "default-src 'self'; trusted-types 'none'",
          })
          .end(
            `<!doctype html><script src="/dist/track-elements.js" defer></script><track-sink endpoint="/collect" batch-wait="1"></track-sink><track-page></track-page>${body}`,
          );
      const site = await serve(t, { '/': bare('<a href="/two">Next</a>'), '/two': bare(BUY) });
      let opened;
      const listeners = { onStart: (page) => (opened = page), onWarning: assert.fail };
      const recording = recordByCommand(
        readOptions([site.url]),
        async () => rig.browser,
        listeners,
        new Promise(() => {}),
      );
      const page = await until(() => opened);
      await page.click('a');
      await press(page, 'Buy');
      await until(() => site.ofKind('click').length);
      if (ending === 'Stop') await press(page, 'Stop').catch(() => undefined);
      else
        await page
          .waitForFunction(() => sessionStorage['track-elements:recording'].includes('"sku"'))
          .then(() => page.close());
      const journey = await recording;
      assert.deepEqual(eventsOf(journey), [['pageview'], ['click buy']]);
      assert.equal((await passes(journey, '--url', site.url)).result.compared, 3);
    });
  }

  test('record says why it cannot start', async () => {
    assert.throws(() => readOptions([]), /Name the page to start on/);
    assert.throws(() => readOptions(['localhost:8000']), /starts with http/);
    const { code, output } = await command('record', 'http://127.0.0.1:1/', '--out', rig.folder.path);
    assert.equal(code, 2, output);
    assert.match(output, /Cannot write .*: it is a folder/);
  });
});
