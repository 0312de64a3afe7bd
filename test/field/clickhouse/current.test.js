import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { inventAgent, inventVisit, seededRandom } from '../../../demo/server/visits.js';
import { skipClickHouse, startClickHouse } from '../../collector/clickhouse.js';
import { dice, inBatches, senselessEvents } from '../../collector/random-events.js';
import { everySuite } from '../../collector/suites.js';
import { collectCommand, collectorFor, event, newFile } from '../../collector/support.js';
import { startCurrentClickHouse } from './server.js';

const START = Date.UTC(2024, 2, 1);
const HOUR = 3_600_000;

const DIMENSIONS =
  'kind name scope page path pageName site device source sourceName channel campaign medium entry exit';
const QUESTIONS = [
  ...['summary?goal=purchase', 'timeline', 'keys', 'goals', 'click-through', 'click-through?by=data.sku', 'forms'],
  ...['progress?of=scroll', 'progress?of=media', 'tracking-health'],
  ...[...DIMENSIONS.split(' '), 'data.variant', 'facts.href'].flatMap((by) => [
    `breakdown?by=${by}`,
    `breakdown?by=${by}&count=visits&goal=purchase`,
  ]),
  ...['funnel', 'fields', 'form-doubts', 'form-timeline'].flatMap((name) => [
    `${name}?form=checkout`,
    `${name}?form=order`,
  ]),
  'steps?step=pageview&step=click&step=click&step=form_conversion',
];
const RANGE = { from: START - HOUR, to: START + 200 * HOUR };
const FILTERS = [
  RANGE,
  { from: START + 30.1 * HOUR, to: START + 60.3 * HOUR, bots: 'include', device: 'mobile' },
  { ...RANGE, source: 'newsletter', 'data.variant': 'B' },
  { ...RANGE, path: '/*1*' },
  { from: START + 30.1 * HOUR, to: START + 60.3 * HOUR, kind: 'pageview' },
  // Too short for a whole slot of `pages`.
  { from: START + 30.01 * HOUR, to: START + 30.49 * HOUR },
];

async function everyAnswer({ ask, stored }) {
  const answers = { events: (await stored()).map(({ id }) => id).sort() };
  for (const filter of FILTERS) {
    for (const question of QUESTIONS) {
      const [name, own = ''] = question.split('?');
      const query = `${own}&${new URLSearchParams(filter)}`;
      answers[`${name}?${query}`] = await ask(name, query);
    }
  }
  return answers;
}

/** Invented visits and senseless ones, by the user agent that sends them. */
function eventsByAgent(seed) {
  const random = seededRandom(seed);
  const byAgent = new Map([['curl', senselessEvents(dice(seed), START, 100 * HOUR)]]);
  for (let count = 0; count < 400; count++) {
    const agent = inventAgent(random);
    const events = inventVisit(random, START + Math.floor(random() * 100 * HOUR), agent);
    if (count % 5 === 0) for (const event of events) delete event.visit;
    byAgent.set(agent.header, [...(byAgent.get(agent.header) ?? []), ...events]);
  }
  return byAgent;
}

/** Sends everything in an order of its own, with repeats, and kills the collector while it derives the first half. */
async function answersAfterSending(t, flags, byAgent, seed) {
  const { shuffled, below, chance } = dice(seed);
  const batches = shuffled(
    [...byAgent].flatMap(([agent, events]) =>
      [...inBatches(shuffled(events), 200 + below(600))].map((batch) => [agent, batch]),
    ),
  );
  const doomed = await collectCommand(t, flags);
  const early = batches.splice(0, batches.length >> 1);
  for (const [index, batch] of early.entries()) {
    await doomed.sendAs(...batch);
    if (index === 3) await doomed.ask('summary');
  }
  const asked = doomed.ask('summary').catch(() => undefined);
  await doomed.sendAs(...batches[0]);
  doomed.child.kill('SIGKILL');
  await Promise.all([doomed.exited, asked]);

  const collector = await collectCommand(t, flags);
  for (const batch of shuffled([...batches, ...early.filter(() => chance(0.3))])) {
    await collector.sendAs(...batch);
    if (chance(0.2)) await collector.ask('summary');
  }
  return everyAnswer(collector);
}

describe('on a current ClickHouse', () => {
  let server;
  let databases = 0;
  before(async () => (server = await startCurrentClickHouse()));
  after(() => server.stop());
  const newStore = () => ({ clickhouse: `${server.url}/test_${databases++}` });

  everySuite(newStore);

  test('each insert asks to be answered only once it is stored', async (t) => {
    const { send, ask } = await collectorFor(t, newStore());
    server.inserts.length = 0;
    await send([event()]);
    await ask('summary');
    assert.ok(server.inserts.length > 1);
    assert.deepEqual(new Set(server.inserts.map((settings) => settings.get('wait_for_async_insert'))), new Set(['1']));
  });

  test('the comparison of variants does not pair every person with every order', async (t) => {
    const store = newStore();
    const { sendAs, ask } = await collectorFor(t, store);
    for (const [agent, events] of eventsByAgent(1))
      for (const batch of inBatches(events, 500)) await sendAs(agent, batch);
    server.joins.length = 0;
    await ask('test', 'key=variant&goal=purchase');
    assert.ok(server.joins.length);
    const url = `${server.url}/?database=${new URL(store.clickhouse).pathname.slice(1)}`;
    for (const sql of [...server.joins]) {
      const plan = await (await fetch(url, { method: 'POST', body: `EXPLAIN actions = 1 ${sql}` })).text();
      assert.match(plan, /Type: inner/i);
      assert.doesNotMatch(plan, /Type: cross/i);
    }
  });

  test('every route answers alike on each store, however the events arrived', async (t) => {
    const byAgent = eventsByAgent(1);
    const expected = await answersAfterSending(t, ['--db', newFile()], byAgent, 2);
    const { converted, revenue } = Object.values(expected)[1];
    assert.ok(converted > 10 && revenue.EUR > 100);
    async function assertAlike(t, flags, seed) {
      const answers = await answersAfterSending(t, flags, byAgent, seed);
      for (const [question, answer] of Object.entries(expected))
        assert.deepEqual({ [question]: answers[question] }, { [question]: answer });
    }
    await t.test('DuckDB', (t) => assertAlike(t, ['--db', newFile()], 3));
    await t.test('a current ClickHouse', (t) => assertAlike(t, ['--clickhouse', newStore().clickhouse], 4));
    await t.test("Debian's ClickHouse", { skip: skipClickHouse }, async (t) => {
      const [old] = await startClickHouse();
      t.after(() => old.stop());
      await assertAlike(t, ['--clickhouse', `${old.url}/alike`], 5);
    });
  });
});
