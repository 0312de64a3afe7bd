import assert from 'node:assert/strict';
import { test } from 'node:test';
import { answerOf, visitsIn } from './oracle.js';
import { dice } from './random-events.js';
import { MINUTE, randomShop, SPAN, START } from './random-shop.js';
import { collectorFor } from './support.js';

const SEED = Number(process.env.SEED ?? 1);
const QUESTIONS = Number(process.env.QUESTIONS ?? 120);

const OF_VISITS = ['visits', 'converted', 'sales', 'salesWithoutVisit', 'bounced', 'revenue', 'refunded'];
const OF_EVENTS = ['events', 'pageviews', 'impressions', 'clicks'];
const MEASURES = [...OF_VISITS, ...OF_EVENTS, 'visitors', 'medianVisitMs', 'medianEngagedMs'];
const TIME_UNITS = ['hour', 'day', 'week', 'month'];
const ONE_A_VISIT = ['device', 'browser', 'os', 'source', 'medium', 'campaign', 'content', 'term', 'entry', 'exit'];
const OF_EVENT = ['kind', 'name', 'scope', 'facts.href'];
const DIMENSIONS = [
  ...ONE_A_VISIT,
  ...OF_EVENT,
  'site',
  'path',
  'page',
  'pageName',
  'visitor',
  'data.sku',
  'data.variant',
];
const ZONES = ['UTC', 'Europe/Berlin', 'America/New_York', 'Asia/Kathmandu', 'Pacific/Kiritimati', 'Pacific/Marquesas'];

const parametersOf = ({ measures, by, filters, bots, ...rest }) => [
  ...Object.entries({ measures, by, bots: bots ? 'include' : 'exclude', ...rest }).filter(
    ([, value]) => value !== undefined,
  ),
  ...filters.flatMap(([name, operator, values]) => values.map((value) => [name + operator, value])),
];

function randomQuestion({ below, chance, pick, shuffled }, visits) {
  const rounded = (time) => time - (time % pick([1, 15 * MINUTE, 1440 * MINUTE]));
  const from = chance(0.7) ? rounded(pick(visits).ended - below(3 * MINUTE)) : undefined;
  const to = chance(0.6)
    ? rounded((from ?? START) + 1440 * MINUTE + below(SPAN))
    : from && chance(0.3)
      ? from + below(20 * MINUTE)
      : undefined;
  const plain = { measures: ['events'], filters: [], goal: 'purchase', bots: true };
  const filters = shuffled(DIMENSIONS)
    .slice(0, pick([0, 0, 1, 1, 2]))
    .map((name) => {
      const seen = answerOf(visits, { ...plain, by: [name] }).map((row) => row[name]);
      if (name === 'path' && chance(0.3)) return [name, pick(['', '!']), ['/a*']];
      return [name, pick([':', ':', '!:']), Array.from({ length: 1 + below(3) }, () => pick(seen))];
    });
  return {
    ...{ from, to, filters, zone: pick(ZONES), bots: chance(0.2) },
    measures: shuffled(MEASURES).slice(0, pick([1, 2, 4, MEASURES.length])),
    by: shuffled([...DIMENSIONS, ...TIME_UNITS, 'day', 'path'])
      .slice(0, below(4))
      .filter((name, at, all) => all.indexOf(name) === at),
    goal: pick(['purchase', 'purchase', 'purchase:order', '/thanks', 'click:x']),
  };
}

function sumOf(rows, measure) {
  const sums = {};
  for (const row of rows)
    for (const [key, figure] of typeof row[measure] === 'object'
      ? Object.entries(row[measure] ?? {})
      : [['', row[measure]]])
      if (figure) sums[key] = (sums[key] ?? 0) + figure;
  return sums;
}

/** Random questions about random visits. `SEED` and `QUESTIONS` in the environment give others, and more. */
export function oracleSuite(newStore) {
  test('api/query agrees with a naive count of the export, with its own totals, and with its own filters', async (t) => {
    const roll = dice(SEED);
    const { sendAs, stored, ask } = await collectorFor(t, newStore());
    const sent = roll.shuffled(randomShop(roll, 150));
    for (const agent of new Set(sent.map(([agent]) => agent)))
      await sendAs(
        agent,
        sent.flatMap(([sender, event]) => (sender === agent ? event : [])),
      );
    const visits = visitsIn(await stored());
    const rowsOf = async (question) => (await ask('query', parametersOf(question))).rows;

    const seen = new Set();
    for (let count = 0; count < QUESTIONS; count++) {
      const question = randomQuestion(roll, visits);
      const { measures, by, filters } = question;
      const rows = await rowsOf(question);
      const keyed = (list) => ({
        question,
        ...Object.fromEntries(list.map((row) => [JSON.stringify(by.map((name) => row[name])), row])),
      });
      assert.deepEqual(keyed(rows), keyed(answerOf(visits, question)));
      for (const measure of measures) if (Object.keys(sumOf(rows, measure)).length) seen.add(measure);
      if (!by.length || !rows.length) continue;

      const [total] = await rowsOf({ ...question, by: [] });
      const isDivided = by.every((name) => [...TIME_UNITS, ...ONE_A_VISIT].includes(name));
      for (const measure of measures.filter(
        (name) => OF_EVENTS.includes(name) || (isDivided && OF_VISITS.includes(name)),
      ))
        assert.deepEqual([question, sumOf(rows, measure)], [question, sumOf([total], measure)]);

      // A filter on `data` takes whole visits, so it gives a row's own count only where that is of whole visits.
      const names = by.filter((name) => !TIME_UNITS.includes(name));
      const asked = [...names, ...filters.map(([name]) => name)];
      const hasData = names.some((name) => name.startsWith('data.'));
      if (names.length < by.length || new Set(asked).size < asked.length) continue;
      if (hasData && asked.some((name) => OF_EVENT.includes(name))) continue;
      const row = roll.pick(rows);
      const [own] = await rowsOf({
        ...question,
        by: [],
        filters: [...filters, ...names.map((name) => [name, ':', [row[name]]])],
      });
      for (const measure of measures.filter(
        (name) => OF_VISITS.includes(name) || (!hasData && OF_EVENTS.includes(name)),
      ))
        assert.deepEqual([question, row, own[measure]], [question, row, row[measure]]);
    }
    assert.deepEqual([...seen].sort(), MEASURES.toSorted(), 'Each measure had a figure in some answer.');
  });
}
