import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { check } from '../../../dist/lib/node/check/check.js';
import { readOptions } from '../../../dist/lib/node/cli/check.js';
import { collectorFor, newFile, newFolder } from '../../collector/support.js';
import { closeContext, launchBrowser } from '../../support/browser.js';
import { flush } from '../../support/visit.js';
import { until } from '../../support/wait.js';
import { expectedOf, JOURNEY, MISMATCH, viewsOf } from './journey.js';
import { buildShop, installPackage, SHOPS } from './shops.js';

/** More runs show more. On a busy machine, try CHECK_RUNS=20. */
const CHECK_RUNS = Number(process.env.CHECK_RUNS ?? 2);

let browser;
before(async () => ([browser] = await Promise.all([launchBrowser(), installPackage()])));
after(() => browser.close());

/** Takes each step once the collector has exactly the events of those before it. Returns what the console said. */
async function play(t, steps, url, collector, prepare) {
  const context = await browser.newContext();
  t.after(() => closeContext(context));
  const page = await context.newPage();
  const complaints = [];
  // The browser itself logs a refused order, and the icon that the shops lack.
  page.on('console', (message) => {
    if (/error|warning/.test(message.type()) && !/^Failed to load resource/.test(message.text()))
      complaints.push(message.text());
  });
  page.on('pageerror', (error) => complaints.push(error.message));
  await prepare?.(page);
  const views = async () => viewsOf((await collector.stored()).filter((event) => event.url.startsWith(`${url}/`)));
  for (const [index, { act }] of steps.entries()) {
    const expected = expectedOf(steps.slice(0, index + 1));
    await act(page, url);
    await page.waitForFunction(() => window.isHydrated && customElements.get('track-sink'));
    const hasAll = () => flush(page).then(async () => isDeepStrictEqual(await views(), expected));
    await until(hasAll, 'the events', 10_000).catch(() => {});
    assert.deepEqual(await views(), expected);
  }
  // Whatever was still waiting goes when the page is left, ahead of this event.
  await page.evaluate(() => dispatchEvent(new PageTransitionEvent('pagehide')));
  await flush(page);
  assert.deepEqual(await views(), expectedOf(steps));
  return complaints;
}

/** Holds the framework's scripts back until the loader has counted the server's markup. */
const hydrateLate = (url, collector) => (page) =>
  page.route(`${url}/**/*.js`, async (route) => {
    const isCounted = ({ kind, url: at }) => kind === 'form_fields_view' && at === `${url}/mismatch`;
    await until(async () => (await collector.stored()).some(isCounted), 'the first events', 3000).catch(() => {});
    await route.continue();
  });

for (const name of Object.keys(SHOPS)) {
  for (const way of ['import', 'loader']) {
    test(`${name}, through the ${way}`, { concurrency: true, timeout: 400_000 + CHECK_RUNS * 60_000 }, async (t) => {
      const collector = await collectorFor(t, { db: newFile() });
      const shop = await buildShop(name, way, collector.url);
      assert.doesNotMatch(shop.output, /track-elements: /);
      const journeys = [0, 800].map((delay) =>
        t.test(`the journey counts everything once, when the server takes ${delay} ms`, async (t) => {
          assert.deepEqual(await play(t, JOURNEY, await shop.serve(t, delay), collector), []);
        }),
      );
      await Promise.all(journeys);
      await t.test('check finds nothing, and writes the same plan each time', async (t) => {
        const url = await shop.serve(t, 0);
        const plans = new Set();
        for (let run = 0; run < CHECK_RUNS; run++) {
          const file = join(newFolder(), 'plan.csv');
          const findings = await check(readOptions([url, '--write-plan', file]), async () => browser, {
            print() {},
            onProgress() {},
          });
          assert.deepEqual(findings, []);
          plans.add(await readFile(file, 'utf8'));
        }
        assert.deepEqual([...plans].slice(1), []);
        assert.match([...plans][0], /form_submit:order[^]*pageview:palm[^]*view_item/);
      });
      // Astro hydrates nothing.
      if (name === 'Astro') return;
      await t.test('a hydration that fails counts nothing twice', async (t) => {
        const url = await shop.serve(t, 0);
        await play(t, MISMATCH, url, collector, way === 'loader' ? hydrateLate(url, collector) : undefined);
      });
    });
  }
}

test("Next's build warns of an import that never reaches the browser", async () => {
  const { output } = await buildShop('Next', 'mistake', 'http://127.0.0.1', (code) =>
    code.replace("'use client';", ''),
  );
  assert.match(output, /track-elements: this import is in a server component/);
});
