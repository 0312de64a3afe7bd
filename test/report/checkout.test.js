import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startDemo } from '../../demo/server.js';
import { clientOf, newFolder } from '../collector/support.js';
import { launchBrowser } from '../support/browser.js';
import { until } from '../support/wait.js';
import { newPage, readerOf, shows } from './reading.js';

const ADDRESS = { name: 'A Buyer', email: 'buyer@shop.example', street: '1 High Street', postcode: '12345' };

async function type(page, values) {
  for (const [name, text] of Object.entries(values)) await page.locator(`input[name=${name}]`).fill(text);
}

/** Five visits. `arrived(kind, count)` waits until the collector has that many of a kind. */
async function makeVisits(url, open, arrived) {
  let views = 0;
  let sections = 0;
  async function checkout(page) {
    await page.goto(`${url}/checkout.html`);
    await arrived('form_view', ++views);
    await arrived('form_fields_view', ++sections);
    return page;
  }
  async function toPayment(page) {
    await page.click('#continue');
    await arrived('form_fields_view', ++sections);
  }

  // Sees six plants and two adverts, picks a plant and an advert, and orders after forgetting the terms.
  let page = await open();
  await page.goto(url);
  await arrived('impression', 8);
  await page.getByRole('button', { name: 'Add for €18' }).click();
  await page.locator('.advert').first().click();
  await arrived('click', 2);
  await checkout(page);
  await type(page, ADDRESS);
  await toPayment(page);
  await page.locator('select[name=delivery]').press('ArrowDown');
  await type(page, { card: '1111222233334444' });
  await page.getByRole('button', { name: 'Place order' }).click();
  await page.check('input[name=terms]');
  await page.getByRole('button', { name: 'Place order' }).click();
  await arrived('purchase', 1);

  // Only looks.
  await checkout(await open());

  // Has the postcode refused twice, and leaves.
  page = await checkout(await open());
  await type(page, { ...ADDRESS, postcode: 'AB1' });
  await page.click('#continue');
  await type(page, { postcode: 'AB1 2CD' });
  await page.click('#continue');
  await page.goto('about:blank');

  // Stops after the postcode, on a phone that sends no last event.
  page = await checkout(await open());
  await type(page, { name: 'A', postcode: '1' });
  await page.locator('h1').click();
  await arrived('form_field_interaction', 14);
  await page.context().setOffline(true);

  // Leaves at the card number.
  page = await checkout(await open());
  await type(page, ADDRESS);
  await toPayment(page);
  await type(page, { card: '1111' });
  await page.goto('about:blank');
  await arrived('form_abandon', 2);
  await arrived('form_field_interaction', 19);
}

/** Rows of a value and its count, the most frequent first. */
function tally(values) {
  const counts = new Map();
  for (const value of values.toSorted()) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts]
    .sort((one, other) => other[1] - one[1])
    .map(([value, count]) => [value || '(none)', String(count)]);
}

function medianTime(events, field) {
  const times = events.filter(({ facts }) => facts.field === field && 'ms' in facts).map(({ facts }) => facts.ms);
  times.sort((one, other) => one - other);
  const ms = (times[(times.length - 1) >> 1] + times[times.length >> 1]) / 2;
  return ms < 1000 ? `${Math.round(ms)} ms` : `${(Math.round(ms / 100) / 10).toFixed(1)} s`;
}

test("known visits to the demo's checkout give every figure in the report", async (t) => {
  const demo = await startDemo({ port: 0, dataDir: newFolder() });
  const browser = await launchBrowser();
  t.after(() => Promise.all([browser.close(), demo.close()]));
  const { stored } = clientOf(demo.url, demo.token);
  const arrived = (kind, count) => until(async () => (await stored({ kind })).length >= count, `${count} of ${kind}`);
  await makeVisits(demo.url, () => browser.newPage({ viewport: { width: 1400, height: 1500 } }), arrived);

  await t.test('the report', async (t) => {
    const events = await stored();
    const page = await newPage(t, browser);
    const read = readerOf(page);
    await page.goto(`${demo.url}/demo/report`);

    await shows(read.tiles('Overview'), {
      Events: String(events.length),
      'Page views': '7',
      Impressions: '8',
      Clicks: '2',
    });
    const day = new Intl.DateTimeFormat('en-US', { day: 'numeric', month: 'short', timeZone: 'UTC' });
    const busyDays = async () => (await read.table('Events over time')()).filter(([, count]) => count !== '0').sort();
    await shows(busyDays, tally(events.map(({ time }) => day.format(time))).sort());

    await shows(read.tiles('Forms'), {
      Viewed: '5',
      Started: '4',
      'Left unfinished': '3',
      Converted: '1',
      'Conversion rate': '20%',
    });
    await shows(read.funnel, [
      ['Viewed', '5', '100%'],
      ['Address', '5', '100%', '3 fewer at the next step'],
      ['Payment', '2', '40%', '1 fewer at the next step'],
      ['Submitted', '1', '20%'],
      ['Converted', '1', '20%'],
    ]);
    // How long the typing took is the one thing that the test does not decide.
    const time = (field) => medianTime(events, field);
    await shows(read.table('Fields'), [
      ['Address'],
      ['Name', '5', '4', '0', time('Name'), '0'],
      ['Email', '5', '3', '0', time('Email'), '0'],
      ['Street', '5', '3', '0', time('Street'), '0'],
      ['Postcode Worst wrong format ×2', '5', '4', '1', time('Postcode'), '2'],
      ['Payment'],
      ['Delivery', '2', '1', '0', time('Delivery'), '0'],
      ['Card number', '2', '2', '0', time('Card number'), '1'],
      ['Terms left empty ×1', '2', '1', '1', time('Terms'), '0'],
    ]);
    assert.equal(
      await page.locator('.finding').innerText(),
      'Postcode loses the most people: 2 of the 3 who left (66.7%) stopped there.',
    );

    await shows(read.table('Click-through'), [
      ['advert', '2', '1', '50%'],
      ['Boston fern', '1', '1', '100%'],
      ...['Aloe vera', 'Column cactus', 'Money plant', 'Rubber plant', 'Snake plant'].map((name) => [
        name,
        '1',
        '0',
        '0%',
      ]),
    ]);
    const breakdowns = {
      kind: tally(events.map(({ kind }) => kind)),
      name: tally(events.map(({ name }) => name)),
      scope: tally(events.map(({ scope }) => scope.join(' › '))),
      page: tally(events.map(({ url }) => new URL(url).pathname)),
      'data.advertiser': [
        ['clay-works', '2'],
        ['rain-can', '1'],
      ],
    };
    for (const [by, rows] of Object.entries(breakdowns)) {
      await page.getByRole('combobox', { name: 'By' }).selectOption(by);
      await shows(read.table('Breakdown'), rows);
    }
    const kinds = async () => (await read.live()).map(([, kind]) => kind);
    await shows(
      kinds,
      events
        .slice(-20)
        .reverse()
        .map(({ kind }) => kind),
    );
  });
});
