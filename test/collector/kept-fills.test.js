import assert from 'node:assert/strict';
import { test } from 'node:test';
import { keepFills } from '../../dist/lib/node/collector/kept/keep-fills.js';
import { fields } from '../../dist/lib/node/collector/queries/fields.js';
import { funnel } from '../../dist/lib/node/collector/queries/forms.js';
import { prune } from '../../dist/lib/node/collector/queries/prune.js';
import { steps } from '../../dist/lib/node/collector/queries/steps.js';
import { toRows } from '../../dist/lib/node/collector/row.js';
import { openDuckDb } from '../../dist/lib/node/collector/stores/duckdb.js';
import { dice, inBatches, senselessEvents } from './random-events.js';
import { newFile } from './support.js';

const DAY = 86_400_000;
const START = Date.UTC(2024, 2, 1);
const FILTERS = [
  {},
  { bots: true, page: '/1', device: 'mobile' },
  { source: 'a.example', from: START + 3.3 * DAY, to: START + 19.5 * DAY },
];

async function answersOf(store) {
  const answers = [];
  for (const filter of FILTERS) {
    answers.push(await Promise.all([funnel, fields].map((ask) => ask(store, { ...filter, name: 'order' }))));
    answers.push(await steps(store, filter, ['form_view', 'form_conversion:order']));
  }
  return answers;
}

test('kept fills give the answers that the events do, whatever comes late or is deleted', async (t) => {
  const roll = dice(6);
  const db = newFile();
  let store = await openDuckDb(db);
  t.after(() => store.close());
  function append(events) {
    const agent = () => ({
      device: roll.pick(['mobile', 'desktop']),
      browser: 'Chrome',
      bot: Number(roll.chance(0.2)),
    });
    return store.append([...inBatches(events, 7)].flatMap((events) => toRows({ events }, Date.now(), agent())));
  }
  const keptUntil = () => ((store.kept.spans.get('order')?.to ?? START) - START) / DAY;
  async function assertSame() {
    const answers = await answersOf(store);
    assert.ok(answers.every(([first]) => (first.converted ?? first.visits) > 5));
    assert.deepEqual(answers, await answersOf({ ...store, kept: undefined }));
  }

  const events = senselessEvents(roll, START, 20 * DAY).map((one) => ({
    ...one,
    referrer: roll.pick(['', 'https://a.example/']),
    visitor: one.ts > START + 15 * DAY && roll.chance(0.1) ? 'leaving' : undefined,
  }));
  const late = events.filter(({ ts }) => ts > START + 10 * DAY && roll.chance(0.2));
  await append(events.filter((one) => !late.includes(one)));
  await keepFills(store, 0);
  assert.ok(keptUntil() > 18);
  await assertSame();

  await append(late);
  await store.close();
  store = await openDuckDb(db);
  assert.ok(keptUntil() > 8 && keptUntil() < 10);
  await assertSame();

  await keepFills(store, 0);
  await prune(store, { before: START + 2.5 * DAY });
  assert.ok(keptUntil() > 18);
  await prune(store, { visitor: 'leaving' });
  await assertSame();
  const outside = `SELECT name FROM track_fills WHERE time < ${START + 2.5 * DAY} OR time > ${START + 15 * DAY}`;
  assert.deepEqual(await store.query(outside), []);

  await t.test('fills that were read before a late event came are not kept', async () => {
    const fills = { name: 'order', from: store.kept.spans.get('order').to, to: START + 18 * DAY, lines: [] };
    await store.kept.watch();
    await append([{ ...late[0], id: 'later still', ts: START + 18.5 * DAY }]);
    assert.equal(await store.kept.add(fills), false);
  });
  await keepFills(store, 0);
  await assertSame();
});
