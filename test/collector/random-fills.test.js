import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Median } from '../../dist/lib/node/collector/fills/median.js';
import { fields } from '../../dist/lib/node/collector/queries/fields.js';
import { funnel } from '../../dist/lib/node/collector/queries/forms.js';
import { openDuckDb } from '../../dist/lib/node/collector/stores/duckdb.js';
import { openStore } from '../../dist/lib/node/collector/stores/open.js';
import { skipClickHouse, startClickHouse } from './clickhouse.js';
import * as step from './form-events.js';
import { dice, inBatches, senselessEvents } from './random-events.js';
import { collectorFor, newFile } from './support.js';

const START = Date.UTC(2024, 2, 1);
const HOUR = 3_600_000;
const STEPS = [['name', 'street', 'zip'], ['card', 'terms'], ['note']];

const add = (counts, key) => (counts[key] = (counts[key] ?? 0) + 1);

/** Plays one person on a checkout of three pages. Returns the pages, and writes down in `truth` what they really did. */
function play({ chance, pick }, hasSections, truth) {
  const pages = [];
  const [uses, errors] = [{}, {}];
  let tries = 0;
  const sectionOf = (page) => (hasSections ? `Step ${page}` : '');
  const open = (page) => pages.push([step.viewed, step.shown(sectionOf(page), ...STEPS[page])]);
  const raise = (...steps) => pages.at(-1).push(...steps);

  /** Returns the field at which the person leaves, if they do. */
  function getPast(page) {
    const place = (field) => `${sectionOf(page)}/${field}`;
    for (let todo = STEPS[page]; ;) {
      for (const field of todo) {
        raise(step.used(place(field)));
        add(uses, field);
        if (!chance(0.08)) continue;
        if (chance(0.5)) raise(step.abandoned(place(field)));
        return field;
      }
      const blocked = chance(0.1) ? 2 : 0;
      raise(step.blocked(blocked, step.submitted), step.convertedBy('submit'));
      tries += blocked;
      if (!chance(0.3)) return undefined;
      tries++;
      todo = [pick(STEPS[page])];
      open(page);
      raise(step.returned(step.refused(place(todo[0]), 'invalid')));
      add(errors, todo[0]);
      if (chance(0.3)) return todo[0];
    }
  }

  open(0);
  truth.viewed++;
  if (chance(0.2)) return pages;
  truth.started++;
  let leftAt = getPast(0);
  for (let page = 1; page < STEPS.length && !leftAt; page++) {
    open(page);
    if (chance(0.2)) {
      open(page - 1);
      raise(...step.posted);
      open(page);
    }
    leftAt = chance(0.1) ? STEPS[page][0] : getPast(page);
  }
  if (leftAt) add(truth.left, leftAt);
  else {
    tries++;
    truth.converted++;
    const isConfirmed = chance(0.3);
    if (!isConfirmed) truth.inferred++;
    if (isConfirmed || chance(0.5)) pages.push(isConfirmed ? [step.converted] : []);
    if (chance(0.5)) open(0);
  }
  if (tries) truth.tries.push(tries);
  for (const [field, count] of Object.entries(uses))
    if (add(truth.used, field) && count > 1) add(truth.cameBack, field);
  for (const field of Object.keys(errors)) add(truth.inError, field);
  return pages;
}

for (const hasSections of [true, false]) {
  test(`the figures are what 500 people did, ${hasSections ? 'with' : 'without'} sections`, async (t) => {
    const roll = dice(hasSections ? 1 : 2);
    const truth = { viewed: 0, started: 0, converted: 0, inferred: 0, tries: [] };
    const byField = ['used', 'cameBack', 'inError', 'left'];
    for (const key of byField) truth[key] = {};
    const events = Array.from({ length: 500 }, () => step.visitOf(play(roll, hasSections, truth))).flat();
    const { send, ask } = await collectorFor(t);
    await Promise.all([...inBatches(roll.shuffled(events), 300)].map((batch) => send(batch)));

    const [totals, rows] = await Promise.all(['funnel', 'fields'].map((name) => ask(name, { form: 'order' })));
    for (const key of ['viewed', 'started', 'converted', 'inferred']) assert.equal(totals[key], truth[key], key);
    assert.equal(totals.left, truth.started - truth.converted);
    assert.equal(totals.meanTries, truth.tries.reduce((sum, tries) => sum + tries) / truth.tries.length);
    for (const key of byField) assert.deepEqual(step.countsOf(rows, key), truth[key], key);
  });
}

const FILTERS = [{}, { page: '/1' }, { from: START + 30 * HOUR, to: START + 60 * HOUR }];

async function storeOf(t, options, batches, open = openStore) {
  const collector = await collectorFor(t, options);
  await Promise.all([...batches].map((batch) => collector.send(batch)));
  await collector.close();
  const store = await open(options);
  t.after(() => store.close());
  return store;
}

const answersOf = (store) =>
  Promise.all(FILTERS.flatMap((filter) => [funnel, fields].map((ask) => ask(store, { ...filter, name: 'order' }))));

test('any events give the same answers however they arrive, are read or are stored', async (t) => {
  const roll = dice(3);
  const events = senselessEvents(roll, START, 100 * HOUR);
  const store = await storeOf(t, { db: newFile() }, inBatches(events, 1000));
  const answers = await answersOf(store);
  assert.ok(answers[0].left > 50 && answers[0].converted > 50);

  await t.test('shuffled', async (t) => {
    const shuffled = await storeOf(t, { db: newFile() }, inBatches(roll.shuffled(events), 37));
    assert.deepEqual(await answersOf(shuffled), answers);
  });

  for (const [how, waiting] of [
    ['a block at a time', 1e6],
    ['sorted by the store, when too many rows would wait for a later block', 5],
  ]) {
    await t.test(how, async (t) => {
      const open = ({ db }) => openDuckDb(db, { alone: 0, events: 700, waiting });
      const batches = inBatches([...events.slice(0, 2000), ...roll.shuffled(events.slice(2000))], 1000);
      assert.deepEqual(await answersOf(await storeOf(t, { db: newFile() }, batches, open)), answers);
    });
  }

  await t.test('on ClickHouse', { skip: skipClickHouse }, async (t) => {
    const [server] = await startClickHouse();
    t.after(() => server.stop());
    const other = await storeOf(t, { clickhouse: `${server.url}/fills` }, inBatches(roll.shuffled(events), 500));
    assert.deepEqual(await answersOf(other), answers);
  });
});

test('the fills of two periods add up to those of both', async (t) => {
  const events = senselessEvents(dice(4), START, 100 * HOUR).filter(({ visit }) => visit);
  const store = await storeOf(t, { db: newFile() }, inBatches(events, 1000));
  const cut = START + 50 * HOUR;
  const periods = [{}, { to: cut }, { from: cut }];
  const [both, first, second] = await Promise.all(periods.map((period) => funnel(store, { ...period, name: 'order' })));
  for (const key of ['viewed', 'started', 'submitted', 'converted', 'inferred', 'left', 'unknown']) {
    assert.ok(first[key] && second[key], key);
    assert.equal(first[key] + second[key], both[key], key);
  }
});

test('a median is exact for few values and for many, small and large', () => {
  const { below } = dice(5);
  for (const length of [1, 2, 1001, 40_000, 40_001]) {
    for (const limit of [3, 100_000, 200_000]) {
      const values = Array.from({ length }, () => below(limit));
      const median = new Median();
      for (const value of values) median.add(value);
      values.sort((one, other) => one - other);
      assert.equal(median.value(), (values[(length - 1) >> 1] + values[length >> 1]) / 2);
    }
  }
});
