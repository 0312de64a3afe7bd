import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as step from './form-events.js';
import { dice, inBatches, senselessEvents } from './random-events.js';
import { collectorFor } from './support.js';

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

async function funnelsOf(t, batches, filters) {
  const { send, ask } = await collectorFor(t);
  await Promise.all([...batches].map((batch) => send(batch)));
  const answer = (name, filter) => ask(name, { ...filter, form: 'order' });
  return Promise.all(
    filters.map(async (filter) => ({ ...(await answer('funnel', filter)), fields: await answer('fields', filter) })),
  );
}

test('any events give the same answers however they arrive', async (t) => {
  const roll = dice(3);
  const events = senselessEvents(roll, START, 100 * HOUR);
  const filters = [{}, { page: '/1' }, { from: START + 30 * HOUR, to: START + 60 * HOUR }];
  const answers = await funnelsOf(t, inBatches(events, 1000), filters);
  assert.ok(answers[0].left > 50 && answers[0].converted > 50);
  assert.deepEqual(await funnelsOf(t, inBatches(roll.shuffled(events), 37), filters), answers);
});

test('the fills of two periods add up to those of both', async (t) => {
  const events = senselessEvents(dice(4), START, 100 * HOUR).filter(({ visit }) => visit);
  const cut = START + 50 * HOUR;
  const periods = [{}, { to: cut }, { from: cut }];
  const [both, first, second] = await funnelsOf(t, inBatches(events, 1000), periods);
  for (const key of ['viewed', 'started', 'submitted', 'converted', 'inferred', 'left', 'unknown']) {
    assert.ok(first[key] && second[key], key);
    assert.equal(first[key] + second[key], both[key], key);
  }
});
