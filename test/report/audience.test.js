import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { GOOGLEBOT, IPHONE, WINDOWS } from '../collector/agents.js';
import { abandoned, posted, shown, used, visitOf } from '../collector/form-events.js';
import { viewsOf } from '../collector/health-suite.js';
import { collectorFor } from '../collector/support.js';
import { launchBrowser } from '../support/browser.js';
import { newPage, readerOf, shows } from './reading.js';

const MARCH = Date.UTC(2024, 2, 1);
const DAY = 86_400_000;

let browser;
before(async () => (browser = await launchBrowser()));
after(() => browser.close());

/** Visits of two pages and six or seven events. Each sees an advert and starts a form, and then buys or leaves. */
function visits(length, { buys, query = '', site = 'shop.example', day = 9 }) {
  const pages = [[['impression']], [shown('', 'zip'), used('/zip'), ...(buys ? posted : [abandoned('/zip')])]];
  return Array.from({ length }, () => visitOf(pages, { start: MARCH + day * DAY }))
    .flat()
    .map((one) => ({
      ...one,
      name: one.kind === 'impression' ? 'sale' : one.name,
      url: one.url.replace('shop.example', site).replace(/0$/, `0${query}`),
    }));
}

async function openReport(t, query, batches) {
  const page = await newPage(t, browser);
  const { sendAs, reportUrl } = await collectorFor(t);
  for (const batch of batches) await sendAs(...batch);
  await page.goto(reportUrl.replace('#', `?${query}#`));
  return { page, read: readerOf(page) };
}

test('known visits fill the tables, and a row, a chip, the site and the bots switch change every figure', async (t) => {
  const query = '?utm_source=mail&utm_campaign=spring';
  const { page, read } = await openReport(t, 'from=2024-03-08&to=2024-03-14', [
    [IPHONE, [...visits(24, { query }), ...visits(16, { buys: true, query })]],
    [WINDOWS, [...visits(4, {}), ...visits(26, { buys: true }), ...visits(10, { buys: true, site: 'b.example' })]],
    [WINDOWS, [...visits(25, { day: 2 }), ...visits(25, { buys: true, day: 2 })]],
    [WINDOWS, visits(1, { day: -3 })],
    [GOOGLEBOT, visits(2, {})],
  ]);
  const figure = (region, name) => async () => (await read.tiles(region)())[name];

  await shows(read.tiles('Overview'), {
    Visits: '80',
    'Page views': '160',
    'Bounce rate': '0%',
    'Median visit': '6.0 s',
    Impressions: '80',
    Events: '532',
  });
  await shows(read.changes('Overview'), {
    Visits: '+60%',
    'Page views': '+60%',
    'Bounce rate': '0 points',
    'Median visit': '+20%',
    Impressions: '+60%',
    Events: '+63.7%',
  });
  await shows(read.table('Sources'), [
    ['(direct)', '40', '-20%', '50%'],
    ['mail', '40', 'new', '50%'],
  ]);
  const totals = (name) => async () => (await read.table(name)()).map(([value, total]) => `${value} ${total}`);
  await read.press('Campaigns');
  await shows(totals('Campaigns'), ['(none) 40', 'spring 40']);
  await shows(totals('Devices'), ['desktop 40', 'mobile 40']);
  await read.press('Browsers');
  await shows(totals('Browsers'), ['Chrome 40', 'Safari 40']);
  await shows(
    read.table('Pages'),
    ['/0', '/1'].map((path) => [path, '80', '+60%', '100%']),
  );

  await page.goBack();
  await page.goBack();
  await page.getByText('12 events came from bots and are left out.').waitFor();
  await page.getByRole('switch', { name: 'Count bots' }).check();
  await shows(figure('Overview', 'Visits'), '82');
  await page.goBack();

  await page.getByRole('tab', { name: 'Overview' }).press('ArrowRight');
  await page.keyboard.press('ArrowRight');
  await shows(read.changes('Forms'), {
    ...{
      Viewed: '+60%',
      Started: '+60%',
      'Left unfinished': '+12%',
      Converted: '+108%',
      'Conversion rate': '+15 points',
    },
  });
  assert.match(
    await page.locator('.finding').innerText(),
    /worse on mobile, where 60% of those who get to it leave there \(24 of 40\), against 10% elsewhere/,
  );

  await read.tab('Overview');
  await page.getByRole('row', { name: '(direct)' }).getByRole('cell').first().click();
  await shows(read.table('Devices'), [['desktop', '40', '-20%', '100%']]);
  await page.getByRole('combobox', { name: 'Site' }).selectOption('shop.example');
  await read.tab('Forms');
  await page.reload();
  await shows(figure('Forms', 'Converted'), '26');
  assert.equal(
    new URL(page.url()).search,
    '?from=2024-03-08&to=2024-03-14&zone=UTC&sourceName=%28none%29&site=shop.example&tab=forms',
  );
  await page.getByRole('button', { name: 'Remove the filter Source: (direct)' }).click();
  await shows(figure('Forms', 'Converted'), '42');

  await read.tab('Funnels');
  const choose = (step, list, label) =>
    page
      .getByRole('group', { name: `Step ${step}` })
      .getByRole('combobox', { name: list })
      .selectOption({ label });
  await choose(1, 'Name', 'sale');
  await page.getByRole('button', { name: 'Add a step' }).click();
  await choose(3, 'Kind', 'form_abandon');
  await page.reload();
  const reached = async () => (await read.funnel()).map(([step, total]) => `${step} ${total}`);
  await shows(reached, ['impression:sale 70', 'form_conversion 42', 'form_abandon 0']);
  await page.getByRole('button', { name: 'Remove step 2' }).click();
  await shows(reached, ['impression:sale 70', 'form_abandon 28']);
});

test('the Health tab counts its findings, and gives each its day', async (t) => {
  const events = viewsOf('/', 20, (day) => [
    day < 8 && { name: 'buy' },
    { kind: 'impression', name: 'fern', data: { price: day < 6 ? 9 : '9', sku: day < 10 ? 'a' : undefined } },
  ]);
  const { page, read } = await openReport(t, 'to=2024-03-12', [[WINDOWS, events]]);
  await read.tab('Health 3');
  await shows(
    () => page.locator('report-health li p').allInnerTexts(),
    [
      'click buy has been silent since Mar 8, 2024.',
      'data.sku has been missing since Mar 10, 2024.',
      'data.price was a number, and has been text since Mar 6, 2024.',
    ],
  );
});
