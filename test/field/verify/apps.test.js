import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { readOptions } from '../../../dist/lib/node/cli/record.js';
import { record } from '../../../dist/lib/node/verify/record.js';
import { useVerify } from '../../verify/support.js';
import { REGRESSIONS, startApps } from './apps.js';
import { JOURNEYS } from './journeys.js';

const RUNS = 3;
const rig = useVerify();

/** The journeys are recorded on one origin, and played on others. */
let origin;
before(async () => (origin = await startApps()));
after(() => origin.close());

/** Records as `track-elements record` does, with no panel in the app. */
async function recordJourney([path, act, flags = []]) {
  let onStart;
  const started = new Promise((resolve) => (onStart = resolve));
  const acted = started.then(async (page) => {
    await act(page);
    // As long as it takes a person to reach for Stop.
    await page.waitForTimeout(1000);
  });
  const options = readOptions([origin.url + path, '--device', 'Desktop Chrome', ...flags]);
  const listeners = { onStart, onWarning: assert.fail };
  const recording = record(
    options,
    async () => rig.browser,
    listeners,
    acted.catch(() => undefined),
  );
  const [journey] = await Promise.all([recording, acted]);
  return journey;
}

const recorded = new Map();
const journeyNamed = (name) => recorded.get(name) ?? recorded.set(name, recordJourney(JOURNEYS[name])).get(name);

describe('no false alarm on the unchanged apps', { concurrency: 2 }, () => {
  for (const name of Object.keys(JOURNEYS)) {
    test(`${name}, ${RUNS} times`, async (t) => {
      const [journey, site] = [await journeyNamed(name), await startApps()];
      t.after(site.close);
      const events = journey.steps.flatMap((step) => step.events);
      assert.ok(events.length > 1 && events.some(({ sinks }) => sinks.length === 2), JSON.stringify(events));
      for (let run = 0; run < RUNS; run++) {
        const { result } = await rig.passes(journey, '--url', site.url);
        assert.deepEqual(
          result.steps.filter(({ skipped }) => skipped),
          [],
        );
      }
      // The vendor's script did send while the person was being recorded.
      assert.deepEqual([site.requests, site.vendorCalls, origin.vendorCalls > 0], [[], 0, true]);
    });
  }
});

describe('every seeded regression is caught', { concurrency: 2 }, () => {
  for (const [fault, [name, from, to, message]] of Object.entries(REGRESSIONS)) {
    test(fault, async (t) => {
      const [journey, site] = [await journeyNamed(name), await startApps([from, to])];
      t.after(site.close);
      const { result } = await rig.fails(journey, message, '--url', site.url, '--timeout', '3000');
      assert.equal(result.error, undefined);
    });
  }
});
