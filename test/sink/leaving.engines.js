// The delivery table in the engine that ENGINE names, against a real server. `npm run test:engines` runs it.
import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { launchEngine } from '../support/engines.js';
import { startSite } from '../support/site.js';
import { CORE } from '../support/visit.js';
import { sleep, until } from '../support/wait.js';

const ENGINE = process.env.ENGINE ?? 'chromium';
const DOWN = () => ({ status: 503 });
const UP = () => ({});
const UNREACHABLE = () => ({ reply: 'cut', store: false });
const FORM = '<track-form name="f"><form action="/blank"><input name="a"><button>Send</button></form></track-form>';
/** To the tracker, a crash is a tab that goes with no event. Not every driver survives a real one. */
const NO_LAST_EVENTS = `<script>for (const type of ['beforeunload', 'pagehide', 'visibilitychange'])
  addEventListener(type, (event) => event.stopImmediatePropagation(), true)</script>`;

let engine;
before(async () => (engine = await launchEngine(ENGINE)));
after(() => engine.close());

const raise = (tab, count, padding = '') =>
  tab.run(
    (count, padding) => {
      while (count--) TrackElements.track('test', { data: { padding } });
    },
    count,
    padding,
  );
const startSending = (tab) => tab.run(() => void document.querySelector('track-sink').flush());
const flush = (tab) => tab.run(() => document.querySelector('track-sink').flush());
const storedCount = (tab) =>
  tab.run(() => Object.values(localStorage).flatMap((text) => JSON.parse(text).events).length);

/** Firefox ends a closing tab's script at a moment of its own choosing, and now and then that costs an event. */
const testThrice = (name, body) =>
  test(name, async (t) => {
    const again = (error) => (t.diagnostic(`tried again after: ${error.message}`), body(t));
    await body(t).catch(again).catch(again);
  });

for (const mode of ['', 'idempotent']) {
  describe(mode || 'a plain server', () => {
    /** Each test has its own port, and so its own storage. */
    async function start(t, { attributes = '', before = '', content = '', answer = UP, elsewhere } = {}) {
      const site = await startSite({ '/blank': '<p>Elsewhere' });
      const server = elsewhere ? await startSite() : site;
      site.pages['/'] = `<!doctype html>${before}${CORE}
        <track-sink ${attributes} endpoint="${server.url}/collect" batch-wait="600s" ${mode}></track-sink>
        <track-click name="leave"><a href="/blank">Leave</a></track-click>${content}`;
      server.answer = answer;
      const tabs = [];
      const open = async () => tabs[tabs.push(await engine.open(site.url)) - 1];
      t.after(async () => {
        try {
          for (const tab of tabs) await tab.close();
        } finally {
          new Set([site, server]).forEach(({ close }) => close());
        }
      });
      return { site: server, open, tab: await open() };
    }

    /** All arrive, and without `idempotent` none twice, though the person comes back. */
    async function assertAll(site, open, count) {
      const next = await open();
      await site.received(count);
      await flush(next);
      await until(async () => !(await storedCount(next)), 'an empty queue');
      assert.deepEqual([site.ids().size, mode ? count : site.events.length], [count, count]);
    }

    const ways = { 'a link': (tab) => tab.click('a'), 'closing the tab': (tab) => tab.close() };
    for (const [way, leave] of Object.entries(ways)) {
      const count = way === 'a link' ? 21 : 20;
      const row = ENGINE === 'firefox' && way !== 'a link' ? testThrice : test;
      for (const [name, options] of Object.entries({
        POST: {},
        'a pixel': { attributes: 'endpoint="/track.gif"' },
        'another origin': { elsewhere: true },
      })) {
        row(`${way}, ${name}: all at once`, async (t) => {
          const { tab, site, open } = await start(t, options);
          await raise(tab, 20);
          assert.deepEqual([await tab.run(() => document.hidden), site.events], [false, []]);
          await leave(tab);
          await site.received(count);
          await assertAll(site, open, count);
        });
      }

      for (const busy of [false, true]) {
        row(`${way}: a form's abandonment at once${busy ? ', while a batch awaits its answer' : ''}`, async (t) => {
          const { tab, site, open } = await start(t, { content: FORM, answer: () => ({ reply: busy && 'never' }) });
          await tab.type('input', 'x');
          await raise(tab, 1);
          await startSending(tab);
          await until(() => site.ofKind('test').length);
          await leave(tab);
          await until(() => site.ofKind('form_abandon').length, 'form_abandon');
          site.answer = UP;
          await flush(await open());
          const abandoned = site.ofKind('form_abandon');
          assert.deepEqual([new Set(abandoned.map(({ id }) => id)).size, abandoned[0].facts.field], [1, 'a']);
          if (!mode) assert.equal(site.events.length, site.ids().size);
        });
      }
    }

    test('a submit that leaves the page arrives with its conversion', async (t) => {
      const { tab, site } = await start(t, { content: FORM });
      await tab.type('input', 'x');
      await tab.click('button');
      await until(() => site.ofKind('form_conversion').length);
      // A driver cannot close a tab that is between two pages.
      await until(() => tab.run(() => location.pathname === '/blank').catch(() => false), 'the next page');
      assert.deepEqual(site.ofKind('form_abandon'), []);
    });

    test('503 for a while, then no more activity', async (t) => {
      const { tab, site, open } = await start(t, { answer: DOWN });
      await raise(tab, 20);
      await flush(tab);
      await until(() => site.requests.length > 1);
      site.answer = UP;
      await site.received(20);
      await assertAll(site, open, 20);
    });

    test('out of reach, leave, back in reach', async (t) => {
      const { tab, site, open } = await start(t, { answer: UNREACHABLE });
      await raise(tab, 20);
      await flush(tab);
      await tab.click('a');
      await until(() => tab.run(() => location.pathname === '/blank').catch(() => false));
      site.answer = UP;
      await assertAll(site, open, 21);
    });

    test('two tabs closed during an outage', async (t) => {
      const { tab, site, open } = await start(t, { answer: DOWN });
      const tabs = [tab, await open()];
      for (const each of tabs) await raise(each, 10).then(() => flush(each));
      for (const each of tabs) await each.close();
      await sleep(300);
      site.answer = UP;
      await assertAll(site, open, 20);
    });

    test('stored, but the reply is lost: the ids stay the same', async (t) => {
      const { tab, site } = await start(t, { answer: () => ({ reply: 'cut' }) });
      await raise(tab, 20);
      await flush(tab);
      site.answer = UP;
      await tab.run(() => document.querySelector('track-sink').firstLoad);
      assert.deepEqual([site.ids().size, site.events.length > 20], [20, true]);
    });

    test('a 200 KB burst, then leave', async (t) => {
      const { tab, site, open } = await start(t);
      await raise(tab, 20, 'x'.repeat(10_000));
      await tab.click('a');
      await site.received(5);
      await assertAll(site, open, 21);
    });

    test('a tab goes with no last event, and another sends what it had stored', async (t) => {
      const { tab, site, open } = await start(t, { before: NO_LAST_EVENTS });
      await raise(tab, 20);
      await until(async () => (await storedCount(tab)) === 20);
      await tab.close();
      await assertAll(site, open, 20);
    });
  });
}
