import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { startSite } from '../support/site.js';
import { CORE, flush, raise, setOnSink, stored, useBrowser } from '../support/visit.js';
import { until } from '../support/wait.js';

const visit = useBrowser();
const sink = (endpoint, attributes = '') =>
  `${CORE}<track-sink endpoint="${endpoint}" batch-wait="600s" ${attributes}></track-sink>`;
const redirect = (status, Location) => (request, response) => response.writeHead(status, { Location }).end();
const answer = (status) => (request, response) => response.writeHead(status).end('ok');
const flushThrice = async (page) => [await flush(page), await flush(page), await flush(page)];

/** Raises two events and flushes, and gives the lifecycle's word on them. */
const outcome = (page) =>
  page.$eval('track-sink', async (sink) => {
    const told = [];
    for (const type of ['send:completed', 'send:failed']) sink.addEventListener(type, () => told.push(type));
    ['a', 'b'].forEach((kind) => TrackElements.track(kind));
    await sink.flush();
    return told[0];
  });

async function otherOrigin(t, headers) {
  const other = await startSite();
  t.after(other.close);
  other.answer = (request) => ({ headers: headers(request) });
  return other;
}

describe('an answer that is not to the batch', { concurrency: 3 }, () => {
  for (const [status, then, transport] of [
    [301, 200, 'post'],
    [302, 404, 'post'],
    [303, 204, 'post'],
    [301, 200, 'pixel'],
  ]) {
    test(`${status}, then ${then} to a ${transport} that has lost its events: kept, and the address is named`, async (t) => {
      const { page, site, warnings, drops } = await visit(t, sink('/old', `transport="${transport}"`), {
        pages: { '/old': redirect(status, '/new'), '/new': answer(then) },
      });
      assert.equal(await outcome(page), 'send:failed');
      await until(async () => warnings.length && (await stored(page)).length === 2);
      assert.ok(warnings[0].includes(`endpoint="${site.url}/new"`), warnings[0]);
      await setOnSink(page, { endpoint: '/collect', transport: 'post' });
      await site.received(2);
      assert.deepEqual([site.events.length, warnings.length, drops], [2, 1, []]);
    });
  }

  for (const status of [307, 308]) {
    test(`${status} carries the batch, and so delivers it`, async (t) => {
      const { page, site, warnings } = await visit(t, sink('/old'), {
        pages: { '/old': redirect(status, '/collect') },
      });
      assert.equal(await outcome(page), 'send:completed');
      assert.deepEqual([site.events.length, warnings, await stored(page)], [2, [], []]);
    });
  }

  test("a single-page app's catch-all page is no acknowledgement", async (t) => {
    const { page, warnings } = await visit(t, sink('/colect'));
    assert.equal(await outcome(page), 'send:failed');
    await until(async () => /answers with a web page/.test(warnings) && (await stored(page)).length === 2);
  });

  for (const [path, headers, cause, notCause] of [
    ['/track.gif', { 'Cross-Origin-Resource-Policy': 'same-origin' }, /Cross-Origin-Resource-Policy/, /Allow-Origin/],
    ['/collect', {}, /Access-Control-Allow-Origin/, /Resource-Policy/],
  ]) {
    test(`${path} with an answer that the browser withholds: each event once, and the true cause`, async (t) => {
      const other = await otherOrigin(t, () => headers);
      const { page, warnings } = await visit(t, sink(other.url + path));
      await raise(page, 2);
      await flushThrice(page);
      await raise(page, 1);
      await page.reload();
      await flushThrice(page);
      assert.deepEqual([other.ids().size, other.events.length], [3, 3]);
      assert.match(warnings[0], cause);
      assert.doesNotMatch(warnings.join(), notCause);
    });

    test(`${path} on another origin that is down, and comes back`, async (t) => {
      const other = await otherOrigin(t, () => undefined);
      const { answer } = other;
      other.answer = () => ({ reply: 'cut', store: false });
      const { page } = await visit(t, sink(other.url + path));
      assert.equal(await outcome(page), 'send:failed');
      other.answer = answer;
      await page.$eval('track-sink', (sink) => sink.firstLoad);
      assert.equal(other.events.length, 2);
    });
  }
});

describe('credentials', { concurrency: 3 }, () => {
  for (const path of ['/collect', '/track.gif']) {
    for (const [attribute, cookie] of [[''], ['credentials="include"', 'session=1']]) {
      test(`${path} ${attribute}: the closing batch has the cookies of any other`, async (t) => {
        const other = await otherOrigin(t, ({ headers }) => ({
          'Access-Control-Allow-Origin': headers.origin ?? '*',
          'Access-Control-Allow-Credentials': 'true',
        }));
        const { page, site, context } = await visit(t, sink(other.url + path, attribute));
        await context.addCookies([{ name: 'session', value: '1', url: other.url }]);
        assert.equal(await outcome(page), 'send:completed');
        await raise(page, 1);
        await page.goto(`${site.url}/blank`);
        await other.received(3);
        assert.deepEqual(
          other.requests.map(({ headers }) => headers.cookie),
          [cookie, cookie],
        );
      });
    }
  }
});

test('a form that is left while a batch awaits its answer is sent on leaving', async (t) => {
  const html = `${sink('/collect')}<track-form name="f"><form><input name="a"></form></track-form><a href="/blank">Go</a>`;
  const { page, site } = await visit(t, html, { answer: () => ({ reply: 'never' }) });
  await page.locator('input').pressSequentially('x');
  await page.$eval('track-sink', (sink) => void (TrackElements.track('first'), sink.flush()));
  await until(() => site.ofKind('first').length);
  await page.click('a');
  await page.waitForURL('**/blank');
  await until(() => site.ofKind('form_abandon').length);
  assert.deepEqual([site.events.length, await stored(page)], [site.ids().size, []]);
});

test("a sink takes over a removed one's events only if their recorder is the same object", async (t) => {
  const { page } = await visit(t, `${CORE}<body>`);
  const recorded = await page.evaluate(() => {
    const log = [];
    const [first, second] = ['first', 'second'].map((name) => ({ record: ({ kind }) => log.push(`${name} ${kind}`) }));
    const show = (recorder, consent) =>
      document.body.replaceChildren(
        Object.assign(document.createElement('track-sink'), { endpoint: '/collect', recorder, consent }),
      );
    const pause = () => new Promise((resolve) => setTimeout(resolve));
    show(first, 'pending');
    return pause().then(() => {
      TrackElements.track('held');
      show(second, 'granted');
      log.push('then');
      show(first, 'granted');
      return log;
    });
  });
  assert.deepEqual(recorded, ['then', 'first held']);
});
