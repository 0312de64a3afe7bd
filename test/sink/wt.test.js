import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startSite } from '../support/site.js';
import { flush, FULL, useBrowser } from '../support/visit.js';

const visit = useBrowser();

test('transport="wt" posts its form with cookies, from a living page and from a closing one', async (t) => {
  const server = await startSite();
  t.after(server.close);
  server.answer = ({ headers: { origin } }) => ({
    headers: { 'Access-Control-Allow-Origin': origin, 'Access-Control-Allow-Credentials': 'true' },
  });
  const sink = `<track-sink transport="wt" endpoint="${server.url}/wt/t" visitor="cookie" compress batch-wait="600s"></track-sink>`;
  const { page, site } = await visit(t, `<script>document.cookie = 'wt_visitor_token=a'</script>${FULL}${sink}`);
  const raise = () => page.evaluate(() => TrackElements.track('event', { data: { pageName: 'home', sku: '007' } }));
  await raise();
  await flush(page);
  await raise();
  await page.goto(`${site.url}/blank`);
  await server.received(2);
  assert.equal(server.requests.length, 2);
  for (const { headers, body, events } of server.requests) {
    const form = new URLSearchParams(String(body));
    assert.match(headers['content-type'], /^application\/x-www-form-urlencoded/);
    assert.match(headers.cookie, /wt_visitor_token=a/);
    assert.deepEqual(
      ['events[][kind]', 'events[][page_name]', 'events[][metadata][sku]', 'wvt', 'dimensions[width]'].map((key) =>
        form.get(key),
      ),
      ['event', 'home', '007', events[0].visitor, '1280'],
    );
  }
});
