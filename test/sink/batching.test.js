import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startSite } from '../support/site.js';
import { CORE, flush, raise, setOnSink, stored, useBrowser } from '../support/visit.js';
import { until } from '../support/wait.js';

const visit = useBrowser();
const sink = (attributes = '') => `${CORE}<track-sink endpoint="/collect" ${attributes}></track-sink>`;
const sizes = (site) => site.requests.map(({ events }) => events.length);
const names = (site) => site.events.map(({ name }) => name);

test('a click reaches the server as a plain-text POST, with no cookie', async (t) => {
  const { page, site, context } = await visit(
    t,
    `${sink('data-site="shop" data-sku="0"')}<track-click name="buy" data-sku="007"><button>Buy</button></track-click>`,
  );
  await page.click('button');
  await site.received(1);
  const [{ method, headers, body }] = site.requests;
  const { v, rts, events } = JSON.parse(body);
  assert.deepEqual(
    [method, headers['content-type'], v, events[0].data],
    ['POST', 'text/plain', 1, { site: 'shop', sku: '007' }],
  );
  assert.ok(rts - events[0].ts >= 1400, 'it waits for the batch');
  assert.equal('visitor' in events[0], false);
  assert.deepEqual(await context.cookies(), []);
});

test('a sink with no attributes sends the Rails-style pixel', async (t) => {
  const { page, site } = await visit(t, `${CORE}<track-sink></track-sink>`);
  await page.evaluate(() =>
    TrackElements.track('click', { name: 'a;b', data: { sku: '007', url: 'mine', tags: ['x', 'y'] } }),
  );
  await flush(page);
  const [{ url, events }] = site.requests;
  assert.match(
    url.pathname + url.search,
    /^\/track\.gif\?payload\[\]\[kind\]=click&.*payload\[\]\[sku\]=007.*&agent=Mozilla.*&rts=\d+$/,
  );
  assert.deepEqual([events[0].name, events[0].data], ['a;b', { sku: '007', url: 'mine', tags: ['x', 'y'] }]);
});

test('pixel URLs stay under 8,000 bytes, and an event too big for one costs only itself', async (t) => {
  const { page, site, drops } = await visit(
    t,
    `${CORE}<track-sink endpoint=" /t.gif?site=1 " transport="Pixel"></track-sink>`,
  );
  await raise(page, 30, "é'");
  await raise(page, 1, 'x'.repeat(10_000));
  await raise(page, 1);
  await flush(page);
  assert.equal(site.events.length, 31);
  assert.ok(
    site.requests.length > 1 &&
      site.requests.every(({ url }) => url.href.length <= 8000 && url.searchParams.get('site') === '1'),
  );
  await until(() => drops.length);
  assert.deepEqual(drops, ['1 too-large']);
});

test('a full batch goes at once, and the lifecycle is told', async (t) => {
  const { page, site } = await visit(t, sink('batch-size="10" batch-wait="600s"'));
  const told = await page.$eval('track-sink', async (sink) => {
    const log = [];
    for (const type of ['send:started', 'send:completed', 'queue:continued', 'queue:completed'])
      sink.addEventListener(type, () => log.push(type));
    for (let n = 0; n < 20; n++) TrackElements.track('test');
    await sink.firstLoad;
    await sink.flush();
    return log.join(' ');
  });
  assert.deepEqual(sizes(site), [10, 10]);
  assert.equal(told, 'send:started send:completed queue:continued send:started send:completed queue:completed');
});

test('a listener that flushes causes no second request', async (t) => {
  const { page, site } = await visit(t, sink());
  await page.$eval('track-sink', (sink) => sink.addEventListener('send:started', () => sink.flush()));
  await raise(page, 2);
  await flush(page);
  assert.deepEqual(sizes(site), [2]);
});

test('set() and clear() hold from the next event', async (t) => {
  const { site } = await visit(
    t,
    `${sink()}<script>const sink = document.querySelector('track-sink'), { track } = TrackElements;
    track('a'); sink.set({ user: 1 }); sink.set({ plan: 2 }); track('b', { data: { plan: 3 } }); sink.clear(); track('c'); sink.flush()</script>`,
  );
  await site.received(3);
  assert.deepEqual(
    site.events.map(({ data }) => data),
    [{}, { user: 1, plan: 3 }, {}],
  );
});

test('each sink hears its own part, and every sink an event with no element', async (t) => {
  const button = (name) => `<track-click name="${name}"><button id="${name}">Go</button></track-click>`;
  const { page, site } = await visit(
    t,
    `${sink()}<track-sink endpoint="/collect/inner">${button('in')}</track-sink>${button('out')}`,
  );
  await page.click('#in');
  await page.click('#out');
  await raise(page, 1);
  await until(() => site.requests.length === 2);
  const heard = Object.fromEntries(
    site.requests.map(({ url, events }) => [url.pathname, events.map(({ name }) => name)]),
  );
  assert.deepEqual(heard, { '/collect': ['in', 'out', '0'], '/collect/inner': ['in', '0'] });
});

test('compress sends gzip', async (t) => {
  const { page, site } = await visit(t, sink('compress'));
  await raise(page, 50);
  await flush(page);
  assert.deepEqual([...site.requests[0].body.subarray(0, 2), site.events.length], [0x1f, 0x8b, 50]);
});

test('data that cannot be sent costs that event and no other', async (t) => {
  const { page, site, drops } = await visit(t, sink());
  await page.evaluate(() => {
    const circular = {};
    circular.self = circular;
    const nest = (levels) => (levels ? { in: nest(levels - 1) } : 1);
    const all = {
      circular,
      bigint: { n: 1n },
      big: { text: 'é'.repeat(17_000) },
      nine: nest(9),
      eight: nest(8),
      date: { at: new Date(0) },
    };
    for (const [name, data] of Object.entries(all)) TrackElements.track('test', { name, data });
  });
  await flush(page);
  assert.deepEqual(names(site), ['eight', 'date']);
  assert.equal(site.events[1].data.at, '1970-01-01T00:00:00.000Z');
  assert.deepEqual(drops, ['1 too-deep', '1 invalid', '1 too-large', '1 too-deep']);
});

test('413 halves the batch, and another 4xx drops it', async (t) => {
  const { page, site, drops, warnings } = await visit(t, sink(), {
    answer: ({ events }) => ({ status: events.length > 2 ? 413 : 204 }),
  });
  await raise(page, 8);
  await flush(page);
  assert.deepEqual(sizes(site), [8, 4, 2, 2, 2, 2]);
  site.answer = () => ({ status: 404 });
  await raise(page, 2);
  await flush(page);
  await until(() => drops.length);
  assert.deepEqual(drops, ['2 rejected']);
  assert.match(warnings.join(), /got 404/);
});

test('Retry-After is honoured, whatever else happens meanwhile', async (t) => {
  const { page, site } = await visit(t, sink('batch-size="1"'), {
    answer: () => ({ status: 429, headers: { 'Retry-After': '2' } }),
  });
  await raise(page, 1);
  await until(async () => site.requests.length && (await stored(page)).length);
  site.answer = () => ({});
  await raise(page, 1);
  await site.received(2);
  assert.ok(site.requests[1].at - site.requests[0].at >= 1990);
});

test('another origin needs CORS for POST, and the warning says so; a plain pixel needs none', async (t) => {
  const other = await startSite();
  t.after(other.close);
  other.answer = () => ({ headers: {} });
  const { page, warnings } = await visit(t, `${CORE}<track-sink endpoint="${other.url}/collect"></track-sink>`);
  await raise(page, 1);
  await flush(page);
  await until(() => warnings.some((text) => text.includes('Access-Control-Allow-Origin')));
  await setOnSink(page, { endpoint: `${other.url}/track.gif` });
  await page.$eval('track-sink', (sink) => sink.flush().then(() => sink.firstLoad));
  assert.deepEqual(other.requests.map(({ method }) => method).slice(-1), ['GET']);
});

test('each value that cannot be read gets one warning, and events still go', async (t) => {
  const { page, site, warnings } = await visit(
    t,
    sink('transport="carrier" batch-wait="soon" sample="50" recorder="gtag"'),
  );
  await raise(page, 2);
  await flush(page);
  assert.equal(site.events.length, 2);
  assert.deepEqual(warnings.map((text) => /<track-sink ([\w-]+)=/.exec(text)[1]).sort(), [
    'batch-wait',
    'recorder',
    'sample',
    'transport',
  ]);
});

test('nothing is left running once all is sent', async (t) => {
  const init = () => {
    const pending = (window.pending = new Set());
    const { setTimeout: set, clearTimeout: clear } = window;
    window.setTimeout = (action, ms) => {
      const id = set(() => pending.delete(id) && action(), ms);
      pending.add(id);
      return id;
    };
    window.clearTimeout = (id) => (pending.delete(id), clear(id));
    window.setInterval = () => pending.add('interval');
  };
  const { page, site } = await visit(
    t,
    `${sink()}<track-visible><track-click><button>Go</button></track-click></track-visible>`,
    { init },
  );
  await page.click('button');
  await site.received(2);
  await page.$eval('track-sink', (sink) => sink.firstLoad);
  assert.equal(await page.evaluate(() => window.pending.size + localStorage.length), 0);
});
