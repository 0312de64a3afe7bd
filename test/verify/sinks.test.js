import assert from 'node:assert/strict';
import { readdir, readFile } from 'node:fs/promises';
import { after, before, describe, test } from 'node:test';
import { startSite } from '../support/site.js';
import { sleep } from '../support/wait.js';
import { press, readJson, serve, useVerify } from './support.js';

const { ready, record, passes, fails } = useVerify();

const SINK =
  '<track-sink endpoint="/collect" recorder="crm" consent="pending" visit data-site="shop" batch-wait="1"></track-sink>';
// The vendor's script comes late, and the recorder would call its server.
const SHOP = `<!doctype html><script src="/dist/track-elements.js"></script>${SINK}
  <track-page name="home"></track-page>
  <button onclick="for (const sink of document.querySelectorAll('track-sink')) sink.consent = 'granted'">Allow</button>
  <track-click name="buy" data-sku="007"><button>Buy</button></track-click>
  <script>
    setTimeout(() => (window.crm = (event) => fetch('/collect/vendor', { method: 'POST', body: JSON.stringify({ events: [event] }) })), 100);
    TrackElements.defineRecorder('crm', { ready: () => window.crm, record: (event) => crm(event) });
    for (const sink of document.querySelectorAll('track-sink')) sink.transform = (event) => void (event.data.page = location.origin + '/p');
  </script>
  <script src="/dist/track-elements.tools.js"></script><track-replay></track-replay>`;

let origin, journey;
const buy = async (page) => {
  await page.waitForFunction(() => window.crm);
  await press(page, 'Allow');
  await press(page, 'Buy');
};
before(async () => {
  [origin] = await Promise.all([startSite({ '/': SHOP }), ready]);
  journey = await record(origin.url, buy);
});
after(() => origin.close());

describe('sinks', { concurrency: 4 }, () => {
  test('a journey holds where each event went, and recording keeps none from its way', async () => {
    const sent = { data: { site: 'shop', sku: '007', page: `${origin.url}/p` } };
    assert.deepEqual(journey.steps[1].events[0].sinks, [
      { endpoint: '/collect', sent, adds: ['visit'] },
      { recorder: 'crm', sent, adds: ['visit'] },
    ]);
    assert.equal(journey.start.events[0].sinks.length, 2);
    assert.ok(origin.requests.some(({ url }) => url.pathname === '/collect/vendor'));
  });

  test('it passes on another host, and nothing reaches an endpoint or a vendor', async (t) => {
    const site = await serve(t, { '/': SHOP });
    const { output } = await passes(journey, '--url', site.url);
    assert.match(output, /^PASS .*: 2 steps, the same events$/);
    assert.deepEqual(site.requests, []);
  });

  const faults = {
    'is removed': [SINK, '', /the sink with endpoint "\/collect" is gone.* \(and 1 more event\)/],
    'is doubled': [SINK, SINK + SINK, /the sink with endpoint "\/collect" is doubled/],
    'has a misspelt endpoint': ['"/collect"', '"/colect"', /endpoint "\/collect" now has endpoint "\/colect"/],
    'is stuck at pending': ["= 'granted'", "= 'pending'", /"\/collect" sends nothing: its consent is still pending/],
    'has lost its recorder': [' recorder="crm"', '', /the sink with recorder "crm" is gone/],
    'has lost its vendor': ['window.crm =', 'window.crm2 =', /recorder "crm" sends nothing: .* script is not ready/],
    'drops clicks': [' visit', ' visit kinds="pageview"', /click "buy".*"\/collect" sends nothing: its "kinds"/],
    'has a transform that throws': [
      'event.data.page',
      'event.date.page',
      /"\/collect" sends nothing: its transform throws/,
    ],
    'has begun to sample': [' visit', ' visit sample="1%"', /sample was \(absent\), is "1%"/],
  };
  for (const [fault, [from, to, message]] of Object.entries(faults)) {
    test(`a sink that ${fault} is named`, async (t) => {
      const site = await serve(t, { '/': SHOP.replace(from, to) });
      await fails(journey, message, '--url', site.url);
      assert.deepEqual(site.requests, []);
    });
  }

  test('--endpoint says that the endpoint differs, and --update keeps the recorded one', async (t) => {
    const site = await serve(t, {
      '/': SHOP.replace('"/collect"', '"http://localhost:1/in?k=1"').replace('007', '008'),
    });
    const { output } = await fails(journey, /now has endpoint/, '--url', site.url);
    const [, hint] = /--endpoint '(.*)'/.exec(output);
    const { file } = await passes(journey, '--url', site.url, '--endpoint', hint, '--update');
    const [{ data, sinks }] = (await readJson(file)).steps[1].events;
    assert.deepEqual([data.sku, sinks[0].endpoint], ['008', '/collect']);
  });

  test('a sink that samples gives no false alarm', async (t) => {
    const site = await serve(t, { '/': SHOP.replace(' visit', ' sample="0.0000001"') });
    const { file } = await passes(await record(site.url, buy), '--url', site.url, '--update');
    assert.equal((await readJson(file)).steps[1].events[0].sinks[0].sample, '0.0000001');
  });

  test('sending what the person refused is a difference', async (t) => {
    const site = await serve(t, { '/': SHOP.replace('"pending"', '"denied"') });
    const refused = await record(site.url, (page) => press(page, 'Buy'));
    site.pages['/'] = SHOP.replace('consent="pending"', '');
    await fails(refused, /"\/collect" sends what it did not in the recording/, '--url', site.url);
  });

  test("the loader's late parts are waited for", async (t) => {
    const shop = `<!doctype html><script type="module" src="/dist/auto/track-elements.js"></script>
      <track-sink endpoint="/track.gif" recorder="gtm" batch-wait="1"></track-sink><track-page name="home"></track-page>
      <track-visible name="offer"><button>Buy</button></track-visible><track-click selector="button" name="buy"></track-click>
      <script src="/dist/track-elements.tools.js"></script><track-replay></track-replay>`;
    const [fast, slow] = await Promise.all([serve(t, { '/': shop }), serve(t, { '/': shop })]);
    const recorded = await record(fast.url, async (page) => {
      await page.waitForFunction(() => window.dataLayer?.length === 2);
      await page.waitForLoadState('networkidle');
      await press(page, 'Buy');
    });
    const events = [...recorded.start.events, ...recorded.steps[0].events];
    assert.deepEqual(events.map(({ kind, sinks }) => `${kind} ${sinks.length}`).sort(), [
      'click 2',
      'impression 2',
      'pageview 2',
    ]);
    const folder = new URL('../../dist/auto/', import.meta.url);
    for (const name of (await readdir(folder)).filter((file) => file !== 'track-elements.js')) {
      slow.pages[`/dist/auto/${name}`] = async (request, response) => {
        await sleep(500);
        response.writeHead(200, { 'Content-Type': 'text/javascript' }).end(await readFile(new URL(name, folder)));
      };
    }
    await passes(recorded, '--url', slow.url);
    assert.deepEqual(slow.requests, []);
  });
});
