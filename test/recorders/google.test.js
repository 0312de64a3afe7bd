import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FULL, useBrowser } from '../support/visit.js';

const visit = useBrowser();
const SNIPPET = `window.dataLayer ??= []; window.gtag = function () { dataLayer.push(arguments); }; gtag('config', 'G-1');`;
const page = (recorder, html = '') =>
  `<script>${SNIPPET}</script>${FULL}<track-sink recorder="${recorder}" data-currency="EUR"></track-sink>${html}`;
const commands = (tab) => tab.evaluate(() => window.dataLayer.map((command) => [...command]));
const parametersOf = async (tab) => (await commands(tab)).at(-1)[2];

test("ga4: no key of the data sets one of gtag's own fields, and letters of any alphabet stay", async (t) => {
  const { page: tab } = await visit(t, page('ga4'));
  const own = [
    'campaign',
    'source',
    'medium',
    'campaign_id',
    'language',
    'traffic_type',
    'page_title',
    'non_interaction',
    'items',
  ];
  const data = {
    ...Object.fromEntries(own.map((key) => [key, 'x'])),
    größe: 'x',
    色: 'x',
    gtag: { content_group: 'meant' },
  };
  await tab.evaluate((given) => TrackElements.track('größe ändern', { data: given }), data);
  const [, name, parameters] = (await commands(tab)).at(-1);
  assert.equal(name, 'größe_ändern');
  assert.deepEqual(
    Object.keys(parameters).filter((key) => parameters[key] === 'x'),
    [...own.map((key) => `track_${key}`), 'größe', '色'],
  );
  assert.equal(parameters.content_group, 'meant');
});

test('ga4: events wait for config, and go with the redacted referrer and title of their own page', async (t) => {
  const html = `<title>For zq@mail.example</title><script>dataLayer = [['consent', 'default', {}]]</script>${FULL}<track-sink recorder="ga4"></track-sink>`;
  const { open, site } = await visit(t, html, { path: null });
  const tab = await open('/', { referer: `${site.url}/reset?token=HUSH` });
  await tab.evaluate(() => {
    TrackElements.track('early');
    document.title = 'Later';
  });
  await tab.evaluate(SNIPPET);
  await tab.waitForFunction(() => window.dataLayer.length === 3);
  assert.deepEqual(
    (await commands(tab)).map(([command]) => command),
    ['consent', 'config', 'event'],
  );
  const { page_referrer: referrer, page_title: title } = await parametersOf(tab);
  assert.deepEqual([referrer, title], [`${site.url}/reset?token=redacted`, 'For redacted']);
});

const PRODUCT = `<track-scope name="product" data-item-id="007" data-item_name="Aloe" data-item-category-2="Pots" data-price="9.95">
  <track-click kind="add_to_cart" name="add" data-quantity="3"><button>Add</button></track-click>
  <track-click name="share"><a>Share</a></track-click></track-scope>`;
const ADDED = {
  currency: 'EUR',
  value: 29.85,
  items: [{ item_id: '007', item_name: 'Aloe', item_category2: 'Pots', price: 9.95, quantity: 3 }],
};

test("ga4: a shop's event has its items, from markup alone or from a list", async (t) => {
  const { page: tab } = await visit(t, page('ga4', PRODUCT));
  await tab.click('button');
  const { currency, value, items } = await parametersOf(tab);
  assert.deepEqual({ currency, value, items }, ADDED);
  await tab.click('a');
  assert.equal((await parametersOf(tab)).items, undefined);

  const bought = Array.from({ length: 30 }, (_, n) => ({ item_id: `sku-${n}`, price: '2', own: n }));
  await tab.evaluate(
    (list) => TrackElements.track('purchase', { data: { transactionId: 'A1', value: '55', items: list } }),
    bought,
  );
  const order = await parametersOf(tab);
  assert.deepEqual(
    [order.transaction_id, order.value, order.items],
    ['A1', 55, bought.map((item) => ({ ...item, price: 2 }))],
  );
});

test('gtm: the same as `ecommerce`, which is cleared before the site pushes its own', async (t) => {
  const { page: tab } = await visit(t, page('gtm', PRODUCT));
  await tab.click('button');
  const [added, after] = await tab.evaluate(() => window.dataLayer.slice(1));
  assert.deepEqual([added.event, added.ecommerce, after], ['add_to_cart', ADDED, { ecommerce: null }]);
});

/**
 * What gtag.js does with the data layer. An event with no `send_to` goes to the streams of the page's own `config`,
 * and so to none that Tag Manager has set up.
 */
function loadTag({ byTagManager, sendsPageView, countsRoutes }) {
  const autoEventsSettings = countsRoutes ? { ehl: { init: true } } : {};
  window.google_tag_manager = { 'GTM-1': {}, 'G-1': {}, autoEventsSettings };
  window.hits = [];
  function push([command, name, parameters, callback]) {
    if (command === 'get') setTimeout(callback, 0, sendsPageView ? undefined : false);
    if (command === 'event' && (parameters.send_to?.includes('G-1') ?? !byTagManager)) window.hits.push(name);
  }
  window.dataLayer.filter((message) => !message.event).forEach(push);
  window.dataLayer.push = push;
}

for (const [tag, expected] of [
  [{ byTagManager: true, sendsPageView: true }, 'pageview pageview'],
  [{ byTagManager: true }, 'page_view page_view'],
  [{ sendsPageView: true }, 'pageview pageview'],
  [{}, 'page_view page_view'],
  [{ countsRoutes: true }, 'page_view pageview'],
]) {
  test(`ga4: events arrive once, with a page_view where the tag sends none: ${JSON.stringify(tag)}`, async (t) => {
    const start = tag.byTagManager
      ? `[{ event: 'gtm.js' }, ['config', 'AW-1']]`
      : `[['config', 'G-1', { send_page_view: ${!!tag.sendsPageView} }]]`;
    const html = `<script>dataLayer = ${start}</script>${FULL}<track-sink recorder="ga4"></track-sink><track-page></track-page>`;
    const { page: tab } = await visit(t, html);
    await tab.evaluate(loadTag, tag);
    await tab.evaluate(() => history.pushState(null, '', '/next'));
    await tab.waitForFunction(() => window.hits.length === 2);
    await tab.evaluate(() => TrackElements.track('purchase'));
    assert.equal(await tab.evaluate(`hits.join(' ')`), `${expected} purchase`);
  });
}
