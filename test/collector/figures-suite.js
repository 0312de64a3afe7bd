import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FIREFOX, IPHONE } from './agents.js';
import { browse, buys } from './answers-suite.js';
import { collectorFor, event } from './support.js';

const START = Date.UTC(2024, 2, 1, 12);
const [MINUTE, DAY] = [60_000, 86_400_000];
const OF_SALES = 'converted,sales,revenue';

/** An event from the shop's server, which knows no page and no visit. */
const fromServer = (kind, data, ts = START) => ({ id: crypto.randomUUID(), kind, ts, data });

/** The rules for counting and for money, each on the smallest case that once went wrong. */
export function figuresSuite(newStore) {
  async function asking(t, ...visits) {
    const collector = await collectorFor(t, newStore());
    await collector.send(visits.flat());
    const rows = async (measures, more) => (await collector.ask('query', { measures, goal: 'purchase', ...more })).rows;
    return { ...collector, rows, total: async (...question) => (await rows(...question))[0] };
  }

  test('a visit counts where it began, and its conversion when it happened, in the days of the zone', async (t) => {
    const start = Date.parse('2024-03-30T23:55+01:00');
    const { rows, total, ask } = await asking(
      t,
      browse(['/', { ...buys({ value: 30 }), ts: start + 10 * MINUTE }], { start }),
    );
    const zone = 'Europe/Berlin';
    assert.deepEqual(await rows('visits,converted,revenue', { by: 'day', zone }), [
      { day: '2024-03-30', visits: 1, converted: 0, revenue: {} },
      { day: '2024-03-31', visits: 0, converted: 1, revenue: { EUR: 30 } },
    ]);
    const on = (day) => ({ from: day, to: day, zone });
    assert.deepEqual(await total('visits,converted', on('2024-03-30')), { visits: 1, converted: 0 });
    assert.deepEqual(await total('visits,converted', on('2024-03-31')), { visits: 1, converted: 1 });
    assert.equal((await ask('summary', { goal: 'purchase', ...on('2024-03-30') })).converted, 0);
    assert.deepEqual(await rows('converted', { by: 'hour,week,month', zone }), [
      { hour: '2024-03-31T00:00+01:00', week: '2024-03-25', month: '2024-03', converted: 1 },
    ]);
  });

  test('a transaction is one sale and one conversion for each site', async (t) => {
    const thanks = (address, start, transaction_id = 1041) =>
      browse([address, buys({ value: 10, transaction_id })], { start });
    const { rows } = await asking(
      t,
      thanks('/?utm_source=letter', START),
      thanks('/thanks', START + DAY),
      thanks('/thanks', START + 2 * DAY),
      thanks('https://outlet.example/?utm_source=ad', START + DAY),
      // The server is often quicker than the thank-you page.
      fromServer('purchase', { value: 10, currency: 'EUR', transaction_id: '1041' }, START - 1000),
    );
    assert.deepEqual(await rows(OF_SALES, { by: 'sourceName' }), [
      { sourceName: 'ad', converted: 1, sales: 1, revenue: { EUR: 10 } },
      { sourceName: 'letter', converted: 1, sales: 1, revenue: { EUR: 10 } },
    ]);
  });

  test('without a transaction, a page shown again is one sale and an order placed again is another', async (t) => {
    const order = buys({ value: 18 });
    const submit = { kind: 'form_submit', name: 'checkout' };
    const back = browse(['/checkout', '/thanks', order, '/', '/thanks', order]);
    for (const one of back.slice(-2)) one.referrer = 'https://shop.example/checkout';
    const visits = {
      reloaded: [1, browse(['/checkout', submit, '/thanks', order, '/thanks', order])],
      'came back': [1, back],
      'signed up, then reloaded': [
        1,
        browse(['/checkout', submit, '/thanks', order, { ...submit, name: 'letter' }, '/thanks', order]),
      ],
      'checked out again': [2, browse(['/checkout', '/thanks', order, '/checkout', '/thanks', order])],
      'sent the same page again': [2, browse(['/shop', submit, '/shop', order, submit, '/shop', order])],
    };
    const { total } = await asking(
      t,
      ...Object.entries(visits).map(([visitor, [, events]]) => events.map((one) => ({ ...one, visitor }))),
    );
    for (const [visitor, [sales]] of Object.entries(visits))
      assert.deepEqual(
        await total(OF_SALES, { visitor }),
        { converted: 1, sales, revenue: { EUR: 18 * sales } },
        visitor,
      );
  });

  test('text with too many decimals is left out, an item with no price is free, and a click sells nothing', async (t) => {
    const { total } = await asking(
      t,
      browse([
        '/',
        buys({ value: '12.990', currency: 'CLP' }),
        buys({ value: '1.299' }),
        buys({ value: '1.299', currency: 'KWD' }),
      ]),
      browse(['/', buys({ items: [{ price: '4.50', quantity: 2 }, { item_name: 'gift' }] }), buys({ value: 0.125 })]),
      browse(['/', { kind: 'click', data: { price: 18, currency: 'EUR' } }]),
    );
    assert.deepEqual(await total('sales,revenue'), {
      sales: 5,
      revenue: { EUR: 9.125, KWD: 1.299 },
      revenueLeftOut: 2,
    });
    assert.deepEqual(await total(OF_SALES, { goal: 'click' }), { converted: 1, sales: 0, revenue: {} });
  });

  test("a refund goes to its order's day and source, and a sale with no visit is explained", async (t) => {
    const later = START + 3 * DAY;
    const { rows, ask } = await asking(
      t,
      browse(['/?utm_source=a', buys({ value: 50, transaction_id: 'part' })], { start: START }),
      browse(['/?utm_source=b', buys({ value: 7, transaction_id: 'whole' })], { start: START }),
      fromServer('refund', { transaction_id: 'part', value: 20 }, later),
      fromServer('refund', { transaction_id: 'whole' }, later),
      fromServer('refund', { transaction_id: 'whole' }, later + 1),
      fromServer('refund', { transaction_id: 'never tracked', value: -2, currency: 'USD' }, later),
      fromServer('purchase', { value: 1, currency: 'EUR' }, later),
    );
    assert.deepEqual(await rows('revenue,refunded', { by: 'day,sourceName' }), [
      { day: '2024-03-01', sourceName: 'a', revenue: { EUR: 50 }, refunded: { EUR: 20 } },
      { day: '2024-03-01', sourceName: 'b', revenue: { EUR: 7 }, refunded: { EUR: 7 } },
      { day: '2024-03-04', sourceName: '', revenue: { EUR: 1 }, refunded: { USD: 2 } },
    ]);
    const { converted, sales, salesWithoutVisit, revenue, refunded } = await ask('summary', { goal: 'purchase' });
    assert.deepEqual(
      [converted, sales, salesWithoutVisit, revenue, refunded],
      [2, 3, 1, { EUR: 58 }, { EUR: 27, USD: 2 }],
    );
  });

  test('a goal or a step may be a path', async (t) => {
    const { total, ask } = await asking(
      t,
      browse(['/shop/fern', '/subscribed/']),
      browse(['/subscribed', '/shop']),
      browse(['/shop/aloe']),
    );
    for (const goal of ['/subscribed', 'pageview:/subscribed', 'https://shop.example/subscribed', '/sub*'])
      assert.deepEqual(await total('converted', { goal }), { converted: 2 }, goal);
    assert.deepEqual(await total('converted', { goal: 'https://outlet.example/subscribed' }), { converted: 0 });
    assert.deepEqual(
      (await ask('steps', 'step=/shop/*&step=/subscribed')).map(({ visits }) => visits),
      [3, 1],
    );
  });

  test('a visit has the device of its first event, and one parser reads its tags', async (t) => {
    const [first, second] = browse(['/#utm_source=letter', '/b']);
    const { sendAs, rows } = await asking(t);
    await sendAs(FIREFOX, [second]);
    await sendAs(IPHONE, [first]);
    assert.deepEqual(await rows('visits,events', { by: 'device,source,sourceName' }), [
      { device: 'mobile', source: 'letter', sourceName: 'letter', visits: 1, events: 2 },
    ]);
  });

  test('events that have only a visitor are split where 30 minutes are idle', async (t) => {
    const at = (minutes, url) =>
      event({ kind: 'pageview', view: undefined, visitor: 'a', ts: START + minutes * MINUTE, url });
    const { rows, total } = await asking(t, at(0, 'https://a.example/?utm_source=one'), at(29), at(59), at(5000));
    assert.deepEqual(await rows('visits,events', { by: 'source' }), [
      { source: '', visits: 2, events: 2 },
      { source: 'one', visits: 1, events: 2 },
    ]);
    assert.deepEqual(await total('visits,visitors', { from: START + DAY, to: START + 2 * DAY }), {
      visits: 0,
      visitors: 0,
    });
  });

  test('every route takes is, is not and is exactly, and a whole address matches its host', async (t) => {
    const page = (address, kind = 'click', name = 'n') =>
      browse([address, { kind, name }, { kind: 'form_view', name: 'f' }]);
    const { ask, stored } = await asking(
      t,
      page('/a*?utm_campaign=(none)', 'a,b', ''),
      page('/ab?utm_campaign=may', 'a'),
      page('/guide'),
      page('https://outlet.example/guide'),
    );
    for (const [filter, visits] of Object.entries({
      ...{ 'path=/a*': 2, 'path:=/a*': 1, 'path!=/a*': 2, 'path!:=/a*': 3, 'path=/ab&path=/guide': 3 },
      ...{
        'campaign=(none)': 2,
        'campaign:=(none)': 1,
        'campaign:=': 2,
        'campaign=': 4,
        'campaign!=may&campaign!=(none)': 1,
      },
      ...{
        'path=https://outlet.example/guide': 1,
        'entry=https://shop.example/guide': 1,
        'page!=https://OUTLET.example/guide': 3,
      },
    })) {
      const counts = [
        (await ask('summary', filter)).visits,
        (await ask('funnel', `form=f&${filter}`)).viewed,
        (await ask('steps', `step=form_view&${filter}`))[0].visits,
        (await ask('latest', filter)).length / 3,
        (await stored(filter)).length / 3,
      ];
      assert.deepEqual(counts, Array(5).fill(visits), filter);
    }
    for (const [filter, kinds] of [
      ['kind=a,b', ['a']],
      ['kind:=a,b', ['a,b']],
      ['name:=&kind!=pageview', ['a,b']],
    ])
      assert.deepEqual(
        (await stored(filter)).map(({ kind }) => kind),
        kinds,
        filter,
      );
  });

  test('an answer is ordered, says when it was cut, and can be CSV', async (t) => {
    const from = (source, ...steps) => browse([`/?utm_source=${source}`, ...steps]);
    const { ask, call } = await asking(
      t,
      from('a'),
      from('a'),
      from('=b', buys({ value: 2 })),
      from('c', buys({ value: 3, currency: 'USD' })),
    );
    const question = 'measures=visits,converted,revenue&by=source&goal=purchase';
    async function sources(more) {
      const { rows, cut } = await ask('query', `${question}&${more}`);
      return [...rows.map(({ source }) => source), cut];
    }
    assert.deepEqual(await sources('limit=3'), ['a', '=b', 'c', undefined]);
    assert.deepEqual(await sources('order=-revenue&limit=2'), ['c', '=b', true]);
    assert.deepEqual(await sources('order=-converted,-source'), ['c', '=b', 'a', undefined]);
    const response = await call(`/api/query?${question}&format=csv&order=-converted&limit=2`);
    assert.equal(
      await response.text(),
      "source,visits,converted,revenue EUR,revenue USD\r\n'=b,1,1,2,0\r\nc,1,1,0,3\r\n",
    );
    assert.equal(response.headers.get('x-cut'), 'true');
  });
}
