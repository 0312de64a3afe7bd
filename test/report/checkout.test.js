import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startDemo } from '../../demo/server.js';
import { clientOf, newFolder } from '../collector/support.js';
import { launchBrowser } from '../support/browser.js';
import { allowTracking } from '../support/demo.js';
import { until } from '../support/wait.js';
import { newPage, readerOf, shows } from './reading.js';

const ADDRESS = { name: 'A Buyer', email: 'buyer@shop.example', street: '1 High Street', postcode: '12345' };

async function type(page, values) {
  for (const [name, text] of Object.entries(values)) await page.locator(`input[name=${name}]`).fill(text);
}

const send = (page) => Promise.all([page.waitForEvent('load'), page.locator('form button').click()]);

/** Five visits. `arrived(kind, count)` waits until the collector has that many of a kind. */
async function makeVisits(url, open, arrived) {
  let views = 0;
  let sections = 0;
  let errors = 0;
  async function checkout(page, hasChosen = false) {
    await page.goto(`${url}/checkout.html`);
    if (!hasChosen) await allowTracking(page);
    await arrived('form_view', ++views);
    await arrived('form_fields_view', ++sections);
    return page;
  }
  async function sendStep(page) {
    await send(page);
    await arrived('form_view', ++views);
    await arrived('form_fields_view', ++sections);
  }
  async function refused(page) {
    await sendStep(page);
    await arrived('form_field_error', ++errors);
  }

  // Sees six plants and two adverts, picks a plant and an advert, and orders after forgetting the terms.
  let page = await open();
  await page.goto(url);
  await allowTracking(page);
  await arrived('impression', 8);
  await page.getByRole('button', { name: 'Add for €18' }).click();
  await page.locator('.advert').first().click();
  await arrived('click', 2);
  await checkout(page, true);
  await type(page, ADDRESS);
  await sendStep(page);
  await page.locator('select[name=delivery]').press('ArrowDown');
  await type(page, { card: '1111222233334444' });
  await refused(page);
  await page.check('input[name=terms]');
  await send(page);
  await arrived('purchase', 1);

  // Only looks.
  await checkout(await open());

  // Has the postcode refused twice, and leaves.
  page = await checkout(await open());
  await type(page, { ...ADDRESS, postcode: 'AB1' });
  await refused(page);
  await type(page, { postcode: 'AB1 2CD' });
  await refused(page);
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
  await sendStep(page);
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

function duration(ms) {
  return ms < 1000 ? `${Math.round(ms)} ms` : `${(Math.round(ms / 100) / 10).toFixed(1)} s`;
}

function median(events, field, fact) {
  const times = events.filter(({ facts }) => facts.field === field && fact in facts).map(({ facts }) => facts[fact]);
  times.sort((one, other) => one - other);
  return duration((times[(times.length - 1) >> 1] + times[times.length >> 1]) / 2);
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

    // The one visit that only looks is a bounce, unless a busy machine kept it on the page for 10 s.
    const acting = new Set(events.filter(({ interactive }) => interactive).map(({ visit }) => visit));
    const lookedFor = events.reduce(
      (sum, { kind, visit, facts }) => sum + (kind === 'engagement' && !acting.has(visit) ? facts.ms : 0),
      0,
    );
    const anyTimes = { 'Median visit': undefined, 'Time engaged': undefined };
    await shows(async () => ({ ...(await read.tiles('Overview')()), ...anyTimes }), {
      ...anyTimes,
      'Bounce rate': lookedFor < 10_000 ? '20%' : '0%',
      Events: String(events.length),
      Visits: '5',
      'Page views': '12',
      Impressions: '8',
      Clicks: '2',
    });
    await page.locator('dt').getByRole('button', { name: 'Events' }).click();
    const day = new Intl.DateTimeFormat('en-US', { day: 'numeric', month: 'short', timeZone: 'UTC' });
    const busyDays = async () => (await read.table('Events over time')()).filter(([, count]) => count !== '0').sort();
    await shows(busyDays, tally(events.map(({ time }) => day.format(time))).sort());

    await shows(read.table('Devices'), [['desktop', '5', '100%']]);
    await shows(read.table('Sources'), [['(direct)', '5', '100%']]);

    await read.choose('Goal', 'purchase:order');
    await shows(read.table('Comparison'), [['A', '1', '1', '100%', '€18.00']]);

    await read.tab('Funnels');
    await shows(
      async () => (await read.funnel()).map(([step, visits]) => `${step} ${visits}`),
      ['impression 1', 'click 1', 'purchase 1'],
    );

    await read.tab('Forms');
    const formTiles = async () => {
      const { 'Median time to convert': time, ...counts } = await read.tiles('Forms')();
      return { ...counts, isTimed: /^[\d.]+ s$/.test(time) };
    };
    await shows(formTiles, {
      Viewed: '5',
      Started: '4',
      'Left unfinished': '3',
      Converted: '1',
      'Conversion rate': '20%',
      'Mean tries at sending': '2.0',
      isTimed: true,
    });
    await shows(read.funnel, [
      ['Viewed', '5', '100%'],
      ['Address', '5', '100%', '3 fewer at the next step'],
      ['Payment', '2', '40%', '1 fewer at the next step'],
      ['Submitted', '1', '20%'],
      ['Converted', '1', '20%'],
    ]);
    // How long the typing took is the one thing that the test does not decide.
    const times = (field) => ['hesitation', 'ms'].map((fact) => median(events, field, fact));
    await shows(read.table('Fields'), [
      ['Address'],
      ['Name', '5', '4', '0', '0', '0%', ...times('Name')],
      ['Email', '5', '3', '0', '0', '0%', ...times('Email')],
      ['Street', '5', '3', '0', '0', '0%', ...times('Street')],
      ['Postcode Worst wrong format ×2', '5', '4', '1', '2', '25%', ...times('Postcode')],
      ['Payment'],
      ['Delivery', '2', '1', '0', '0', '0%', ...times('Delivery')],
      ['Card number', '2', '2', '0', '1', '0%', ...times('Card number')],
      ['Terms left empty ×1', '2', '1', '1', '0', '0%', ...times('Terms')],
    ]);
    assert.equal(
      await page.locator('.finding').innerText(),
      'Postcode loses the most people: 2 of the 3 who left (66.7%) stopped there.',
    );

    await read.tab('Content');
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
    await read.tab('Events');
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
