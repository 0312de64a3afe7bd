import assert from 'node:assert/strict';
import { test } from 'node:test';
import { flush, FULL, raise, setOnSink, useBrowser } from '../support/visit.js';

const visit = useBrowser();
const sink = (attributes) => `${FULL}<track-sink endpoint="/collect" ${attributes}></track-sink>`;
const storedVisit = (page) => page.evaluate(() => localStorage.getItem('track-elements:visit'));

/** Sends one event from the page, and gives the visit that the server got with it. */
async function visitOf(page, site) {
  await raise(page, 1);
  await flush(page);
  return site.events.at(-1).visit;
}

test('there is no visit unless it is asked for', async (t) => {
  const { page, site } = await visit(t, sink(''));
  assert.equal(await visitOf(page, site), undefined);
  assert.equal(await storedVisit(page), null);
});

test('pages and tabs share a visit, with no cookie, until 30 minutes pass without an event in any', async (t) => {
  const { page, site, open, context } = await visit(t, sink('visit'));
  const start = Date.now();
  const at = async (minutes, tab) => {
    await context.clock.setFixedTime(start + minutes * 60_000);
    return visitOf(tab, site);
  };
  const first = await at(0, page);
  assert.match(first, /^[\da-f-]{36}$/);
  const other = await open('/other');
  assert.equal(await at(29, other), first);
  assert.equal(await at(58, page), first);
  const second = await at(89, other);
  assert.notEqual(second, first);
  await page.reload();
  assert.equal(await at(90, page), second);
  assert.deepEqual(await context.cookies(), []);
});

test('a visit is stored only after consent, and erased when that is withdrawn', async (t) => {
  const { page, site } = await visit(t, sink('visit consent="pending"'));
  await raise(page, 1);
  assert.equal(await storedVisit(page), null);
  await setOnSink(page, { consent: 'granted' });
  const first = await visitOf(page, site);
  assert.deepEqual(
    site.events.map((event) => event.visit),
    [first, first],
  );
  assert.equal(JSON.parse(await storedVisit(page)).id, first);
  await setOnSink(page, { consent: 'denied' });
  assert.equal(await storedVisit(page), null);
  await setOnSink(page, { consent: 'granted' });
  assert.notEqual(await visitOf(page, site), first);
});

test('with storage="none" a visit lasts as long as the page', async (t) => {
  const { page, site } = await visit(t, sink('visit storage="none"'));
  const first = await visitOf(page, site);
  assert.equal(await visitOf(page, site), first);
  assert.equal(await storedVisit(page), null);
  await page.reload();
  assert.notEqual(await visitOf(page, site), first);
});

test('a garbled record gives way to a new visit', async (t) => {
  const { page, site } = await visit(t, sink('visit'));
  await page.evaluate(() => localStorage.setItem('track-elements:visit', '{"v":1,"id":"x"'));
  assert.equal(await visitOf(page, site), JSON.parse(await storedVisit(page)).id);
});

for (const attribute of ['', 'visit']) {
  test(`an author's own "visit" stays data in a pixel, ${attribute ? 'beside' : 'without'} the sink's`, async (t) => {
    const { page, site } = await visit(t, `${FULL}<track-sink data-visit="first" ${attribute}></track-sink>`);
    assert.equal((await visitOf(page, site))?.length, attribute ? 36 : undefined);
    assert.deepEqual(site.events[0].data, { visit: 'first' });
    assert.equal(site.requests[0].url.searchParams.get('payload[][visit]') === 'first', !attribute);
  });
}
