import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { eventsOf, html } from '../replay/support.js';
import { until } from '../support/wait.js';
import { press, serve, useVerify } from './support.js';

const { record, passes, fails } = useVerify();

describe('what is compared', { concurrency: 3 }, () => {
  test("a form's facts are, but not its times, nor what a script does to it", async (t) => {
    const form = html(`<track-form name="f" conversion="auto"><form onsubmit="event.preventDefault(); this.remove()">
      <track-field name="Surname"><input aria-label="Name" required></track-field><input type="checkbox" id="news">
      <select aria-label="Size"><option>S<option>L</select>
      <button type="button" onclick="setTimeout(() => news.click(), 400)">Suggest</button><button>Send</button></form></track-form>`);
    const site = await serve(t, { '/': form, '/renamed/': form.replace('Surname', 'Family name') });
    const journey = await record(site.url, async (page) => {
      await press(page, 'Send');
      await page.getByLabel('Name').pressSequentially('Ada', { delay: 50 });
      await page.getByLabel('Size').press('ArrowDown');
      await press(page, 'Suggest');
      await page.waitForFunction(() => window.news.checked);
      await press(page, 'Send');
      await until(() => site.ofKind('form_conversion').length);
    });
    assert.deepEqual(journey.steps[0].events.at(-1).facts, { field: 'Surname', error: 'valueMissing' });
    await passes(journey, '--url', site.url);
    await fails(journey, /facts\.field was "Surname", is "Family name"/, '--url', `${site.url}/renamed/`);
  });

  test('a value that differs on each run gets the hint to ignore it, and must then still be there', async (t) => {
    const page = (data) => html(`<track-click name="buy" ${data}><button>Buy</button></track-click>`);
    let order = 0;
    const site = await serve(t, {
      '/': (request, response) => response.end(page(`data-order="${++order}"`)),
      '/lost/': page(''),
    });
    const journey = await record(site.url, (tab) => press(tab, 'Buy'));
    await fails(journey, /differs on every run, leave it out with --ignore order$/, '--url', site.url);
    await passes(journey, '--url', site.url, '--ignore', 'order');
    await fails(journey, /data\.order was "\d+", is \(absent\)$/, '--url', `${site.url}/lost/`, '--ignore', 'order');
  });

  test('a journey with no events says that nothing was compared', async (t) => {
    const site = await serve(t, { '/': html('<button>Go</button>') });
    const { output } = await passes(await record(site.url, (page) => press(page, 'Go')), '--url', site.url);
    assert.match(output, /1 step, no events, so nothing was compared$/);
  });

  test('a second identical card may come into view, but a doubled tracker fails', async (t) => {
    const card = '<track-visible name="ad"><p class="ad">Advert</p></track-visible>';
    const site = await serve(t, {
      '/': html(`${card}<div style="height: 3000px"></div>${card}`),
      '/closer/': html(card + card),
      '/nested/': html(`<track-visible name="ad">${card}</track-visible>`),
      '/selector/': html(`${card}<track-visible name="ad" selector=".ad"></track-visible>`),
    });
    const journey = await record(site.url, () => site.received(1));
    const { seen } = await passes(journey, '--url', `${site.url}/closer/`);
    assert.deepEqual([journey.start.events.length, seen[0].length], [1, 2]);
    await fails(journey, /extra impression "ad"/, '--url', `${site.url}/nested/`);
    await fails(journey, /extra impression "ad"/, '--url', `${site.url}/selector/`);
  });

  test('a click in a frame of the same origin is recorded and checked, and reaches no sink', async (t) => {
    const inner = html(
      '<track-page name="inner"></track-page><input aria-label="Town"><track-click name="pay"><button>Pay</button></track-click>',
    );
    const site = await serve(t, {
      '/': html(
        '<div style="height: 900px"></div><iframe title="Payment" src="/inner" style="margin: 40px; padding: 9px"></iframe>',
      ),
      '/inner': inner,
    });
    const journey = await record(site.url, async (page) => {
      await page.frameLocator('iframe').getByLabel('Town').pressSequentially('Oslo');
      await press(page.frameLocator('iframe'), 'Pay');
      await until(() => site.ofKind('click').length);
    });
    assert.deepEqual(eventsOf(journey).flat(), ['click pay']);
    const began = Date.now();
    await passes(journey, '--url', site.url);
    assert.deepEqual(
      site.events.filter(({ ts }) => ts > began),
      [],
    );
    site.pages['/inner'] = inner.replace('/collect', '/collect2');
    await fails(journey, /click "pay": the sink with endpoint "\/collect" now has/, '--url', site.url);
  });
});
