import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { test } from 'node:test';
import { abandoned, converted, exits, refused, shown, submitted, used, viewed } from './form-events.js';
import { collectorFor, event } from './support.js';

/** The events of one page view. With a `gap` of 0 they all share a millisecond. */
function fill(steps, { gap = 10, name = 'order' } = {}) {
  const view = randomUUID();
  const start = Date.now() - 60_000;
  return steps.map(([kind, facts = {}], index) => event({ kind, name, view, facts, ts: start + index * gap }));
}

/** What every store must make of form events. */
export function formsSuite(newStore) {
  async function figures(t, ...batches) {
    const { send, ask } = await collectorFor(t, newStore());
    for (const batch of batches) await send(batch);
    return { ask, funnel: await ask('funnel', { form: 'order' }), fields: await ask('fields', { form: 'order' }) };
  }

  test('the funnel and the fields of known fills', async (t) => {
    const you = [viewed, shown('You', 'name', 'email')];
    const gift = shown('Gift', 'name');
    const { ask, funnel, fields } = await figures(t, [
      ...fill(you),
      ...fill([...you, used('You/name', 1000), used('You/email', 4000), abandoned('You/email')]),
      ...fill([
        ...you,
        used('You/email', 1000),
        refused('You/email', 'typeMismatch'),
        refused('You/email', 'typeMismatch'),
      ]),
      ...fill([...you, used('You/name'), used('You/name', 2000), gift, used('Gift/name', 500)]),
      ...fill([...you, used('You/email', 9000), gift, refused('You/name', 'valueMissing'), submitted, converted]),
      ...fill([viewed, used('/search', 1)], { name: 'other' }),
    ]);

    assert.deepEqual(funnel, {
      ...{ viewed: 5, started: 4, submitted: 1, converted: 1, left: 3 },
      sections: [
        { name: 'You', reached: 5 },
        { name: 'Gift', reached: 2 },
      ],
      ...{ submittedLast: 1, inferred: 0, unknown: 0, withoutVisit: 5, medianMsToConvert: 9040, meanTries: 1 },
    });
    const rows = fields.map((one) => [
      one.section,
      one.name,
      one.seen,
      one.used,
      one.inError,
      one.medianMs,
      one.left,
      one.worst,
    ]);
    assert.deepEqual(rows.sort(), [
      ['Gift', 'name', 2, 1, 0, 500, 1, false],
      ['You', 'email', 5, 3, 1, 4000, 2, true],
      ['You', 'name', 5, 2, 1, 1500, 0, false],
    ]);
    assert.deepEqual(fields.find(({ worst }) => worst).errors, [{ error: 'typeMismatch', total: 2 }]);
    assert.deepEqual(
      (await ask('forms')).map(({ name }) => name),
      ['order', 'other'],
    );
    assert.deepEqual(await ask('fields', { form: 'unknown' }), []);
  });

  test('only a fill that has no ending, or a setback after it, counts as left', async (t) => {
    const { funnel, fields } = await figures(t, [
      ...fill([viewed, used('/sent by script'), converted]),
      ...fill([viewed, used('/converts later'), submitted]),
      ...fill([converted]),
      ...fill([viewed, used('/came back'), abandoned('/came back'), submitted]),
      ...fill([viewed, used('/declined'), submitted, refused('/declined', 'card')]),
      ...fill([viewed, used('/first'), submitted, used('/second try'), abandoned('/second try')]),
      ...fill([viewed, refused('/untouched', 'valueMissing')]),
    ]);
    assert.deepEqual(funnel, {
      ...{ viewed: 6, started: 5, submitted: 5, converted: 2, left: 2, sections: [] },
      ...{ submittedLast: 5, inferred: 0, unknown: 2, withoutVisit: 7, medianMsToConvert: 10, meanTries: 1 },
    });
    assert.deepEqual(exits(fields), { declined: 1, 'second try': 1 });
  });

  test('a conversion in a later view counts as submitted, and not as another view', async (t) => {
    const { funnel } = await figures(t, fill([viewed]), fill([converted]));
    assert.deepEqual([funnel.viewed, funnel.submitted, funnel.converted], [1, 1, 1]);
  });

  test('order comes from the events, when they share a millisecond or arrive backwards', async (t) => {
    const steps = [
      viewed,
      shown('Z', 'z', 'y'),
      shown('M', 'm'),
      shown('A', 'a'),
      used('Z/z'),
      used('A/a'),
      used('M/m'),
    ];
    const backwards = fill(steps)
      .reverse()
      .map((one) => [one]);
    const skipping = fill([viewed, shown('Z', 'z', 'y'), shown('A', 'a')]);
    const { funnel, fields } = await figures(t, fill(steps, { gap: 0 }), ...backwards, skipping);
    assert.deepEqual(
      funnel.sections.map(({ name, reached }) => `${name} ${reached}`),
      ['Z 3', 'M 2', 'A 3'],
    );
    assert.deepEqual(
      fields.filter(({ section }) => section === 'Z').map(({ name }) => name),
      ['z', 'y'],
    );
    assert.deepEqual(exits(fields), { m: 2 });
  });
}
