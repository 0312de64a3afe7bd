import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { CORE, flush, raise, stored, useBrowser, waitForLaterEvent } from '../support/visit.js';
import { until } from '../support/wait.js';

const visit = useBrowser();
const shop = (attributes = '') => `${CORE}<track-sink endpoint="/collect" ${attributes}></track-sink>
  <track-click name="leave"><a href="/blank">Leave</a></track-click>`;
const PLAIN = { pages: { '/plain': shop() } };
const DOWN = () => ({ status: 503 });
const UP = () => ({});

/** Exactly `count` events, each once, also after a new page has had its chance to send what was stored. */
async function assertOnce({ site, open }, count) {
  await site.received(count);
  await waitForLaterEvent(await open(), site);
  assert.deepEqual([site.ids().size, site.events.length], [count, count]);
}

for (const mode of ['', 'idempotent']) {
  describe(mode || 'a plain server', { concurrency: 3 }, () => {
    const assertAll = (visited, count) => (mode ? visited.site.received(count) : assertOnce(visited, count));

    for (const transport of ['', 'compress', 'endpoint="/track.gif"']) {
      test(`click, then navigate: all at once ${transport}`, async (t) => {
        const { page, site, open } = await visit(
          t,
          shop(`${mode} batch-wait="600s"`).replace('<track-sink', `<track-sink ${transport}`),
        );
        await raise(page, 19);
        await page.click('a');
        await site.received(20);
        await open();
        await assertAll({ site, open }, 20);
      });
    }

    test('closing the tab: all at once', async (t) => {
      const { page, site, open } = await visit(t, shop(`${mode} batch-wait="600s"`));
      await raise(page, 20);
      await page.close({ runBeforeUnload: true });
      await site.received(20);
      await open();
      await assertAll({ site, open }, 20);
    });

    test('503 three times, then no more activity', async (t) => {
      const { page, site, open } = await visit(t, shop(mode), { answer: DOWN });
      await raise(page, 20);
      await until(() => site.requests.length === 3);
      site.answer = UP;
      await assertOnce({ site, open }, 20);
    });

    test('offline, reload, online', async (t) => {
      const { page, site, open, context } = await visit(t, shop(mode));
      await context.setOffline(true);
      await raise(page, 20);
      await page.reload().catch(() => {});
      await context.setOffline(false);
      await until(() => page.goto(site.url).catch(() => false));
      await assertAll({ site, open }, 20);
    });

    test('two tabs closed during an outage', async (t) => {
      const { page, site, open } = await visit(t, shop(mode), { answer: DOWN });
      const tabs = [page, await open()];
      for (const tab of tabs) await raise(tab, 10).then(() => flush(tab));
      for (const tab of tabs) await tab.close({ runBeforeUnload: true });
      await until(() => tabs.every((tab) => tab.isClosed()));
      site.answer = UP;
      await open();
      await assertAll({ site, open }, 20);
    });

    test('stored, but the reply is lost: the ids stay the same', async (t) => {
      const { page, site } = await visit(t, shop(mode), { answer: () => ({ reply: 'cut' }) });
      await raise(page, 20);
      await flush(page);
      site.answer = UP;
      await page.$eval('track-sink', (sink) => sink.firstLoad);
      assert.deepEqual([site.ids().size, site.events.length > 20], [20, true]);
    });

    test('a 200 KB burst, then leave', async (t) => {
      const { page, site, open } = await visit(t, shop(`${mode} batch-wait="600s"`));
      await raise(page, 20, 'x'.repeat(10_000));
      await page.goto(`${site.url}/blank`);
      await site.received(5);
      await open();
      await assertAll({ site, open }, 20);
    });

    test('leaving with 90 KB of multi-byte events, when the page has used most of the allowance', async (t) => {
      const hog = `<script>addEventListener('pagehide', () => navigator.sendBeacon('/blank', 'x'.repeat(50_000)))</script>`;
      const { page, site, open } = await visit(t, hog + shop(`${mode} batch-wait="600s"`));
      await raise(page, 20, '語'.repeat(1500));
      await page.goto(`${site.url}/blank`);
      await site.received(1);
      assert.ok(site.events.length < 4);
      await open();
      await assertAll({ site, open }, 20);
    });

    test('a tab crashes with a request pending, and another sends its events under their ids', async (t) => {
      const { page, site, open, context } = await visit(t, shop(`${mode} batch-wait="0"`), {
        answer: () => ({ reply: 'never', store: false }),
      });
      await raise(page, 20);
      await until(async () => site.requests.length && (await stored(page)).length === 20);
      // Storage is written through another process, which a crash must not overtake.
      const witness = await open('/blank');
      await until(async () => (await stored(witness)).length === 20);
      (await context.newCDPSession(page)).send('Page.crash').catch(() => {});
      await page.waitForEvent('crash');
      site.answer = UP;
      await open();
      await assertOnce({ site, open }, 20);
      assert.deepEqual(site.ids(), new Set(site.requests[0].events.map(({ id }) => id)));
    });
  });
}

describe('other faults', { concurrency: 3 }, () => {
  test('a request that never answers holds up no link, and times out', async (t) => {
    const { page, site, open } = await visit(t, shop('batch-wait="0" storage="none"'), {
      answer: () => ({ reply: 'never', store: false }),
    });
    const other = await open();
    await raise(page, 20);
    await other.click('a');
    await other.waitForURL('**/blank');
    await until(() => site.requests.length === 2);
    site.answer = UP;
    await assertOnce({ site, open }, 20);
  });

  test("a second tab leaves a living tab's events alone", async (t) => {
    const { page, site, open } = await visit(t, shop('batch-wait="600s"'));
    await raise(page, 20);
    await until(async () => (await stored(page)).length);
    await flush(await open());
    await flush(page);
    await assertOnce({ site, open }, 20);
  });

  test('hiding sends, and batching goes on after it', async (t) => {
    const { page, site } = await visit(t, shop('batch-wait="600s"'));
    const setHidden = (value) =>
      page.evaluate(
        (value) =>
          Object.defineProperty(document, 'hidden', { value, configurable: true }).dispatchEvent(
            new Event('visibilitychange'),
          ),
        value,
      );
    await raise(page, 2);
    await setHidden(true);
    await site.received(2);
    await setHidden(false);
    await raise(page, 3);
    await until(async () => (await stored(page)).length === 3);
    assert.equal(site.events.length, 2);
    await flush(page);
    assert.deepEqual(
      site.requests.map(({ events }) => events.length),
      [2, 3],
    );
  });

  test('a form that was changed and left sends its last stay and one form_abandon', async (t) => {
    const { page, site, open } = await visit(
      t,
      `${shop()}<track-form name="f"><form><input name="a"></form></track-form>`,
      PLAIN,
    );
    await page.locator('input').pressSequentially('x');
    await page.goto(`${site.url}/blank`);
    await until(() => site.ofKind('form_abandon').length);
    await assertOnce({ site, open: () => open('/plain') }, 4);
  });

  test('a submit that leaves the page arrives with its conversion', async (t) => {
    const { page, site, open } = await visit(
      t,
      `${shop()}<track-form name="f"><form action="/blank"><input name="a"></form></track-form>`,
      PLAIN,
    );
    await page.locator('input').pressSequentially('x\n');
    await until(() => site.ofKind('form_conversion').length);
    await assertOnce({ site, open: () => open('/plain') }, 5);
  });
});
