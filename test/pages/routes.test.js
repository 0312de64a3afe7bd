// Routers that change the address, the title and the content in every order. Real ones are in test/field/frameworks.
import assert from 'node:assert/strict';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { newFolder } from '../collector/support.js';
import { flush, FULL, useBrowser } from '../support/visit.js';
import { until } from '../support/wait.js';

const visit = useBrowser();
const START = `<title>Home</title>${FULL}<track-sink endpoint="/collect" batch-wait="0"></track-sink>`;
const pageOf = (name) =>
  `<track-page name="${name}"></track-page><track-event kind="shown" name="${name}"></track-event><p data-track-visible="${name}">${name}</p>`;

const linesOf = ({ events }) =>
  events
    .toSorted((one, other) => one.ts - other.ts)
    .map(({ url, kind, name, facts }) => [new URL(url).pathname, kind, name, facts.title].filter(Boolean).join(' '));
const viewOf = (path, name, title) => [
  `${path} pageview ${name} ${title}`,
  `${path} shown ${name}`,
  `${path} impression ${name}`,
];

/** A page whose clock moves only when the test says so. */
async function start(t, html) {
  const { context, open, site } = await visit(t, START + html, { path: null });
  await context.clock.install();
  const page = await open('/');
  await until(() => site.ofKind('pageview').length);
  await context.clock.pauseAt(Date.now() + 5000);
  /** Lets time pass in steps, between which the browser draws and observes. */
  async function pass(ms) {
    for (let left = ms; left > 0; left -= 100) {
      await context.clock.runFor(Math.min(left, 100));
      await page.screenshot({ clip: { x: 0, y: 0, width: 1, height: 1 } });
    }
  }
  const lines = () => flush(page).then(() => linesOf(site));
  await until(() => pass(100).then(() => site.ofKind('impression').length || !html.includes('visible')));
  return { page, site, pass, lines };
}

const STEPS = {
  address: () => history.pushState(null, '', '/cart'),
  title: () => (document.title = 'Cart'),
  content: (html) => (document.querySelector('main').innerHTML = html),
};

for (const order of ['address title content', 'address content title']) {
  test(`a route that changes its ${order.replaceAll(' ', ', ')}, 800 ms apart, is described by its own page`, async (t) => {
    const { page, pass, lines } = await start(t, `<main>${pageOf('home')}</main>`);
    for (const step of order.split(' ')) {
      await page.evaluate(STEPS[step], pageOf('cart'));
      await pass(800);
    }
    assert.deepEqual(await lines(), [...viewOf('/', 'home', 'Home'), ...viewOf('/cart', 'cart', 'Cart')]);
  });
}

test('content that comes just before its address belongs to the new view', async (t) => {
  const { page, pass, lines } = await start(t, `<main>${pageOf('home')}</main>`);
  await page.evaluate(async (html) => {
    document.querySelector('main').innerHTML = html;
    document.title = 'Cart';
    for (let hops = 0; hops < 20; hops++) await null;
    history.pushState(null, '', '/cart');
  }, pageOf('cart'));
  await pass(300);
  assert.deepEqual(await lines(), [...viewOf('/', 'home', 'Home'), ...viewOf('/cart', 'cart', 'Cart')]);
});

test('with one title, each view is counted in order: at the next route, an act, the limit and leaving', async (t) => {
  const { page, site, pass, lines } = await start(t, '<track-page></track-page>');
  const go = (path) => page.evaluate((to) => history.pushState(null, '', to), path).then(() => pass(100));
  const count = async () => (await lines()).length;
  await go('/a');
  assert.equal(await count(), 1);
  await go('/b');
  assert.equal(await count(), 2);
  await page.mouse.click(5, 5);
  assert.equal(await count(), 3);
  await go('/c');
  await pass(3100);
  assert.equal(await count(), 4);
  await go('/d');
  await page.goto(`${site.url}/blank`);
  await site.received(5);
  assert.deepEqual(
    linesOf(site),
    ['/', '/a', '/b', '/c', '/d'].map((path) => `${path} pageview Home`),
  );
});

test('a name that comes after an act has released the view starts no second one', async (t) => {
  const { page, pass, lines } = await start(t, '<main><track-page name="home"></track-page></main>');
  await page.evaluate(STEPS.address);
  await page.mouse.click(5, 5);
  await page.evaluate(STEPS.content, '<track-page name="cart"></track-page>');
  await pass(200);
  assert.deepEqual(await lines(), ['/ pageview home Home', '/cart pageview home Home']);
});

for (const [how, attribute] of Object.entries({ hidden: ['hidden', ''], style: ['style', 'display:none'] })) {
  test(`a route that is kept for Back by its ${how} counts again when it is shown, and its selector rests`, async (t) => {
    const selector = '<track-click selector="button" name="of home"></track-click>';
    const html = `<div id="home">${pageOf('home')}${selector}</div><main></main><button>Press</button>`;
    const { page, pass, lines } = await start(t, html);
    await page.evaluate(
      ([html, attribute]) => {
        document.querySelector('#home').setAttribute(...attribute);
        document.querySelector('main').innerHTML = html;
        document.title = 'Cart';
        history.pushState(null, '', '/cart');
      },
      [pageOf('cart'), attribute],
    );
    await pass(300);
    await page.mouse.click(
      ...(await page.$eval('button', ({ offsetLeft, offsetTop }) => [offsetLeft + 5, offsetTop + 5])),
    );
    await page.goBack();
    await page.evaluate(([name]) => {
      document.querySelector('main').innerHTML = '';
      document.querySelector('#home').removeAttribute(name);
      document.title = 'Home';
    }, attribute);
    await pass(300);
    const home = viewOf('/', 'home', 'Home');
    assert.deepEqual(await lines(), [...home, ...viewOf('/cart', 'cart', 'Cart'), ...home]);
  });
}

test("a tag in its author's hidden box counts at once, and only once", async (t) => {
  const boxes = ['hidden id="menu"', 'style="display:none !important"'];
  const tags = boxes.map((attributes) => `<div ${attributes}><track-event kind="inside"></track-event></div>`);
  const { page, site, pass } = await start(t, `<track-page></track-page>${tags.join('')}`);
  for (const isHidden of [false, true, false]) {
    await page.$eval(
      '#menu',
      (menu, hidden) => (history.pushState(null, '', `/${history.length}`), (menu.hidden = hidden)),
      isHidden,
    );
    await pass(100);
  }
  await flush(page);
  assert.equal(site.ofKind('inside').length, 2);
});

test('a served tag that is redrawn counts once, and one that an act brings again counts again', async (t) => {
  const tag = '<track-event kind="searched" data-q="fern"></track-event>';
  const { page, site, pass } = await start(t, `<track-page></track-page><main>${tag}</main>`);
  const redraw = () => page.evaluate(STEPS.content, tag).then(() => pass(100).then(() => flush(page)));
  await redraw();
  assert.equal(site.ofKind('searched').length, 1);
  await page.reload();
  await page.mouse.click(5, 5);
  await redraw();
  assert.equal(site.ofKind('searched').length, 3);
});

test('a saved page does not send its folder', async (t) => {
  const { context, site } = await visit(t, '', { path: null });
  const file = join(newFolder(), 'saved page.html');
  const tags = `<track-sink endpoint="${site.url}/collect" batch-wait="0"></track-sink><track-page></track-page>`;
  await writeFile(
    file,
    `${FULL.replace('/', `${site.url}/`)}${tags}<a href="other.html" data-track-click="a" onclick="return false">A</a>`,
  );
  const page = await context.newPage();
  await page.goto(pathToFileURL(file).href);
  await page.click('a');
  await site.received(2);
  assert.deepEqual(
    [site.events[0].url, site.events[1].facts.href],
    ['file:///saved%20page.html', 'file:///other.html'],
  );
});

test('a player in a frame gets a warning and a problem', async (t) => {
  const tools = '<script src="/dist/track-elements.tools.js"></script>';
  const { page, warnings } = await visit(t, `${START}${tools}<track-media name="film"><iframe></iframe></track-media>`);
  await until(() => warnings.some((text) => text.includes('<track-media name="film">: It holds a frame')));
  const rules = await page.evaluate(() =>
    document
      .createElement('track-inspector')
      .problems()
      .map(({ rule }) => rule),
  );
  assert.deepEqual(rules, ['framed-player']);
});
