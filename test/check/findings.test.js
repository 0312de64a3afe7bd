import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { serve } from '../verify/support.js';
import { linksTo, tracked, useCheck } from './support.js';

const rig = useCheck();

test('a broken template is one finding, with its count, its place and its mend', async (t) => {
  const card = (name) =>
    tracked(
      `<track-scope name="card" data-price="9.5"><track-click name="${name}"><button>Add</button></track-click></track-scope>`,
    );
  const paths = ['/p/1', '/p/2', '/p/3'];
  const site = await serve(t, {
    '/': tracked(linksTo(paths)),
    ...Object.fromEntries(paths.map((path) => [path, card(path)])),
  });
  const plan = await rig.folder.write('card.csv', 'Event,Property,Type\nclick,Price,number');
  const { findings, output } = await rig.run(site.url, '--plan', plan);
  assert.equal(findings.length, 1, output);
  assert.match(output, /Planned: a number\n +Found: +text, "9.5"\n +Where: .* on \/p\/1 \(3 pages in all\)/);
  assert.match(output, /Write data='\{"price": 9.5\}' in <track-scope name="card">/);
});

test('what is not in the plan is listed, and fails only with --strict', async (t) => {
  const site = await serve(t, {
    '/': tracked(
      `<track-click name="buy" data-colour="red"><b>Buy</b></track-click><b data-track-click="sell">Sell</b>`,
    ),
  });
  const plan = await rig.folder.write('strict.csv', 'Event\nBuy');
  const lenient = await rig.run(site.url, '--plan', plan);
  assert.deepEqual([lenient.findings.length, lenient.failing.length], [2, 0], lenient.output);
  assert.equal((await rig.run(site.url, '--plan', plan, '--strict')).failing.length, 2);
});

test("the inspector's export is a plan", async (t) => {
  const body = (data) =>
    tracked(`<script src="/dist/track-elements.tools.js" defer></script><track-inspector open></track-inspector>
      <track-click name="buy" data='${data}'><button>Buy</button></track-click>
      <track-form name="join"><form><input name="email"></form></track-form>`);
  const site = await serve(t, { '/': body('{"price": 1}') });
  const page = await rig.browser.newPage();
  t.after(() => page.close());
  await page.goto(site.url);
  const plan = await rig.folder.write(
    'export.json',
    await page.evaluate(() => document.querySelector('track-inspector').plan()),
  );
  assert.deepEqual((await rig.run(site.url, '--plan', plan, '--strict')).findings, []);
  site.pages['/'] = body('{"price": "one"}');
  assert.match((await rig.run(site.url, '--plan', plan)).output, /FAIL "price" has the wrong type/);
});

test('text from a page or a plan stays text in each file, and the element is outlined', async (t) => {
  const markup = '</testcase><img src=x onerror=alert(1)>';
  const site = await serve(t, {
    '/': tracked(`<div style="height: 2000px"></div>
      <track-click name="${markup}" data-note="=1+1"><button>One</button></track-click>
      <track-event kind="=SUM" name='a"b,c&#10;FAIL'></track-event>`),
  });
  const [written, html, junit] = ['written.csv', 'report.html', 'report.xml'].map(
    (name) => `${rig.folder.path}/${name}`,
  );
  await rig.run(site.url, '--write-plan', written);
  assert.doesNotMatch(await readFile(written, 'utf8'), /(^|,)"?=/m);
  assert.deepEqual((await rig.run(site.url, '--plan', written, '--strict')).findings, []);

  const plan = await rig.folder.write('text.csv', `Event,Property\n${markup},<script>alert(2)</script>\u0007`);
  const { output } = await rig.run(site.url, '--plan', plan, '--html', html, '--junit', junit);
  assert.equal(output.match(/^FAIL/gm).length, 1, output);
  const page = await rig.browser.newPage();
  t.after(() => page.close());
  await page.goto(`file://${html}`);
  assert.equal(await page.locator('script, img[src=x]').count(), 0);
  assert.ok((await page.locator('article.failed').innerText()).includes(markup));
  assert.equal(await page.locator('article.failed .outline').count(), 1);
  const failures = await page.evaluate(
    (xml) =>
      [...new DOMParser().parseFromString(xml, 'text/xml').querySelectorAll('failure, parsererror')].map(
        (each) => each.textContent,
      ),
    await readFile(junit, 'utf8'),
  );
  assert.equal(failures.length, 1);
  assert.ok(failures[0].includes(markup), failures[0]);
});

test('a journey brings out an event that only a script raises', async (t) => {
  const site = await serve(t, {
    '/': tracked(`<script src="/dist/track-elements.tools.js" defer></script><track-replay></track-replay>
      <button onclick="TrackElements.track('sign_up', { data: { plan: 1 } })">Join</button>`),
  });
  const page = await rig.browser.newPage();
  t.after(() => page.close());
  await page.goto(site.url);
  await page.evaluate(() => document.querySelector('track-replay').record());
  await page.getByRole('button', { name: 'Join' }).click();
  const journey = await rig.folder.write(
    'join.json',
    await page.evaluate(() => document.querySelector('track-replay').stop()),
  );
  const plan = await rig.folder.write('join.csv', 'Event,Property,Type\nSign Up,plan,string');
  assert.match((await rig.run(site.url, '--plan', plan)).output, /"Sign Up" was not found.*add --journey/s);
  const { output } = await rig.run(site.url, '--plan', plan, '--journey', journey);
  assert.match(output, /"plan" has the wrong type.*step 1 of .*join.json.*\n1 finding/s);
});

test('"Found on" names a page as the crawl does, in whichever way it is written', async (t) => {
  const site = await serve(t, {
    '/': tracked(`${linksTo(['#/cart', '/café'])}<script>
      if (location.hash === '#/cart') document.write('<b data-track-click="pay">Pay</b>');
    </script>`),
    '/caf%C3%A9': tracked('<b data-track-click="order">Order</b>'),
  });
  async function failures(pay, order) {
    const plan = await rig.folder.write('pages.csv', `Event,Found on\npay,${pay}\norder,${order}`);
    return (await rig.run(site.url, '--plan', plan)).failing.map(({ found }) => found);
  }
  assert.deepEqual(await failures('https://shop.example/#/cart', 'https://shop.example/café#top'), []);
  assert.deepEqual(await failures('/#/cart', 'The café'), []);
  assert.deepEqual(await failures('/café?utm_source=letter', 'https://shop.example/#/cart'), [
    'only on other pages, such as /#/cart',
    'only on other pages, such as /caf%C3%A9',
  ]);
});
