import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  abandoned,
  converted,
  convertedBy,
  countsOf,
  exits,
  posted,
  refused,
  returned,
  shown,
  submitted,
  used,
  visitOf,
} from './form-events.js';
import { collectorFor } from './support.js';
import { address, addressSent, payment, paymentSent, review, VISIT_CASES } from './visit-cases.js';

/** The funnel's figures, and the fields' by name. */
async function figuresOf(ask, filter) {
  const query = { form: 'order', ...filter };
  const [funnel, fields] = await Promise.all([ask('funnel', query), ask('fields', query)]);
  const keys = ['seen', 'inError', 'cameBack', 'medianMs', 'medianHesitationMs'];
  const byField = Object.fromEntries(keys.map((key) => [key, countsOf(fields, key)]));
  return { ...funnel, ...byField, exits: exits(fields), fields: fields.length };
}

function assertHas(figures, expected) {
  assert.deepEqual(Object.fromEntries(Object.keys(expected).map((key) => [key, figures[key]])), expected);
}

/** What every store must make of form events that have a visit. */
export function visitsSuite(newStore) {
  async function asking(t, ...batches) {
    const { send, ask } = await collectorFor(t, newStore());
    for (const batch of batches) await send(batch);
    return (filter) => figuresOf(ask, filter);
  }

  test('the fills of single visits, whose events arrive backwards', async (t) => {
    const cases = Object.entries(VISIT_CASES);
    const figures = await asking(t, cases.flatMap(([name, [pages]]) => visitOf(pages, { name })).reverse());
    for (const [form, [, expected]] of cases) {
      await t.test(form, async () => assertHas(await figures({ form }), expected));
    }
  });

  test('four people in a checkout of three pages', async (t) => {
    const people = [
      [addressSent, paymentSent, [...review, ...posted], []],
      [addressSent, [...payment, used('Payment/terms'), abandoned('Payment/terms')]],
      [addressSent, paymentSent, review],
      [address],
    ];
    const figures = await asking(t, ...people.map((pages) => visitOf(pages)));
    assertHas(await figures(), {
      ...{ viewed: 4, started: 3, submitted: 3, submittedLast: 1, converted: 1, left: 2, withoutVisit: 0 },
      sections: [
        { name: 'Address', reached: 4 },
        { name: 'Payment', reached: 3 },
        { name: 'Review', reached: 2 },
      ],
      exits: { card: 1, terms: 1 },
      meanTries: 1,
    });
  });

  test('a fill that is refused at the first step has not submitted the last', async (t) => {
    const people = [
      [addressSent, paymentSent, []],
      [addressSent, [...address, returned(refused('Address/name', 'invalid'))]],
      [addressSent, paymentSent, [...payment, returned(refused('Payment/card', 'invalid'))]],
    ];
    const figures = await asking(t, ...people.map((pages) => visitOf(pages)));
    assertHas(await figures(), { submitted: 3, submittedLast: 2, converted: 1, exits: { name: 1, card: 1 } });
  });

  test('hesitation, coming back, and the time from the first stay to the conversion', async (t) => {
    const visits = [
      [[used('/a', 500, 100), used('/b', 200, 50), used('/a', 900, 300), ...posted]],
      [[used('/a', 700, 600)], [used('/b'), converted]],
      [[used('/a', 100, 20)]],
    ];
    assertHas(await (await asking(t, ...visits.map((pages) => visitOf(pages))))(), {
      medianMs: { a: 600, b: 200 },
      medianHesitationMs: { a: 200, b: 50 },
      cameBack: { a: 1 },
      medianMsToConvert: (4500 + 3700) / 2,
    });
  });

  test('a filter takes a fill whole or not at all', async (t) => {
    const start = Date.UTC(2024, 2, 1, 23, 59, 55);
    const events = visitOf([addressSent, [...payment, used('Payment/terms', 40)], []], { start });
    events.at(-2).visitor = 'a';
    const figures = await asking(t, events);
    const whole = await figures();
    assertHas(whole, { viewed: 1, converted: 0, left: 1, medianMs: { terms: 40 } });

    const beforePage2 = events.find(({ kind }) => kind === 'form_conversion').ts + 1;
    const taking = [{ to: '2024-03-01' }, { to: beforePage2 }, { page: '/0' }, { page: '/1*' }, { visitor: 'a' }];
    for (const filter of taking) assert.deepEqual(await figures(filter), whole);
    for (const filter of [{ from: '2024-03-02' }, { to: start }, { page: '/2' }, { visitor: 'b' }]) {
      assertHas(await figures(filter), { viewed: 0, converted: 0, left: 0, fields: 0, sections: [] });
    }
  });

  test('a batch may end between the events of one millisecond', async (t) => {
    const [pageview, ...events] = visitOf([[shown('', 'a'), used('/a'), ...posted]], { gap: 0 });
    const figures = await asking(t, [pageview, ...events.slice(0, -1)], events.slice(-1));
    assertHas(await figures(), { viewed: 1, converted: 1, left: 0, meanTries: 1 });
  });

  test('without a visit each page view is a fill, and success on arrival is none', async (t) => {
    const pages = [
      [used('/a'), ...posted],
      [returned(refused('/a', 'taken')), returned(abandoned('/a'))],
      [used('/a'), submitted],
      [returned(convertedBy('success'))],
    ];
    const events = visitOf(pages).map((one) => ({ ...one, visit: undefined }));
    assertHas(await (await asking(t, events))(), {
      ...{ viewed: 3, started: 3, converted: 1, inferred: 1, left: 1, unknown: 1, withoutVisit: 3 },
      inError: { a: 1 },
    });
  });
}
