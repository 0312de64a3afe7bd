import { gzipSync } from 'node:zlib';
import { sleep } from '../support/wait.js';
import { inTurns, median, withPage } from './page-rig.js';
import { built, trackers } from './page-trackers.js';

const ours = trackers['track-elements'];
const shop = ({ button = (html) => html }) =>
  `<h1>Shop</h1>${button('<button>Buy</button>')}<form><input name="q"></form>${'<p>Text <a href="/a">link</a></p>'.repeat(100)}`;
const round = (number, digits = 1) => Number(number.toFixed(digits));
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

/** Each measure returns the rows of a table. */
export const measures = {
  async size() {
    const scripts = { 'track-elements core': { script: await built('track-elements.core.js') }, ...trackers };
    delete scripts.none;
    // What it fetches depends on the page: see size.js.
    delete scripts.loader;
    return mapValues(scripts, ({ script }) => ({ 'gzipped bytes': gzipSync(script, { level: 9 }).length }));
  },

  async start(chosen) {
    const times = await inTurns(9, chosen, (tracker) =>
      withPage(tracker, shop(tracker), ({ busy }) => sleep(1000).then(busy)),
    );
    return mapValues(times, (each) => ({ 'ms added in the first second': round(median(each) - median(times.none)) }));
  },

  async click(chosen) {
    const runs = await inTurns(3, chosen, (tracker) =>
      withPage(tracker, shop(tracker), async ({ page, busy, sent }) => {
        const { x, y } = await page.locator('button').boundingBox();
        await page.mouse.move(x + 5, y + 5);
        // Longer than any tracker's batch, so that the page view is not counted.
        await sleep(3500);
        const [time, bytes, start] = [await busy(), sent.bytes, Date.now()];
        for (let count = 1; count <= 100; count++) {
          await page.mouse.down();
          await page.mouse.up();
          await sleep(start + count * 100 - Date.now());
        }
        await sleep(3500);
        return { ms: ((await busy()) - time) / 100, bytes: sent.bytes - bytes };
      }),
    );
    const ms = (name) => median(runs[name].map((run) => run.ms));
    return mapValues(runs, (each, name) => ({
      'ms added per click': round(ms(name) - ms('none'), 2),
      'bytes for 100 clicks': median(each.map((run) => run.bytes)),
    }));
  },

  async rerender() {
    const render = async () => {
      const list = document.querySelector('main');
      for (let pass = 0; pass < 10; pass++) {
        list.replaceChildren();
        for (let n = 0; n < 10_000; n++)
          list.append(
            Object.assign(document.createElement('div'), { className: `row-${pass}`, textContent: `Row ${n}` }),
          );
        await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      }
    };
    const selectors = {
      ...ours,
      markup: `${ours.markup}<track-click selector=".advert > a"></track-click><track-visible selector=".advert"></track-visible>`,
    };
    const times = await inTurns(
      9,
      { none: trackers.none, 'track-elements': ours, 'with two selectors': selectors },
      (tracker) =>
        withPage(tracker, '<main></main>', async ({ page, busy }) => {
          const before = await busy();
          await page.evaluate(render);
          return ((await busy()) - before) / 10;
        }),
    );
    return mapValues(times, (each) => ({
      'ms per render': round(median(each)),
      '% slower': round(100 * (median(each) / median(times.none) - 1)),
    }));
  },

  async idle(chosen) {
    // The control shows that the measure can see a timer.
    const control = { script: 'setInterval(() => document.title, 1000)' };
    const runs = await inTurns(1, { ...chosen, control }, (tracker) =>
      withPage(tracker, shop(tracker), async ({ devtools, metric }) => {
        await sleep(4000);
        let timers = 0;
        devtools.on(
          'Tracing.dataCollected',
          ({ value }) => (timers += value.filter(({ name }) => name === 'TimerFire').length),
        );
        await devtools.send('Tracing.start', { traceConfig: { includedCategories: ['devtools.timeline'] } });
        const before = await metric('ScriptDuration');
        await sleep(10_000);
        const script = 1000 * ((await metric('ScriptDuration')) - before);
        await Promise.all([
          new Promise((resolve) => devtools.once('Tracing.tracingComplete', resolve)),
          devtools.send('Tracing.end'),
        ]);
        return { 'timers fired in 10 s': timers, 'script ms': round(script, 2) };
      }),
    );
    return mapValues(runs, ([run]) => run);
  },

  heap: () =>
    withPage(ours, '<main></main>', async ({ page, devtools, metric }) => {
      const cycle = async () => {
        const frames = () =>
          new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(resolve))));
        const main = document.querySelector('main');
        main.innerHTML =
          '<track-visible name="card"><track-click name="buy"><p>Card</p></track-click></track-visible>'.repeat(5000);
        await frames();
        main.replaceChildren();
        await frames();
      };
      const rows = {};
      for (let cycles = 0; cycles <= 20; cycles++) {
        if (cycles) await page.evaluate(cycle);
        if (![0, 1, 10, 20].includes(cycles)) continue;
        await sleep(2000);
        for (let pass = 0; pass < 2; pass++) await devtools.send('HeapProfiler.collectGarbage');
        rows[`after ${cycles}`] = {
          'heap KB': Math.round((await metric('JSHeapUsedSize')) / 1000),
          nodes: await metric('Nodes'),
        };
      }
      return rows;
    }),
};
