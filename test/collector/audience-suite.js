import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ANDROID, FIREFOX, GOOGLEBOT, IPHONE, WINDOWS } from './agents.js';
import { abandoned, posted, shown, used, visitOf } from './form-events.js';
import { collectorFor, event } from './support.js';
import { addressSent, payment, paymentSent } from './visit-cases.js';

const START = Date.UTC(2024, 2, 1, 23, 59, 58);

const counts = (rows) => Object.fromEntries(rows.map(({ value, total }) => [value, total]));

/** A visit whose first page has this query and referrer. */
function arriving(pages, query = '', referrer = '', site = 'shop.example') {
  return visitOf(pages, { start: START }).map((one) => {
    const isFirst = one.url.endsWith('/0');
    const url = one.url.replace('shop.example', site) + (isFirst ? query : '');
    return { ...one, url, referrer: isFirst ? referrer : 'https://bank.example/' };
  });
}

/** A visit of one page, from steps written `kind:name`. */
const doing = (visit, ...steps) =>
  steps.map((step, index) => {
    const [kind, name] = step.split(/:(.*)/);
    return event({ kind, name, visit, view: visit, ts: START + index });
  });

/** What every store must make of who sent the events, and from where. */
export function audienceSuite(newStore) {
  test('sites, devices, browsers and bots, in the figures and in the export', async (t) => {
    const { sendAs, ask, stored } = await collectorFor(t, newStore());
    await sendAs(IPHONE, arriving([[used('/a'), ...posted]]));
    await sendAs(FIREFOX, arriving([[used('/a')]], '', '', 'Other.example:8443'));
    await sendAs(GOOGLEBOT, arriving([[used('/a'), used('/b')]]));
    await sendAs('curl/8.5.0', [event({ kind: 'refund', ts: START, url: undefined })]);

    const by = async (by, filter) => counts(await ask('breakdown', { by, ...filter }));
    assert.deepEqual(await by('site'), { 'shop.example': 4, 'other.example:8443': 2, '': 1 });
    assert.deepEqual(await by('device'), { mobile: 4, desktop: 2, unknown: 1 });
    assert.deepEqual(await by('browser', { count: 'visits' }), { Safari: 1, Firefox: 1 });
    assert.deepEqual(await by('device', { bots: 'include', count: 'visits' }), { mobile: 1, desktop: 1, unknown: 1 });
    assert.deepEqual(await by('kind', { site: '(none)' }), { refund: 1 });

    for (const [filter, expected] of [
      [{}, [7, 2, 3, 2, 1]],
      [{ bots: 'include' }, [10, 3, 3, 3, 1]],
      [{ device: 'mobile' }, [4, 1, 0, 1, 1]],
      [{ site: 'OTHER.example:8443', page: '/0' }, [2, 1, 0, 1, 0]],
      [{ browser: 'Chrome' }, [0, 0, 0, 0, 0]],
    ]) {
      const { events, visits, bots } = await ask('summary', filter);
      const { started, converted } = await ask('funnel', { form: 'order', ...filter });
      assert.deepEqual([events, visits, bots, started, converted], expected, JSON.stringify(filter));
    }

    const marks = (await stored()).map(({ device, browser, bot }) =>
      [device, !bot && browser, bot].filter(Boolean).join(),
    );
    assert.deepEqual(new Set(marks), new Set(['mobile,Safari', 'desktop,Firefox', 'true', '']));
    assert.deepEqual(
      [marks.length, (await stored({ bots: 'exclude' })).length, (await ask('latest')).length],
      [10, 7, 7],
    );
  });

  test("a visit's source and campaign are those of its first page, even if that arrives last", async (t) => {
    const { send, ask, stored } = await collectorFor(t, newStore());
    const mailed = arriving(
      [[], [used('/a'), ...posted], []],
      "?utm_source=mail&utm_campaign=it's",
      'https://inbox.example/',
    );
    const found = arriving([[], [used('/a')]], '', 'https://search.example/?q=fern');
    const direct = arriving([[], []]);
    const withoutVisit = event({ ts: START, referrer: 'https://search.example/' });
    for (const one of [...mailed, ...found, ...direct, withoutVisit].reverse()) await send([one]);

    const by = async (by, filter) => counts(await ask('breakdown', { by, ...filter }));
    assert.deepEqual(await by('source'), { mail: 6, 'search.example': 4, '': 2 });
    assert.deepEqual(await by('campaign', { count: 'visits' }), { "it's": 1, '': 2 });
    assert.deepEqual(await by('source', { from: '2024-03-02' }), { mail: 4, 'search.example': 1 });
    assert.deepEqual(await by('source', { page: '/2', campaign: "it's" }), { mail: 1 });
    assert.deepEqual(await by('page', { source: '(none)' }), { '/0': 1, '/1': 1 });
    assert.equal((await stored({ source: 'search.example' })).length, 4);
    assert.equal((await ask('summary', { source: 'bank.example' })).events, 0);

    const outcome = async (filter) => {
      const { started, converted } = await ask('funnel', { form: 'order', ...filter });
      return [started, converted];
    };
    assert.deepEqual(await outcome({ campaign: "it's" }), [1, 1]);
    assert.deepEqual(await outcome({ source: 'search.example' }), [1, 0]);
    assert.deepEqual(await outcome({ source: 'mail', campaign: '(none)' }), [0, 0]);
  });

  test('steps count the visits that did these things in this order', async (t) => {
    const { sendAs, ask } = await collectorFor(t, newStore());
    const [saw, clicked, bought] = ['impression:sale: 50%', 'click:sale: 50%', 'purchase:order'];
    const ownKind = event({ kind: 'cart:add', name: 'fern', visit: 'b', ts: START + 9 });
    await sendAs(
      IPHONE,
      [...doing('a', saw, 'scroll:', clicked, bought, bought), ...doing('b', saw, saw, bought), ownKind].reverse(),
    );
    await sendAs(WINDOWS, [
      ...doing('c', bought, clicked, saw),
      ...doing('d', clicked, saw, clicked),
      ...doing(undefined, saw, clicked),
    ]);
    await sendAs(GOOGLEBOT, doing('e', saw));

    const visits = async (steps, filter = {}) =>
      (await ask('steps', [...steps.map((step) => ['step', step]), ...Object.entries(filter)])).map(
        (row) => row.visits,
      );
    assert.deepEqual(await ask('steps', { step: saw }), [{ step: saw, visits: 4 }]);
    assert.deepEqual(await visits([saw, clicked, bought]), [4, 2, 1]);
    assert.deepEqual(await visits([saw, bought], { bots: 'include' }), [5, 2]);
    assert.deepEqual(await visits([saw, clicked], { device: 'desktop' }), [2, 1]);
    assert.deepEqual(await visits([saw, 'impression', saw]), [4, 1, 0]);
    assert.deepEqual(await visits([saw, 'cart:add:fern', 'unseen']), [4, 1, 0]);
    assert.deepEqual(await visits([saw, bought], { to: START + 3 }), [4, 1]);
  });

  test('a withdrawn conversion is no step, and a page filter takes a visit whole', async (t) => {
    const { send, ask } = await collectorFor(t, newStore());
    await send([...arriving([addressSent, paymentSent, []], '?utm_source=mail'), ...arriving([addressSent, payment])]);
    for (const [query, expected] of [
      ['step=pageview&step=form_conversion:order', [2, 1]],
      ['step=form_conversion&step=pageview', [1, 1]],
      ['step=form_view:order&step=form_conversion:order&page=/2', [1, 1]],
      ['step=form_view:order&step=form_conversion:order&source=(none)', [1, 0]],
    ]) {
      assert.deepEqual(
        (await ask('steps', query)).map(({ visits }) => visits),
        expected,
        query,
      );
    }
  });

  test('the worst field names the device or browser where it is clearly worse, and only then', async (t) => {
    const { sendAs, ask } = await collectorFor(t, newStore());
    const fills = (name, total, leaving) =>
      Array.from({ length: total }, (_, index) =>
        visitOf([[shown('', 'zip'), used('/zip'), ...(index < leaving ? [abandoned('/zip')] : posted)]], { name }),
      ).flat();
    const leaving = { phones: [20, 20, 4], safari: [24, 4, 4], even: [12, 10, 8] };
    for (const [index, agent] of [IPHONE, ANDROID, WINDOWS].entries()) {
      const forms = Object.entries(leaving).flatMap(([name, left]) => fills(name, 40, left[index]));
      await sendAs(agent, [...forms, ...fills('few', 9, index ? 0 : 9)]);
    }
    const worseOn = async (form) => (await ask('fields', { form }))[0].worseOn;
    assert.deepEqual(await worseOn('phones'), {
      ...{ by: 'device', value: 'mobile', measure: 'left' },
      ...{ total: 40, fills: 80, otherTotal: 4, otherFills: 40 },
    });
    assert.deepEqual(
      [(await worseOn('safari')).value, await worseOn('even'), await worseOn('few')],
      ['Safari', undefined, undefined],
    );
  });
}
