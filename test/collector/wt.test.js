import assert from 'node:assert/strict';
import { test } from 'node:test';
import qs from 'qs';
import { useBrowser } from '../support/visit.js';
import { collectorFor, newFile } from './support.js';

const visit = useBrowser();

/** A batch as wt 1.2 to 2.1 encodes it, with the library and the options that it uses. */
const formOf = (events, more) =>
  qs.stringify(
    { events, dimensions: { width: 800, height: 600 }, agent: 'Agent', rts: Date.now(), ...more },
    { arrayFormat: 'brackets', skipNulls: true, encode: true },
  );

const ts = Date.now() - 1000;
const place = { url: 'https://shop.example/', referrer: '', page_uuid: 'p1', ts };
const EVENTS = [
  {
    kind: 'event',
    category: 'Shop',
    page_name: 'home',
    metadata: { id: '7', name: 'a & b', tags: ['x', 'y'] },
    ...place,
  },
  { kind: 'pageview', metadata: { id: '7' }, ...place },
];
const EXPECTED = [
  ['event', { category: 'Shop', pageName: 'home', page_uuid: 'p1', id: '7', name: 'a & b', tags: ['x', 'y'] }],
  ['pageview', { page_uuid: 'p1', id: '7' }],
];

test("a page on another origin posts wt's batch with credentials, and may read the answer", async (t) => {
  const { url, stored } = await collectorFor(t, { db: newFile() });
  const { page } = await visit(t, '<script>document.cookie = "wt_visitor_token=v-1"</script>');
  const status = await page.evaluate(
    ([address, body]) => {
      const headers = { 'Content-Type': 'application/x-www-form-urlencoded' };
      return fetch(address, { method: 'POST', credentials: 'include', headers, body }).then((answer) => answer.status);
    },
    [`${url}/wt/t`, formOf(EVENTS)],
  );
  const events = await stored({ bots: 'include' });
  assert.deepEqual([status, events.map(({ kind, data }) => [kind, data])], [200, EXPECTED]);
  assert.deepEqual([events[0].visitor, events[0].url, events[0].ts], ['v-1', place.url, ts]);
});

test("wt's fallback pixel is read in the same way, and a post with no events is told so", async (t) => {
  const { url, stored } = await collectorFor(t, { db: newFile() });
  await fetch(`${url}/track.gif?fallback=true&${formOf(EVENTS, { wvt: 'v-2' })}`);
  assert.deepEqual(
    (await stored()).map(({ kind, data, visitor }) => [kind, data, visitor]),
    EXPECTED.map((each) => [...each, 'v-2']),
  );
  const answer = await fetch(`${url}/wt/t`, { method: 'POST', body: 'agent=x' });
  assert.deepEqual([answer.status, (await answer.json()).error], [400, 'The form has no events[] parameters.']);
});

test('wt 3 and 4 post JSON as plain text, whose values keep their types', async (t) => {
  const { url, stored } = await collectorFor(t, { db: newFile() });
  const post = (body, headers) => fetch(`${url}/wt/t`, { method: 'POST', body: JSON.stringify(body), headers });
  const priced = { kind: 'purchase', schema: 'order', metadata: { kind: 'gift', value: 9.5 }, ...place };
  const answer = await post({ events: [...EVENTS, 'junk'], visitor_token: 'v-3', rts: Date.now() });
  await post({ events: [priced] }, { Cookie: 'wt_visitor_token=v-4' });
  assert.deepEqual(await answer.json(), { accepted: 2, refused: 1, reasons: [{ index: 2, reason: 'not an object' }] });
  assert.deepEqual((await stored()).map(({ kind, data, visitor }) => [kind, data, visitor]).sort(), [
    ...EXPECTED.map((each) => [...each, 'v-3']),
    ['purchase', { schema: 'order', page_uuid: 'p1', kind: 'gift', value: 9.5 }, 'v-4'],
  ]);
  assert.match((await (await post({ agent: 'x' })).json()).error, /"events" list/);
});
