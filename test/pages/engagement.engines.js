// `<track-page engagement>` in the engine that ENGINE names, against a real server. `npm run test:engines` runs it.
import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { launchEngine } from '../support/engines.js';
import { startSite } from '../support/site.js';
import { FULL, LOADER } from '../support/visit.js';
import { until } from '../support/wait.js';

const HOUR = 3_600_000;
/** Lets a test move the page's clock on, in place of waiting. */
const CLOCK = `<script>{
  const real = Date.now;
  window.skipped = 0;
  Date.now = () => real() + skipped;
  addEventListener('pageshow', (event) => (window.wasCached = event.persisted));
  const add = EventTarget.prototype.addEventListener;
  EventTarget.prototype.addEventListener = function (type, ...rest) {
    window.isMeasuring ||= type === 'wheel';
    add.call(this ?? window, type, ...rest);
  };
}</script>`;

let engine;
before(async () => (engine = await launchEngine(process.env.ENGINE ?? 'chromium')));
after(() => engine.close());

for (const [name, script] of Object.entries({ 'the full file': FULL, 'the loader': LOADER })) {
  describe(`engagement, with ${name}`, () => {
    async function start(t) {
      const site = await startSite({
        '/blank': '<p>Elsewhere',
        '*': `<!doctype html>${CLOCK}${script}<track-sink endpoint="/collect" batch-wait="0" idempotent visit></track-sink>
          <track-page name="first" data-topic="ferns" engagement></track-page><button>Read on</button> <a href="/blank">Leave</a>`,
      });
      const tab = await engine.open(site.url);
      t.after(() => tab.close().finally(site.close));
      await until(() => tab.run(() => window.isMeasuring === true), 'the tracker');
      const unique = (kind) => [...new Map(site.ofKind(kind).map((event) => [event.id, event])).values()];
      /** Waits for so many, and gives each in whole tens of seconds, which the test's own time does not reach. */
      async function engaged(count) {
        await until(() => unique('engagement').length >= count, `${count} of engagement`);
        return unique('engagement').map(({ facts }) => 10 * Math.floor(facts.ms / 10_000));
      }
      return { tab, unique, engaged, skip: (ms) => tab.run((ms) => void (window.skipped += ms), ms) };
    }

    test('a hidden tab reports its time and counts no more, and idle time is left out', async (t) => {
      const { tab, unique, engaged, skip } = await start(t);
      await skip(20_000);
      const show = await tab.hide();
      assert.deepEqual(await engaged(1), [20]);
      await show();
      await until(() => tab.run(() => !document.hidden), 'the tab to show');
      await skip(20_000);
      await tab.click('button');
      await skip(5 * HOUR);
      await tab.run(() => void location.assign('/blank'));
      assert.deepEqual(await engaged(2), [20, 50]);
      const [{ view, visit }] = unique('pageview');
      for (const event of unique('engagement'))
        assert.deepEqual(
          [event.view, event.visit, event.interactive, event.data],
          [view, visit, false, { topic: 'ferns' }],
        );
    });

    test("each route has its own time, under its own address and name, before the next one's page view", async (t) => {
      const { tab, unique, engaged, skip } = await start(t);
      await until(() => unique('pageview').length, 'the page view');
      await skip(20_000);
      await tab.run(() => {
        history.pushState(null, '', '/second');
        document.querySelector('track-page').outerHTML = '<track-page name="second" engagement></track-page>';
      });
      await until(() => unique('pageview').length === 2, 'the second page view');
      await skip(10_000);
      await tab.click('a');
      assert.deepEqual(await engaged(2), [20, 10]);
      const placeOf = ({ view, url, name }) => [view, url, name];
      assert.deepEqual(unique('engagement').map(placeOf), unique('pageview').map(placeOf));
      assert.ok(unique('engagement')[0].ts < unique('pageview')[1].ts);
    });

    test('a page that comes back from the back/forward cache begins anew', async (t) => {
      const { tab, unique, engaged, skip } = await start(t);
      await skip(20_000);
      await tab.click('a');
      await engaged(1);
      await until(() => tab.run(() => location.pathname === '/blank').catch(() => false), 'the other page');
      await tab.run(() => void setTimeout(() => history.back()));
      await until(() => unique('pageview').length === 2, 'the return');
      assert.equal(await tab.run(() => window.wasCached), true);
      await skip(10_000);
      await tab.run(() => void location.assign('/blank'));
      await until(
        () => unique('engagement').some(({ view }) => view === unique('pageview')[1].view),
        'the second view',
      );
      assert.deepEqual((await engaged(2)).filter(Boolean), [20, 10]);
      assert.equal(unique('engagement').at(-1).view, unique('pageview')[1].view);
    });
  });
}
