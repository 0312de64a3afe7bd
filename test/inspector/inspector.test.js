import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { flush, FULL, setOnSink, useBrowser } from '../support/visit.js';
import { until } from '../support/wait.js';

const visit = useBrowser();
const TOOLS = '<script src="/dist/track-elements.tools.js"></script>';
const frame = (body, attributes = 'open') =>
  `<html lang="en"><title>Shop</title>${FULL}${TOOLS}<main><h1>Shop</h1>${body}</main><track-inspector ${attributes}></track-inspector>`;
const SHOP = `<track-sink endpoint="/collect" batch-wait="600s" data-site="shop" data-sku="none"></track-sink>
  <track-click selector=".advert" name="advert" pick="advertiser"></track-click>
  <track-scope name="promo" data-campaign="a|b"><track-click name="<b>buy</b>" data-sku="007"><button id="buy">Buy</button></track-click>
  <button class="advert" data-advertiser="x">X</button><button class="advert" data-advertiser="y">Y</button></track-scope>`;
const panelText = (page) => page.getByRole('tabpanel').innerText();
const shows = (page, pattern) => until(async () => pattern.test(await panelText(page)), String(pattern));

test('it outlines what is tracked, and says where each value comes from', async (t) => {
  const { page } = await visit(t, frame(SHOP));
  await page.getByText('promo › <b>buy</b>').click();
  await shows(
    page,
    /site\s+"shop"\s+from <track-sink>\s+sku\s+"007"\s+from <track-click name="<b>buy<\/b>">\s+campaign\s+"a\|b"\s+from <track-scope name="promo">/,
  );
  const [outline, button] = [
    await page.locator('.outline.chosen').boundingBox(),
    await page.locator('#buy').boundingBox(),
  ];
  for (const side of ['x', 'y', 'width', 'height']) assert.ok(Math.abs(outline[side] - button[side]) < 3, side);
  await page.$eval('main', (main) => main.insertAdjacentHTML('beforeend', '<p data-track-visible="later">Later</p>'));
  await shows(page, /impression later/);
});

test('it follows each event to its fate', async (t) => {
  const { page } = await visit(t, frame(SHOP));
  await page.getByRole('tab', { name: 'Events' }).click();
  await setOnSink(page, { consent: 'pending' });
  await page.click('#buy');
  await shows(page, /held for consent/);
  await setOnSink(page, { consent: 'granted' });
  await shows(page, /sent \/collect/);
  await page.click('#buy');
  await shows(page, /waiting/);
  await setOnSink(page, { consent: 'denied' });
  await shows(page, /dropped: consent is denied[^]*sent/);
});

test('it finds each kind of fault, and none in sound markup', async (t) => {
  const faulty = `<track-sink endpoint="/collect"><track-click><button>A</button></track-click><track-click selector=".gone" name="g"></track-click>
    <table><track-visible name="row"><tr><td>B</td></tr></track-visible></table><p data-track-click="j" data-track-data="{a: 1}">C</p>
    <track-click name="p" data-who="a@example.org" data-image="logo@2x.png"><button>D</button></track-click><track-clik></track-clik></track-sink>
    <track-click name="far"><button>E</button></track-click>`;
  const rules = (page) =>
    page.$eval('track-inspector', (inspector) =>
      inspector
        .problems()
        .map(({ rule }) => rule)
        .sort(),
    );
  const { page, open } = await visit(t, frame(faulty), { pages: { '/sound': frame(SHOP) } });
  assert.deepEqual(await rules(page), [
    'bad-json',
    'empty-wrapper',
    'no-match',
    'no-name',
    'no-sink',
    'not-defined',
    'personal-data',
  ]);
  await page.getByRole('tab', { name: 'Problems (7)' }).click();
  await shows(page, /"who" looks like personal data/);
  assert.deepEqual(await rules(await open('/sound')), []);
});

test("it shows a form's fields, and warns of useless names and of a post with no visit", async (t) => {
  const form = (sink, fields) =>
    frame(`<track-sink ${sink}></track-sink><track-form name="order"><form method="post"><fieldset><legend>Address</legend>
      <label>City <input id="_r_4_"></label><input name="address_2"><input name="email" type="email">${fields}</fieldset></form></track-form>`);
  const { page, open } = await visit(t, form('', '<input><input name="wpforms[fields][3]">'), {
    pages: { '/sound': form('visit', '') },
  });
  await page.locator('track-inspector summary').click();
  await shows(page, /Fields in Address:\s+City\s+text\s+address_2\s+text\s+email\s+email/);
  await page.getByRole('tab', { name: 'Problems (3)' }).click();
  await shows(page, /<input>, has no name.*"wpforms\[fields]\[3]" will be hard to know.*no sink has "visit"/s);
  await (await open('/sound')).getByRole('tab', { name: 'Problems (0)' }).waitFor();
});

test('it exports the plan as JSON and as Markdown', async (t) => {
  const { page } = await visit(t, frame(SHOP));
  const exported = async (name) => {
    const [download] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name }).click()]);
    return readFile(await download.path(), 'utf8');
  };
  const { v, trackers } = JSON.parse(await exported('Export JSON'));
  assert.deepEqual(
    [v, ...trackers.map(({ name, form, count }) => [name, form, count])],
    [1, ['<b>buy</b>', 'wrapper', 1], ['advert', 'selector', 2]],
  );
  assert.match(
    await exported('Export Markdown'),
    /^\| click \| \\<b\\>buy\\<\/b\\> \| promo \| .*"a\\\|b".* \| 1 \|$/m,
  );
});

test('it works by keyboard, passes axe in both schemes, and raises no events', async (t) => {
  const greedy =
    '<track-click selector="*" name="any"></track-click><track-event selector="body" on="click keydown input" name="any"></track-event>';
  const { page, site } = await visit(t, frame(SHOP + greedy, ''));
  await page.addScriptTag({ path: 'node_modules/axe-core/axe.min.js' });
  const focused = () => page.$eval('track-inspector', ({ shadowRoot }) => shadowRoot.activeElement?.textContent.trim());
  await page.getByRole('button', { name: 'Inspect tracking' }).press('Enter');
  for (const [tab, colorScheme] of [
    ['Tracked', 'light'],
    ['Events', 'dark'],
    ['Fill', 'dark'],
    ['Problems', 'light'],
    ['Tracked', 'dark'],
  ]) {
    await page.emulateMedia({ colorScheme });
    assert.match(await focused(), new RegExp(`^${tab}`));
    assert.deepEqual(
      await page.evaluate(async () => (await window.axe.run('track-inspector')).violations.map(({ id }) => id)),
      [],
    );
    await page.keyboard.press('ArrowRight');
  }
  await page.keyboard.press('Escape');
  assert.equal(await focused(), 'Inspect tracking');
  await flush(page);
  assert.deepEqual(site.events, []);
});
