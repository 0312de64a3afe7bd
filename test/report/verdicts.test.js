import assert from 'node:assert/strict';
import { test } from 'node:test';
import { verdictsOf } from '../../dist/lib/page/report/verdicts.js';
import { dice, inBatches } from '../collector/random-events.js';
import { collectorFor } from '../collector/support.js';

const PEOPLE = 1000;
const TRIALS = 400;
/** Each trial is a key of `data` that divides the same people anew. */
const KEYS = Array.from({ length: TRIALS }, (_, trial) => `t${trial}`);

test('identical variants with returning visitors differ "by more than chance" in about 5% of trials', async (t) => {
  const { chance, below } = dice(3);
  const events = Array.from({ length: PEOPLE }, (_, person) => {
    const data = Object.fromEntries(KEYS.map((key) => [key, chance(0.5) ? 'A' : 'B']));
    // A tenth of people return, and buy more.
    const [visits, appetite] = chance(0.1) ? [3 + below(8), 0.6] : [1, 0.08];
    return Array.from({ length: visits }, (_, visit) => {
      const ids = { visitor: `p${person}`, visit: `v${person}.${visit}`, ts: Date.UTC(2024, 2, 1 + visit) };
      return [{ kind: 'pageview', ...ids, data }, ...(chance(appetite) ? [{ kind: 'purchase', ...ids }] : [])];
    });
  }).flat(2);
  const { send, ask } = await collectorFor(t);
  for (const batch of inBatches(events, 200)) await send(batch);

  const alarms = { visitors: 0, visits: 0 };
  for (const key of KEYS) {
    const { unit, variants } = await ask('test', { key, goal: 'purchase' });
    assert.deepEqual([unit, variants[0].total + variants[1].total], ['visitors', PEOPLE]);
    alarms.visitors += verdictsOf(variants)[0].isReal;
    // The same verdict on visits shows that these people would fool a count that ignores who returns.
    const byVisits = ['A', 'B'].map((value) => {
      const own = new Set(events.filter(({ data }) => data?.[key] === value).map(({ visit }) => visit));
      return {
        value,
        total: own.size,
        converted: events.filter(({ kind, visit }) => kind === 'purchase' && own.has(visit)).length,
      };
    });
    alarms.visits += verdictsOf(byVisits)[0].isReal;
  }
  t.diagnostic(`Of ${TRIALS} trials: ${JSON.stringify(alarms)}`);
  assert.ok(
    alarms.visitors >= 0.025 * TRIALS && alarms.visitors <= 0.075 * TRIALS && alarms.visits > 0.1 * TRIALS,
    JSON.stringify(alarms),
  );
});

test('each of many variants has a verdict, and the threshold is shared among them', () => {
  const variants = [...'ABCDEFG'].map((value) => ({ value, total: 1000, converted: { F: 130, G: 200 }[value] ?? 100 }));
  const real = verdictsOf(variants).map(({ variant, isReal }) => variant.value + (isReal ? '!' : ''));
  assert.deepEqual(real, ['G!', 'B', 'C', 'D', 'E', 'F']);
});
