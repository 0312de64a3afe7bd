import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { after, before, test } from 'node:test';
import { inventVisit, seededRandom } from '../../demo/server/visits.js';
import { createCollector } from '../../dist/lib/node/collector/index.js';
import { clientOf, collectorFor, event, newFile, TOKEN } from '../collector/support.js';
import { closeContext, launchBrowser } from '../support/browser.js';
import { until } from '../support/wait.js';
import { assertAccessible, newPage, readerOf, shows } from './reading.js';

let browser;
before(async () => (browser = await launchBrowser()));
after(() => browser.close());

/** The report of these events, on a collector under a prefix. */
async function openReport(t, events, { query = '', ...options } = {}) {
  const page = await newPage(t, browser, options);
  const store = { db: newFile(), prefix: '/tools/stats', label: '<i>"Staging"</i>' };
  const collector = await collectorFor(t, store);
  await collector.send(events);
  await page.goto(collector.reportUrl.replace('#', `${query}#`));
  const read = readerOf(page);
  return { page, collector, store, read, total: async () => (await read.tiles('Overview')()).Events };
}

test('event text is shown as text, and a full report passes axe, wide and at phone width', async (t) => {
  const markup = `<img src=x onerror="throw 1">${'w'.repeat(120)}`;
  const random = seededRandom(3);
  const visits = Array.from({ length: 60 }, (_, index) => inventVisit(random, Date.now() - (index + 1) * 3e7)).flat();
  const facts = { section: markup, field: markup, error: markup };
  const hostile = [
    event({ kind: markup, name: markup, url: `javascript:${markup}`, scope: [markup], data: { [markup]: markup } }),
    event({ kind: 'link', facts: { href: markup } }),
    event({ name: markup, facts: { field: { not: 'text' } } }),
    event({ kind: 'form_view', name: markup, visit: 'v', url: `https://${markup}/?utm_source=${markup}` }),
    event({ kind: 'form_field_error', name: 'checkout', facts }),
  ];
  const { page, read } = await openReport(t, [...visits, ...hostile], {
    query: `?tab=events&by=data.${encodeURIComponent(markup)}&step=${encodeURIComponent(markup)}`,
  });

  await shows(read.table('Breakdown'), [[markup, '1']]);
  await until(async () => (await read.live()).some(([, kind]) => kind === markup));
  assert.equal(await page.locator('.label').innerText(), '<i>"Staging"</i>');
  const shown = {
    Events: () => true,
    Content: async () => (await read.table('Outbound links')()).some(([href]) => href === markup),
    Forms: async () => (await read.table('Fields')()).some(([name]) => name === `${markup} ${markup} ×1`),
    Funnels: async () => (await read.funnel())[0]?.[0] === markup,
    Health: () => page.getByText('None has clearly gone silent.').count(),
    Overview: async () => (await read.table('Sources')()).some(([source]) => source === markup),
  };
  for (const [tab, isShown] of Object.entries(shown)) {
    await read.tab(tab);
    await until(isShown, tab);
    if (tab === 'Overview') await page.getByRole('button', { name: markup, exact: true }).click();
    assert.equal(await page.locator('img, i, a').count(), 0);
    await assertAccessible(page);
  }
});

test("the empty report's snippet works as pasted, and the report then fills by itself", async (t) => {
  const { page, read, collector } = await openReport(t, []);
  const snippet = await page.locator('report-welcome pre').innerText();
  await assertAccessible(page);

  const site = createServer((_, response) =>
    response.setHeader('Content-Type', 'text/html').end(`<!doctype html>${snippet}`),
  );
  await once(site.listen(0, '127.0.0.1'), 'listening');
  t.after(() => site.close().closeAllConnections());
  const visitor = await newPage(t, browser);
  await visitor.goto(`http://127.0.0.1:${site.address().port}`);
  await visitor.getByRole('button').click();
  await page.getByText('2 events came from bots and are left out.').waitFor();
  await page.getByRole('switch', { name: 'Count bots' }).check();
  const counts = async () =>
    Object.fromEntries(Object.entries(await read.tiles('Overview')()).filter(([name]) => name !== 'Median visit'));
  await shows(counts, { Visits: '1', Events: '2', 'Page views': '1', 'Bounce rate': '0%', Clicks: '1' });
  const [first, second] = await collector.stored();
  assert.ok(first.visit && first.visit === second.visit);
});

test('the range and the page are kept in the address, count local days, and narrow the export', async (t) => {
  // New York's clocks went forward on 10 March 2024, a day of 23 hours.
  const times = [
    '2024-03-09T23:30-05:00',
    '2024-03-10T00:30-05:00',
    '2024-03-10T23:30-04:00',
    '2024-03-11T00:30-04:00',
  ];
  const events = times.map((time, index) =>
    event({ ts: Date.parse(time), name: `=é${index}`, url: `https://shop.example/${index % 2}` }),
  );
  const { page, read, total } = await openReport(t, events, { timezoneId: 'America/New_York' });
  await page.getByRole('button', { name: 'Show all time and all pages' }).click();
  await shows(total, '4');

  await page.getByLabel('From', { exact: true }).fill('2024-03-09');
  await page.getByLabel('To', { exact: true }).fill('2024-03-12');
  await shows(read.table('Events over time'), [
    ['Mar 9', '1'],
    ['Mar 10', '2'],
    ['Mar 11', '1'],
    ['Mar 12', '0'],
  ]);
  await page.getByLabel('To', { exact: true }).fill('2024-03-10');
  await page.getByPlaceholder('All pages').fill('/1');
  await page.keyboard.press('Enter');
  await shows(total, '1');
  assert.equal(page.url().split('/report')[1], '?zone=America%2FNew_York&from=2024-03-09&to=2024-03-10&path=%2F1');

  await page.reload();
  await shows(total, '1');
  const exported = async (name) => {
    const [download] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name }).click()]);
    assert.ok(!download.url().includes(TOKEN));
    return (await text(await download.createReadStream())).trimEnd().split('\n');
  };
  assert.deepEqual(
    (await exported('Export CSV')).map((line) => line.split(',')[3]),
    ['name', "'=é1"],
  );
  assert.deepEqual(
    (await exported('Export NDJSON')).map((line) => JSON.parse(line).id),
    [events[1].id],
  );

  await page.goBack();
  await shows(total, '3');
  assert.equal(await page.getByPlaceholder('All pages').inputValue(), '');
});

test('without the right token it asks for one, and it says when the collector is away', async (t) => {
  const { page, collector, store, total } = await openReport(t, [event()], { query: '?from=yesterday' });
  assert.match(await page.getByRole('alert').innerText(), /“yesterday” is not a date/);
  await page.goto(`${collector.url}/report#token=wrong`);
  await page.getByText('The collector refused that token.').waitFor();
  await assertAccessible(page);
  await page.getByLabel('Token').fill(TOKEN);
  await page.keyboard.press('Enter');
  await shows(total, '1');

  await collector.close();
  await page.getByText('The collector does not answer. Trying again.').waitFor();
  const restarted = await collectorFor(t, { ...store, port: Number(new URL(collector.url).port) });
  await restarted.send([event()]);
  await shows(total, '2');
});

test('no other page of its origin can get the token, and a reload does not ask for it', async (t) => {
  const collector = await createCollector({ db: newFile(), token: TOKEN, prefix: '/stats' });
  const shop = createServer((request, response) =>
    collector.handle(request, response, () => response.setHeader('Content-Type', 'text/html').end('<!doctype html>')),
  );
  await once(shop.listen(0, '127.0.0.1'), 'listening');
  t.after(() => Promise.all([shop.close().closeAllConnections(), collector.close()]));
  const origin = `http://127.0.0.1:${shop.address().port}`;
  await clientOf(`${origin}/stats`).send([event()]);
  const context = await browser.newContext();
  t.after(() => closeContext(context));
  const opener = await context.newPage();
  await opener.goto(origin);
  const [page] = await Promise.all([
    context.waitForEvent('page'),
    opener.evaluate(() => void (window.report = open('/stats/report'))),
  ]);
  await page.getByLabel('Token').fill(TOKEN);
  await page.keyboard.press('Enter');
  const total = async () => (await readerOf(page).tiles('Overview')()).Events;
  await shows(total, '1');
  await page.reload();
  await shows(total, '1');

  /** All that a script of the shop can find. */
  async function search() {
    const frame = document.body.appendChild(Object.assign(document.createElement('iframe'), { src: '/stats/report' }));
    await new Promise((resolve) => (frame.onload = resolve));
    const stateOf = (other) => {
      try {
        return other?.history.state;
      } catch {
        return undefined;
      }
    };
    const entries = window.navigation.entries().map((entry) => [entry.url, entry.getState()]);
    const states = [window, window.report, frame.contentWindow].map(stateOf);
    const { status } = await fetch('/stats/api/summary');
    const kept = [{ ...localStorage }, { ...sessionStorage }, document.cookie, await indexedDB.databases()];
    return JSON.stringify({ status, kept, states, entries, referrer: document.referrer, name: window.name });
  }
  await page.goto(`${origin}/stats/report#token=${TOKEN}`);
  await shows(total, '1');
  const whileOpen = await opener.evaluate(search);
  await page.goto(origin);
  for (const found of [whileOpen, await page.evaluate(search)]) {
    assert.match(found, /"status":401/);
    assert.ok(!found.includes(TOKEN), found);
  }
});

test('while much is still to be derived, the report shows how far that has got', async (t) => {
  const { page, total } = await openReport(t, [event()]);
  await page.route('**/api/*', async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, headers: { ...response.headers(), 'x-deriving': '40%' } });
  });
  await page.reload();
  await page.getByRole('status').getByText('40% done').waitFor();
  await page.unrouteAll({ behavior: 'wait' });
  await page.getByRole('status').waitFor({ state: 'detached' });
  await shows(total, '1');
});
