// A Monday's work on two clients' sites. Each answer is within three clicks, and is compared with a count of the export.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { ANDROID, IPHONE, WINDOWS } from '../collector/agents.js';
import { browse, buys } from '../collector/answers-suite.js';
import { dice } from '../collector/random-events.js';
import { collectorFor, event, newFile } from '../collector/support.js';
import { launchBrowser } from '../support/browser.js';
import { until } from '../support/wait.js';
import { assertAccessible, newPage, readerOf, shows } from './reading.js';

const DAY = 86_400_000;
const ZONE = 'Asia/Tokyo';
const dayOf = (time) => new Date(time + 9 * 3_600_000).toJSON().slice(0, 10);
const MONDAY =
  Date.parse(dayOf(Date.now())) - ((new Date(dayOf(Date.now())).getUTCDay() + 6) % 7) * DAY - 9 * 3_600_000;
const [LAST_WEEK, WEEK_BEFORE] = [MONDAY - 7 * DAY, MONDAY - 14 * DAY];

let browser;
let collector;
/** The visits of the export, each with its events. */
let visits;
const closers = [];

before(async () => {
  browser = await launchBrowser();
  const options = { db: newFile(), countryHeader: 'X-Country', siteTokens: { 'shop.example': 'client' } };
  collector = await collectorFor({ after: (close) => closers.push(close) }, options);
  const { below, chance, pick } = dice(5);
  const bySender = new Map();
  for (let count = 0; count < 700; count++) {
    const start = MONDAY - (1 + below(20)) * DAY + below(DAY - 200_000);
    const source = pick(['letter', 'letter', 'spam.example', 'ad', start < LAST_WEEK ? 'gone' : 'a,b']);
    const variant = pick(['A', 'B']);
    const read = (ms) => ({ kind: 'engagement', interactive: false, facts: { ms } });
    const depths = [25, 50, 75, 100].slice(0, below(5)).map((depth) => ({ kind: 'scroll', facts: { depth } }));
    const ordering = chance(variant === 'A' ? 0.1 : 0.5) ? ['/thanks', buys({ value: 1000 + below(900) })] : [];
    const site = pick(['https://shop.example', 'https://shop.example', 'https://other.example']);
    const steps = [
      `/?utm_source=${source}`,
      { kind: 'impression', data: { variant } },
      ...(chance(0.6) ? ['/guide', ...depths, read(1000 * (1 + below(50)))] : []),
      ...ordering,
    ];
    const sender = JSON.stringify({
      'User-Agent': pick([IPHONE, ANDROID, WINDOWS]),
      'X-Country': pick(['DE', 'DE', 'JP']),
    });
    bySender.set(sender, [
      ...(bySender.get(sender) ?? []),
      ...browse(
        steps.map((step) => (step.kind ? step : site + step)),
        { start },
      ),
    ]);
  }
  for (const [sender, events] of bySender) await collector.post(events, {}, JSON.parse(sender));
  const byVisit = new Map();
  for (const one of await collector.stored())
    byVisit.set(one.visit, [...(byVisit.get(one.visit) ?? []), { ...one, url: new URL(one.url) }]);
  visits = [...byVisit.values()].map((events) => ({
    ...events[0],
    events,
    source: events[0].url.searchParams.get('utm_source'),
    revenue: events.find(({ kind }) => kind === 'purchase')?.data.value ?? 0,
    saw: (path) => events.some(({ url }) => url.pathname === path),
  }));
});
after(() => Promise.all([browser.close(), ...closers.map((close) => close())]));

const weekFrom = (start, days = 7) => visits.filter(({ time }) => time >= start && time < start + days * DAY);
const percent = (part, all, signDisplay) =>
  (part / all).toLocaleString('en-US', { style: 'percent', maximumFractionDigits: 1, signDisplay });
const euros = (some) =>
  some.reduce((sum, { revenue }) => sum + revenue, 0).toLocaleString('en-US', { style: 'currency', currency: 'EUR' });
const having = (some, key, value) => some.filter((visit) => visit[key] === value);

async function openReport(t, query = '?range=last-week', { token = collector.token, ...options } = {}) {
  const page = await newPage(t, browser, { timezoneId: ZONE, ...options });
  await page.goto(`${collector.url}/report${query}#token=${token}`);
  const read = readerOf(page);
  const rows =
    (name, ...columns) =>
    async () =>
      Object.fromEntries(
        (await read.table(name)()).map((row) => [row[0], columns.map((column) => row[column]).join(' ')]),
      );
  return { page, read, rows, total: async () => Number((await read.tiles('Overview')()).Visits) };
}

test('a total is charted with the earlier period behind it, the same for a reader in any zone', async (t) => {
  const { page, read } = await openReport(t, '');
  await read.choose('Range', 'last-week');
  await read.choose('Goal', 'purchase:order');
  const days = (figure) =>
    [0, 1, 2, 3, 4, 5, 6].map((day) => [LAST_WEEK, WEEK_BEFORE].map((start) => figure(weekFrom(start + day * DAY, 1))));
  const chart = (reader, name) => async () => (await reader.table(`${name} over time`)()).map((row) => row.slice(1));
  await shows(
    chart(read, 'Visits'),
    days((some) => String(some.length)),
  );
  const tile = (name) => page.locator('dt').getByRole('button', { name, exact: true });
  await tile('Converted').click();
  await shows(
    chart(read, 'Converted'),
    days((some) => String(some.filter(({ revenue }) => revenue).length)),
  );
  await tile('Revenue').click();
  await shows(chart(read, 'Revenue'), days(euros));
  assert.equal(await page.locator('report-timeline .behind').count(), 7);

  const elsewhere = await openReport(t, new URL(page.url()).search, { timezoneId: 'America/Los_Angeles' });
  await shows(chart(elsewhere.read, 'Revenue'), days(euros));
  assert.equal(await elsewhere.page.getByRole('combobox', { name: 'Time zone' }).inputValue(), ZONE);
  await assertAccessible(page);
  const overflow = () =>
    page
      .locator('table[aria-label=Sources]')
      .evaluate(({ parentElement }) => parentElement.scrollWidth - parentElement.clientWidth);
  // No figure is cut off on a phone.
  await shows(overflow, 0);
});

test("a table shows each row's change, also of a row that is new or has gone", async (t) => {
  const { rows } = await openReport(t);
  const changeOf = (source) => {
    const [now, before] = [LAST_WEEK, WEEK_BEFORE].map((start) => having(weekFrom(start), 'source', source).length);
    return [source, `${now} ${before ? percent(now - before, before, 'exceptZero') : 'new'}`];
  };
  await shows(rows('Sources', 1, 2), Object.fromEntries(['letter', 'spam.example', 'ad', 'gone', 'a,b'].map(changeOf)));
});

test('one table says which pages are really read', async (t) => {
  const { page, read, rows } = await openReport(t);
  await read.tab('Content');
  const readers = weekFrom(LAST_WEEK).filter(({ saw }) => saw('/guide'));
  const facts = (kind) =>
    readers.flatMap(({ events }) => events.filter((one) => one.kind === kind).map(({ facts }) => facts));
  const times = facts('engagement')
    .map(({ ms }) => ms / 1000)
    .sort((one, other) => one - other);
  const median = (times[(times.length - 1) >> 1] + times[times.length >> 1]) / 2;
  const depth = Math.round((25 * facts('scroll').length) / readers.length);
  await shows(
    async () => (await rows('Pages read', 1, 3, 4, 5)())['/guide'],
    `${readers.length} ${readers.length} ${median.toFixed(1)} s ${depth}%`,
  );
  await assertAccessible(page);
});

test('the rate at which a thank-you page is reached, by source, and a funnel of paths', async (t) => {
  const { read, rows } = await openReport(t);
  await read.choose('Goal', '/thanks');
  const week = weekFrom(LAST_WEEK);
  const letters = having(week, 'source', 'letter');
  const thanked = letters.filter(({ saw }) => saw('/thanks')).length;
  await shows(async () => (await rows('Sources', 3, 4)()).letter, `${thanked} ${percent(thanked, letters.length)}`);
  await read.tab('Funnels');
  await read.press('Use pages');
  const reached = ['/', '/guide', '/thanks'].map(
    (path, index, all) => `${path} ${week.filter(({ saw }) => all.slice(0, index + 1).every(saw)).length}`,
  );
  await shows(async () => (await read.funnel()).map(([step, total]) => `${step} ${total}`), reached);
});

test('where people are, and on which systems', async (t) => {
  const { read, rows, total } = await openReport(t);
  const count = (key, value) => String(having(weekFrom(LAST_WEEK), key, value).length);
  await shows(rows('Countries', 1), { Germany: count('country', 'DE'), Japan: count('country', 'JP') });
  await read.press('Systems');
  await shows(rows('Systems', 1), Object.fromEntries(['iOS', 'Android', 'Windows'].map((os) => [os, count('os', os)])));
  await read.press('Japan');
  await shows(total, Number(count('country', 'JP')));
});

test('a row is left out as easily as chosen, on any tab and by keyboard, and the focus stays near', async (t) => {
  const { page, read, total } = await openReport(t);
  const week = weekFrom(LAST_WEEK);
  const button = (name) => page.getByRole('button', { name, exact: true });
  const focused = (locator) => until(() => locator.locator(':focus').count(), 'the focus');
  await button('Leave out spam.example').press('Enter');
  await shows(total, week.length - having(week, 'source', 'spam.example').length);
  await button('spam.example').waitFor({ state: 'detached' });
  await focused(page.locator('report-table[label=Sources]'));
  await button('a,b').press('Enter');
  await shows(total, having(week, 'source', 'a,b').length);
  await focused(page.locator('table[aria-label=Sources] tbody'));
  for (const name of ['Source: a,b', 'Source is not: spam.example']) {
    await button(`Remove the filter ${name}`).press('Enter');
    await focused(page.getByRole('group', { name: 'Filters in force' }));
  }

  await read.tab('Funnels');
  await read.choose('Add a filter', 'device');
  await button('desktop').waitFor();
  await assertAccessible(page);
  await button('Leave out desktop').click();
  await shows(async () => (await read.funnel())[0]?.[1], String(having(week, 'device', 'mobile').length));
});

test('whether B beats A, and that only visits are known', async (t) => {
  const { page, read, rows } = await openReport(t);
  await read.choose('Goal', 'purchase:order');
  const figures = (variant) => {
    const own = weekFrom(LAST_WEEK).filter(({ events }) => events[1].data.variant === variant);
    return `${own.length} ${own.filter(({ revenue }) => revenue).length} ${euros(own)}`;
  };
  await shows(rows('Comparison', 1, 2, 4), { A: figures('A'), B: figures('B') });
  await shows(read.notes, ['B converts better than A, by more than chance:']);
  await page.getByText('Only visits are known.').waitFor();
});

test("a client's token opens the report on their site, and a refused one asks in their words", async (t) => {
  const { page, total } = await openReport(t, undefined, { token: 'wrong' });
  await page.getByText('The collector refused that token.').waitFor();
  assert.doesNotMatch(await page.locator('report-sign-in form').innerText(), /--token|TRACK_ELEMENTS/);
  await page.keyboard.type('client');
  await page.keyboard.press('Enter');
  await shows(total, weekFrom(LAST_WEEK).filter(({ url }) => url.host === 'shop.example').length);
  await shows(() => page.locator('h1').innerText(), 'shop.example report');
  assert.deepEqual(await page.getByRole('combobox', { name: 'Site' }).locator('option').allInnerTexts(), [
    'shop.example',
  ]);
});

test('every currency has its tile, a sale with no visit is explained, and a pause holds only the list', async (t) => {
  const page = await newPage(t, browser);
  const { send, reportUrl } = await collectorFor(t);
  const sale = (currency, visit) => event({ ...buys({ value: 2, currency }), visit, view: currency });
  await send([
    ...['EUR', 'USD', 'GBP', 'CAD'].map((currency) => sale(currency, 'a')),
    sale('AUD'),
    event({ kind: 'video_stop', name: 'tour', visit: 'a' }),
  ]);
  await page.goto(reportUrl.replace('#', '?goal=purchase&tab=events#'));
  const read = readerOf(page);
  await shows(async () => (await read.live()).length, 6);
  await read.press('Pause');
  await send([sale('NZD', 'b')]);
  await read.tab('Overview');
  await shows(() => page.locator('dt', { hasText: 'Revenue' }).count(), 6);
  await shows(read.notes, ['1 sale has no visit,']);
  await read.choose('Goal', { label: 'video_stop (its end): tour' });
  await shows(async () => (await read.tiles('Overview')()).Converted, '1');
  await read.tab('Events');
  await shows(async () => (await read.live()).length, 6);
  await read.press('Resume');
  await shows(async () => (await read.live()).length, 7);
});
