import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { eventsOf, html } from '../replay/support.js';
import { startSite } from '../support/site.js';
import { command, useVerify } from './support.js';

const form = (
  order,
) => `<track-page name="login"></track-page><track-form name="login"><form action="/in" method="post"><label>Password <input type="password" name="pw"></label>
  <track-click name="<go>" data-order="${order}"><button>Enter</button></track-click></form></track-form>`;

/** Without the tools file, and under a policy that allows no inline or evaluated script. */
const bare = (body) => (request, response) =>
  response
    .writeHead(200, {
      'Content-Type': 'text/html',
      'Content-Security-Policy': "default-src 'self'; require-trusted-types-for 'script'; trusted-types 'none'",
    })
    .end(
      `<!doctype html><script src="/dist/track-elements.js" defer></script><track-sink endpoint="/collect" batch-wait="1"></track-sink>${body}`,
    );

const rig = useVerify();
const { verify } = rig;
let site, folder, browser, journey, file;
const posted = [];
before(async () => {
  site = await startSite({
    '/v1/login': html(form(1)),
    '/v2/login': bare(form(1)),
    '/varies/login': bare(form(2)),
    '/gone/login': bare('<track-page name="login"></track-page><p>Closed</p>'),
    async '/in'(request, response) {
      posted.push(String(Buffer.concat(await request.toArray())));
      response.writeHead(200, { 'Content-Type': 'text/html' }).end(html('<track-page name="inside"></track-page>'));
    },
  });
  ({ folder, browser } = await rig.ready);
  const page = await browser.newPage();
  await page.goto(`${site.url}/v1/login`);
  await page.evaluate(() => document.querySelector('track-replay').record());
  await page.getByLabel('Password').pressSequentially('recorded');
  await page.click('main button');
  await page.waitForURL('**/in');
  journey = await page.evaluate(() => document.querySelector('track-replay').stop());
  await page.close();
  file = await folder.write('login.json', journey);
});
after(() => site.close());

test('plays under another folder, without the tools and under a strict policy, with a supplied secret', async () => {
  const began = Date.now();
  const { code, output } = await command('verify', file, '--url', `${site.url}/v2/`, '--value', 'pw=a=b c');
  assert.equal(code, 0, output);
  assert.equal(posted.at(-1), 'pw=a%3Db+c');
  assert.deepEqual(
    site.events.filter(({ ts }) => ts > began),
    [],
  );
});

test('--ignore leaves a key out, and --update accepts its new value and adds unrecorded events of the page load', async () => {
  const copy = await folder.write('copy.json', { ...journey, start: { ...journey.start, events: undefined } });
  const url = `${site.url}/varies/`;
  await rig.passes(copy, '--url', url, '--ignore', 'order');
  const { code, output } = await verify(copy, '--url', url, '--update');
  assert.equal(code, 0, output);
  assert.match(output, /^UPDATED .*data\.order was "1", is "2"/s);
  const { start, steps } = JSON.parse(await readFile(copy, 'utf8'));
  assert.deepEqual(steps.flatMap(({ events }) => events).find(({ kind }) => kind === 'click').data, { order: '2' });
  const sinks = [{ endpoint: '/collect' }];
  assert.deepEqual(start.events[0], { kind: 'pageview', name: 'login', scope: [], data: {}, sinks });
});

test('an element that is gone fails with 1, and --update leaves the journey alone', async () => {
  const { code, output } = await verify(file, '--url', `${site.url}/gone/`, '--timeout', '300', '--update');
  assert.equal(code, 1, output);
  assert.match(output, /Step 1, type into field "Password"\n +stopped: cannot find field "Password"/);
  assert.ok(output.includes(`(on ${site.url}/gone/login)`), output);
  assert.deepEqual(JSON.parse(await readFile(file, 'utf8')), journey);
});

test('a damaged journey gives 2 and does not stop the others, and --junit reports them all', async () => {
  const report = join(folder.path, 'reports', 'junit.xml');
  const newer = await folder.write('a&b.json', { ...journey, v: 3 });
  const { code } = await verify(newer, file, '--url', `${site.url}/varies/`, '--junit', report);
  assert.equal(code, 2);
  const page = await browser.newPage();
  const cases = await page.evaluate(
    (xml) => {
      const parsed = new DOMParser().parseFromString(xml, 'text/xml');
      return [...parsed.querySelectorAll('testcase')].map((one) => [
        one.getAttribute('name'),
        one.firstElementChild.tagName,
        one.textContent + one.firstElementChild.getAttribute('message'),
      ]);
    },
    await readFile(report, 'utf8'),
  );
  assert.deepEqual(
    cases.map(([name, outcome]) => [name, outcome]),
    [
      [newer, 'error'],
      [file, 'failure'],
    ],
  );
  assert.match(cases[0][2], /version 3, which is newer/);
  assert.match(cases[1][2], /changed click "<go>"/);
});

test('it gives 2 and the cause when it cannot run', async () => {
  const closed = await startSite();
  closed.close();
  const cases = [
    [[file], /--url is missing/],
    [[file, '--url', 'localhost:1'], /starts with http/],
    [[file, '--url', site.url, '--fast'], /--fast/],
    [[join(folder.path, 'none.json'), '--url', site.url], /none\.json: There is no such file/],
    [[file, '--url', site.url, '--browser', join(folder.path, 'chrome')], /There is no browser at/],
  ];
  const check = ({ code, output }, message) => {
    assert.equal(code, 2, output);
    assert.match(output, message);
  };
  for (const [args, message] of cases) check(await command('verify', ...args), message);
  check(await verify(file, '--url', `${site.url}/nowhere/`), /the server answered 404/);
  check(await verify(file, '--url', closed.url), /ERR_CONNECTION_REFUSED/);
  check(await verify(file, '--url', `${site.url}/v2/`, '--dismiss', 'button[['), /--dismiss needs a selector/);

  const state = await folder.write('state.json', '{"cookies": [{"name": "session", "value": s3cret}]}');
  for (const [args, message] of [
    [['--header', 's3cret'], /--header needs the form "NAME: TEXT"(?!.*s3cret)/],
    [['--header', 'X-Key: '], /--header X-Key has no value/],
    [['--endpoint', '/collect'], /--endpoint needs two addresses/],
    [['--device', 'iPhone 99'], /--device knows no "iPhone 99".*"iPhone/],
    [['--storage-state', state], /state\.json cannot be read: it is not valid JSON\.$/],
    [['--storage-state', file], /needs the lists "cookies" and "origins"/],
  ]) {
    await assert.rejects(verify(file, '--url', site.url, ...args), message);
  }
});

test('works a hover menu, bare text, a shadow root, a dialog and a route that renders late', async () => {
  site.pages['/app'] =
    html(`<style>nav a { display: none } nav:hover a { display: block }</style><track-page></track-page>
    <nav>Menu <track-click name="offers"><a href="#offers">Offers</a></track-click></nav>
    <p>Read <track-click name="terms">the terms</track-click> first, and then go on with the form below.</p>
    <x-box><template shadowrootmode="open"><track-click name="open"><button onclick="confirm('Sure?') && route()">Open</button></track-click></template></x-box>
    <script>function route() {
      history.pushState(null, '', '/app/next');
      setTimeout(() => document.querySelector('main').insertAdjacentHTML('beforeend', '<track-click name="late"><button>Late</button></track-click>'), 600);
    }</script>`);
  const page = await browser.newPage();
  page.on('dialog', (dialog) => dialog.accept());
  await page.goto(`${site.url}/app`);
  await page.evaluate(() => document.querySelector('track-replay').record());
  await page.hover('nav');
  await page.click('nav a');
  await page.hover('main p');
  const terms = await page.evaluate(() => {
    const range = new Range();
    range.selectNodeContents(document.querySelector('[name=terms]'));
    return range.getBoundingClientRect().toJSON();
  });
  await page.mouse.click(terms.x + 5, terms.y + 5);
  for (const name of ['Open', 'Late']) await page.getByRole('button', { name, exact: true }).click();
  const recorded = await page.evaluate(() => document.querySelector('track-replay').stop());
  assert.deepEqual(eventsOf(recorded), [['click offers'], ['click terms'], ['click open', 'pageview'], ['click late']]);
  const { code, output } = await verify(await folder.write('app.json', recorded), '--url', site.url);
  assert.equal(code, 0, output);
});
