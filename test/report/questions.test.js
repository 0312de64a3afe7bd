// An owner's ten questions, each asked of known visits within three clicks of the Overview.
import assert from 'node:assert/strict';
import { text } from 'node:stream/consumers';
import { after, before, test } from 'node:test';
import { WINDOWS } from '../collector/agents.js';
import { browse, buys } from '../collector/answers-suite.js';
import { abandoned, converted, shown, submitted, used, visitOf } from '../collector/form-events.js';
import { collectorFor } from '../collector/support.js';
import { launchBrowser } from '../support/browser.js';
import { newPage, readerOf, shows } from './reading.js';

const DAY = 86_400_000;
const daysAgo = (days) => Date.now() - (Date.now() % DAY) - days * DAY + 3_600_000;

let browser;
before(async () => (browser = await launchBrowser()));
after(() => browser.close());

/** So many visits with the same steps, two days ago. */
const times = (length, steps, options) =>
  Array.from({ length }, () => browse(steps, { start: daysAgo(2), ...options })).flat();

async function openReport(t, ...events) {
  const page = await newPage(t, browser);
  const { sendAs, reportUrl } = await collectorFor(t);
  await sendAs(WINDOWS, events.flat());
  await page.goto(reportUrl);
  return { page, read: readerOf(page) };
}

test('which channel, source or campaign converts best, and what did each bring?', async (t) => {
  const letter = '/?utm_source=Letter&utm_medium=email&utm_campaign=may';
  const { page, read } = await openReport(
    t,
    times(5, ['/'], { referrer: 'https://www.google.de/' }),
    times(1, ['/?gclid=1', buys({ value: 10 })], { referrer: 'https://www.google.com/' }),
    times(2, [letter, buys({ value: '12.5' })]),
    times(1, [letter, buys({ value: 'much' })]),
    times(1, [letter.toLowerCase()]),
  );
  await read.choose('Goal', 'purchase:order');
  await shows(read.table('Sources'), [
    ['Google', '6', '1', '16.7%', '€10.00'],
    ['letter', '4', '3', '75%', '€25.00'],
  ]);
  await shows(read.notes, ['1 sale is left out of the revenue,']);
  await read.press('Channels');
  await shows(read.table('Channels'), [
    ['search', '5', '0', '0%', '€0.00'],
    ['email', '4', '3', '75%', '€25.00'],
    ['paid', '1', '1', '100%', '€10.00'],
  ]);
  await read.press('Campaigns');
  await page.reload();
  await shows(async () => (await read.table('Campaigns')())[1], ['may', '4', '3', '75%', '€25.00']);
  assert.equal((await read.tiles('Overview')()).Revenue, '€35.00');
});

test('does variant B convert better than A, by more than chance?', async (t) => {
  const variant = (name, visits, sales, referrer) => [
    times(sales, ['/', { kind: 'impression', data: { variant: name } }, buys({ value: 1 })], { referrer }),
    times(visits - sales, ['/', { kind: 'impression', data: { variant: name } }], { referrer }),
  ];
  const bing = 'https://www.bing.com/';
  const { read } = await openReport(
    t,
    ...[variant('A', 50, 2), variant('B', 50, 20), variant('A', 50, 8, bing), variant('B', 50, 10, bing)].flat(),
  );
  await read.choose('Goal', 'purchase:order');
  await shows(read.table('Comparison'), [
    ['A', '100', '10', '10%', '€10.00'],
    ['B', '100', '30', '30%', '€30.00'],
  ]);
  await shows(read.notes, ['B converts better than A, by more than chance:']);
  await read.press('Bing');
  await shows(read.notes, ['The difference between B and A could be chance:']);
});

test("did last week's change to the checkout help?", async (t) => {
  const fills = (length, days, ending) =>
    Array.from({ length }, () =>
      visitOf([[shown('', 'zip'), used('/zip'), ...ending]], { start: daysAgo(days) }),
    ).flat();
  const [buy, leave] = [[submitted, converted], [abandoned('/zip')]];
  const { read } = await openReport(
    t,
    ...[fills(1, 20, buy), fills(20, 10, buy), fills(30, 10, leave), fills(40, 3, buy), fills(10, 3, leave)],
  );
  await read.tab('Forms');
  await read.choose('Range', '7d');
  await shows(async () => (await read.changes('Forms')())['Conversion rate'], '+40 points');
  await shows(async () => (await read.table('Fields')())[0]?.[4], '10 -40 points');
  const rates = async () => (await read.table('Conversion rate over time')()).map((row) => row[3]);
  await shows(rates, ['–', '–', '–', '80%', '–', '–', '–']);
});

test('where do people land, how many bounce, how long do they stay, and where do they leave?', async (t) => {
  const { page, read } = await openReport(
    t,
    times(1, ['/a/']),
    times(3, ['/a', '/b', '/order/1'], { name: 'shop' }),
    times(1, ['/b']),
  );
  await read.press('Entry');
  await shows(read.table('Entry pages'), [
    ['/a', '4', '25%', '20.0 s'],
    ['/b', '1', '100%', '0 ms'],
  ]);
  const { 'Bounce rate': bounces, 'Median visit': stay } = await read.tiles('Overview')();
  assert.deepEqual([bounces, stay], ['40%', '20.0 s']);
  await read.press('Exit');
  await shows(async () => (await read.table('Exit pages')())[0], ['/order/1', '3', '60%']);
  await read.press('By name');
  await shows(async () => (await read.table('Page names')())[0], ['shop', '3', '60%']);
  // These visits are page views alone.
  assert.deepEqual(await page.getByRole('tab').allInnerTexts(), ['Overview', 'Funnels', 'Events', 'Health']);
});

test('how far do people read and watch, which links do they use, and what do they seldom press?', async (t) => {
  const depth = (mark) => ({ kind: 'scroll', facts: { depth: mark } });
  const video = (action, percent) => ({ kind: `video_${action}`, name: 'tour', facts: { percent } });
  const link = (kind, href) => ({ kind, facts: { href } });
  const offer = (name, ...kinds) => kinds.map((kind) => ({ kind, name }));
  const { page, read } = await openReport(
    t,
    times(1, ['/guide', depth(25), depth(50), video('start'), video('progress', 25), video('progress', 50)]),
    times(1, ['/guide', depth(25), video('start'), link('download', 'https://shop.example/a.pdf')]),
    times(2, ['/guide', link('link', 'https://example.org/')]),
    times(30, ['/', ...offer('fern', 'impression', 'click'), ...offer('advert', 'impression')]),
  );
  await read.tab('Content');
  const picture = (of) => () => page.locator(`ol.${of} li strong`).allInnerTexts();
  await shows(picture('scroll'), ['100%', '50%', '25%', '0%', '0%']);
  await shows(read.table('Scroll depth'), [['/guide', '4', '50%', '25%', '0%', '0%']]);
  await shows(picture('media'), ['100%', '50%', '50%', '0%', '0%']);
  await shows(read.table('Outbound links'), [['https://example.org/', '2']]);
  await read.press('Downloads');
  await shows(read.table('Downloads'), [['https://shop.example/a.pdf', '1']]);
  await shows(read.notes, ['advert is seen often and pressed seldom:']);
});

test('how many people are here now?', async (t) => {
  const minutesAgo = (minutes) => ({ start: Date.now() - minutes * 60_000 });
  const { page } = await openReport(t, times(3, ['/', '/a'], minutesAgo(2)), times(5, ['/'], minutesAgo(10)));
  await shows(async () => (await page.locator('report-now p').innerText()).trim(), '3 people here now');
});

test('a long table can be searched, sorted, saved and printed whole', async (t) => {
  const sources = Array.from({ length: 30 }, (_, index) => times(1 + (index % 3), [`/?utm_source==s${index}`]));
  const { page, read } = await openReport(t, ...sources);
  const card = page.locator('report-table', { has: page.locator('table[aria-label=Sources]') });
  const hiddenHeight = () => card.locator('.scroller').evaluate((box) => box.scrollHeight - box.clientHeight);
  assert.ok((await hiddenHeight()) > 0);
  await page.emulateMedia({ media: 'print' });
  assert.equal(await hiddenHeight(), 0);
  await page.emulateMedia({ media: 'screen' });

  await card.getByRole('searchbox').fill('S2');
  await read.press('Source');
  await shows(async () => (await read.table('Sources')()).slice(0, 2).map(([name]) => name), ['=s2', '=s20']);
  const [download] = await Promise.all([page.waitForEvent('download'), card.getByText('Save as CSV').click()]);
  const lines = (await text(await download.createReadStream())).trim().split('\r\n');
  assert.deepEqual([lines.length, ...lines.slice(0, 2)], [12, 'Source,Visits,Share (%)', "'=s2,3,5"]);
});

test('no change is claimed against a period in which tracking began', async (t) => {
  const hourly = Array.from({ length: 45 * 24 }, (_, hour) =>
    browse(['/'], { start: Date.now() - (hour + 1) * 3_600_000 }),
  );
  const { page, read } = await openReport(t, ...hourly);
  await page.getByText('No change is shown, since tracking began').waitFor();
  assert.deepEqual(await read.changes('Overview')(), {});
});
