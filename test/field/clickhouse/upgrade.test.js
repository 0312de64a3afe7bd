import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { inventAgent, inventVisit, seededRandom } from '../../../demo/server/visits.js';
import { skipClickHouse, startClickHouse } from '../../collector/clickhouse.js';
import { buildRelease, cutTo, skipRelease } from '../../collector/release.js';
import { collectorFor, newFile } from '../../collector/support.js';
import { startCurrentClickHouse } from './server.js';

const START = Date.UTC(2024, 2, 1);
const HOUR = 3_600_000;

const FILTERS = ['', 'page=/checkout.html', `from=${START + 20.1 * HOUR}&to=${START + 70.3 * HOUR}`];
const QUESTIONS = ['summary?', 'timeline?', 'keys?', 'click-through?', 'forms?', 'breakdown?by=page'];
const SINCE_VISITS = {
  filters: ['source=newsletter', 'device=mobile&campaign=spring', 'site=outlet.example&bots=include'],
  questions: [
    ...['funnel?form=checkout', 'fields?form=checkout', 'steps?step=impression&step=click&step=form_conversion'],
    ...['source', 'campaign', 'page', 'browser', 'data.sku'].flatMap((by) => [
      `breakdown?by=${by}`,
      `breakdown?by=${by}&count=visits`,
    ]),
  ],
};

const SINCE_GOALS = {
  filters: [
    'sourceName=Google',
    'data.variant=B&channel=email',
    'path=/guides/*',
    'entry=/&kind=click',
    'pageName=thanks',
  ],
  questions: [
    ...[
      'summary?goal=purchase',
      'summary?goal=form_conversion:checkout',
      'goals?',
      'progress?of=scroll',
      'progress?of=media',
    ],
    ...[
      'click-through?by=data.sku',
      'form-timeline?form=checkout',
      'breakdown?by=facts.href',
      'breakdown?by=kind&count=visits',
    ],
    ...['channel', 'path', 'entry', 'data.variant'].map((by) => `breakdown?by=${by}&count=visits&goal=purchase`),
  ],
};

async function sendVisits({ sendAs }) {
  const random = seededRandom(4);
  const byAgent = new Map();
  for (let count = 0; count < 300; count++) {
    const agent = inventAgent(random);
    const events = inventVisit(random, START + (count * HOUR) / 3, agent).map((one, index) => ({
      ...one,
      id: `${count} ${index}`,
      visit: count % 5 ? one.visit : undefined,
    }));
    byAgent.set(agent.header, [...(byAgent.get(agent.header) ?? []), ...events]);
  }
  for (const batch of byAgent) await sendAs(...batch);
}

async function answersOf({ ask, stored }, schema) {
  const added = [SINCE_VISITS, SINCE_GOALS].slice(0, schema - 1);
  const [filters, questions] = [added.flatMap((each) => each.filters), added.flatMap((each) => each.questions)];
  const answers = { ids: (await stored()).map(({ id }) => id).sort() };
  for (const filter of [...FILTERS, ...filters])
    for (const question of [...QUESTIONS, ...questions])
      answers[`${question}&${filter}`] = await ask(...`${question}&${filter}`.split('?'));
  return answers;
}

/** A visit's length is one of the corrected figures: it leaves out the wait before a `form_abandon`. */
function withoutLengths(answers) {
  const lengths = [];
  const others = JSON.parse(JSON.stringify(answers), (key, value) =>
    key === 'medianVisitMs' ? void lengths.push(value) : value,
  );
  return { lengths, others };
}

describe('a store that a release wrote', { skip: skipRelease }, () => {
  let current;
  before(async () => (current = await startCurrentClickHouse()));
  after(() => current.stop());

  for (const schema of [1, 2, 3]) {
    test(`of schema version ${schema} gives that release's answers`, async (t) => {
      const startRelease = await buildRelease(schema);
      async function written(options) {
        const release = await startRelease(t, options);
        await sendVisits(release);
        // The first two releases' own queries fail on a current ClickHouse. The third derives its rows for a query.
        const answers = options.db ? await answersOf(release, schema) : schema > 2 && (await release.ask('summary'));
        await release.close();
        return answers;
      }
      const db = newFile();
      const expected = await written({ db });
      async function assertWhole(t, options) {
        if (!options.db) await written(options);
        const collector = await collectorFor(t, options);
        const answers = cutTo(expected, await answersOf(collector, schema));
        const [now, then] = [answers, expected].map(withoutLengths);
        assert.deepEqual(now.others, then.others);
        assert.ok(now.lengths.every((ms, index) => ms <= then.lengths[index]));
        const [{ marks }] = await collector.ask('progress', { of: 'scroll' });
        assert.equal(marks.length, 4, 'Its facts can be read.');
      }
      await t.test('on DuckDB', (t) => assertWhole(t, { db }));
      await t.test('on a current ClickHouse', (t) => assertWhole(t, { clickhouse: `${current.url}/schema_${schema}` }));
      await t.test("on Debian's ClickHouse", { skip: skipClickHouse }, async (t) => {
        const [old] = await startClickHouse();
        t.after(() => old.stop());
        await assertWhole(t, { clickhouse: `${old.url}/schema_${schema}` });
      });
    });
  }
});
