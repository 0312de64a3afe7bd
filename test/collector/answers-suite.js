import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { test } from 'node:test';
import { visitOf } from './form-events.js';
import { collectorFor, event } from './support.js';
import { addressSent, payment, paymentSent } from './visit-cases.js';

const START = Date.UTC(2024, 2, 1);

/** One visit. A text opens that address, and an object is an event of the page that is open. Each takes ten seconds. */
export function browse(steps, { referrer = '', start = START, ...common } = {}) {
  const visit = randomUUID();
  let page = { url: referrer };
  return steps.map((step, index) => {
    const opens = typeof step === 'string';
    if (opens) page = { url: new URL(step, 'https://shop.example').href, referrer: page.url, view: randomUUID() };
    const own = opens ? { kind: 'pageview', interactive: false } : step;
    return event({ name: '', ...page, visit, ts: start + index * 10_000, ...common, ...own });
  });
}

export const buys = (data) => ({ kind: 'purchase', name: 'order', data: { currency: 'EUR', ...data } });

/** For each landing address and referrer: the source's name, the channel and the campaign. */
const ARRIVALS = [
  ['/', '', '', 'direct'],
  ['/', 'https://www.google.com/', 'Google', 'search'],
  ['/', 'https://www.google.co.uk/', 'Google', 'search'],
  ['/', 'android-app://com.google.android.googlequicksearchbox', 'Google', 'search'],
  ['/', 'https://mail.google.com/', 'Gmail', 'email'],
  ['/', 'https://t.co/a', 'X', 'social'],
  ['/', 'https://chatgpt.com/', 'ChatGPT', 'ai'],
  ['/', 'https://www.gardening.example/a', 'gardening.example', 'referral'],
  ['/', 'https://www.paypal.com/', '', 'direct'],
  ['/', 'https://accounts.google.com/', '', 'direct'],
  ['/', 'https://blog.shop.example/', '', 'direct'],
  ['/?gclid=1', 'https://www.google.com/', 'Google', 'paid'],
  ['/?fbclid=1', 'https://l.facebook.com/', 'Facebook', 'social'],
  ['/?utm_source=fb&utm_medium=CPC', '', 'Facebook', 'paid'],
  ['/?utm_source=Letter&utm_medium=email&utm_campaign=may', '', 'letter', 'email', 'may'],
  ['/?utm_source=letter', '', 'letter', 'referral'],
  ...['cpl', 'cpc_brand', 'social-cpm', 'Display'].map((medium) => [
    `/?utm_source=x1&utm_medium=${medium}`,
    '',
    'x1',
    'paid',
  ]),
  ['/?utm_source=bingads', '', 'Bing', 'paid'],
  ['/?utm_source=adwords', '', 'Google', 'paid'],
  ['/', 'https://googleads.g.doubleclick.net/', 'Google', 'paid'],
  ...['marketing_email', 'weekly_newsletter'].flatMap((word) => [
    [`/?utm_source=x1&utm_medium=${word}`, '', 'x1', 'email'],
    [`/?utm_source=${word}`, '', word, 'email'],
  ]),
  ['/', 'https://webmail.example.org/', 'webmail.example.org', 'email'],
  ['/', 'https://mail.yandex.ru/', 'mail.yandex.ru', 'email'],
  ['/?utm_source=instagram&utm_medium=organic', '', 'Instagram', 'social'],
  ['/?utm_source=x1&utm_medium=organic', '', 'x1', 'search'],
  ...Object.entries({ affiliate: 'affiliate', SMS: 'sms', web_push: 'push' }).map(([medium, channel]) => [
    `/?utm_source=x1&utm_medium=${medium}`,
    '',
    'x1',
    channel,
  ]),
  ['/?UTM_Source=x1&Utm_Campaign=May', '', 'x1', 'referral', 'May'],
  ['/?mtm_source=x1&mtm_medium=email&mtm_campaign=may', '', 'x1', 'email', 'may'],
  ['/?ref=producthunt.com', '', 'Product Hunt', 'referral'],
  ['/?ref=other&utm_source=x1', '', 'x1', 'referral'],
  ['/offer#utm_campaign=may', '', '', 'direct', 'may'],
  ['/two', 'https://shop.example/?utm_source=letter&utm_campaign=may', 'letter', 'referral', 'may'],
];

/** The figures that an owner asks for, which every store must give alike. */
export function answersSuite(newStore) {
  async function asking(t, visits, options) {
    const collector = await collectorFor(t, { ...newStore(), ...options });
    await collector.send(visits.flat());
    const rows = (by, query) => collector.ask('breakdown', { by, count: 'visits', ...query });
    const totals = async (by, query) =>
      Object.fromEntries((await rows(by, query)).map((row) => [row.value, row.total]));
    return { ...collector, rows, totals };
  }

  test('a source has one name and one channel, in the figures and in the CSV', async (t) => {
    const visits = ARRIVALS.map(([url, referrer], index) => browse([url, '/next'], { referrer, name: `${index}` }));
    const { call, totals, ask } = await asking(t, visits);
    const lines = (await (await call('/api/events?format=csv&page=/next')).text()).trim().split('\r\n').slice(1);
    const found = Object.fromEntries(lines.map((line) => [line.split(',')[3], line.split(',').slice(-8, -5)]));
    ARRIVALS.forEach(([url, referrer, name, channel, campaign = ''], index) =>
      assert.deepEqual(found[index], [name, channel, campaign], `${url} from ${referrer}`),
    );
    assert.deepEqual(await totals('channel', { sourceName: 'Google' }), { search: 3, paid: 3 });
    assert.deepEqual(await totals('sourceName', { medium: 'CPC' }), { Facebook: 1 });
    assert.equal((await totals('source'))['www.google.co.uk'], 1);
    assert.equal((await ask('summary', { channel: 'social' })).events, 6);
    const refusal = await call('/api/summary?channel=organic');
    assert.deepEqual([refusal.status, /must be direct, search/.test(await refusal.text())], [400, true]);
  });

  test('a path is one row however it is spelt, and can be asked for as it was pasted', async (t) => {
    const urls = ['/pricing', '/pricing/', '/pricing/index.html?a=1', '/?p=12', '/?p=31', '/café', '/order/7/thanks'];
    const visits = urls.map((url) => browse([url], { name: url.startsWith('/order') ? 'thanks' : '' }));
    const { totals } = await asking(t, visits, { pageParams: ['p'] });
    assert.deepEqual(await totals('path'), {
      '/pricing': 3,
      '/?p=12': 1,
      '/?p=31': 1,
      '/café': 1,
      '/order/7/thanks': 1,
    });
    assert.deepEqual(await totals('pageName'), { '': 6, thanks: 1 });
    for (const name of ['page', 'path', 'entry', 'exit']) {
      for (const asked of ['https://shop.example/caf%C3%A9?x=1', '/caf%C3%A9'])
        assert.deepEqual(await totals('path', { [name]: asked }), { '/café': 1 }, `${name}=${asked}`);
      assert.deepEqual(await totals('pageName', { [name]: '/order/*/thanks' }), { thanks: 1 }, name);
    }
    assert.deepEqual(await totals('page', { path: '/pricing/' }), {
      ...{ '/pricing': 1, '/pricing/': 1, '/pricing/index.html': 1 },
    });
  });

  test('visits have an entry, an exit and a length, and bounce only without interaction', async (t) => {
    const scrolls = { kind: 'scroll', interactive: false };
    const visits = [['/a'], ['/a', scrolls], ['/a', { kind: 'click' }], ['/a', '/b', '/c', '/b'], ['/b', '/c']];
    const { ask, rows, totals } = await asking(
      t,
      visits.map((steps) => browse(steps)),
    );
    const { bounced, medianVisitMs } = await ask('summary');
    assert.deepEqual([bounced, medianVisitMs], [2, 10_000]);
    assert.deepEqual(await rows('entry'), [
      { value: '/a', total: 4, bounced: 2, medianVisitMs: 10_000 },
      { value: '/b', total: 1, bounced: 0, medianVisitMs: 10_000 },
    ]);
    assert.deepEqual(await totals('exit'), { '/a': 3, '/b': 1, '/c': 1 });
    assert.equal((await ask('summary', { exit: '/b' })).pageviews, 4);
  });

  test('time engaged ends a bounce and lengthens a visit, and a tab that is closed late does not', async (t) => {
    const engaged = (ms, after = ms) => ({ kind: 'engagement', interactive: false, facts: { ms }, ts: START + after });
    const late = (kind) => ({ kind, name: 'order', facts: { field: 'zip' }, ts: START + 5 * 3_600_000 });
    const { ask } = await asking(t, [
      browse(['/read', engaged(21_000)]),
      browse(['/glance', engaged(4000), engaged(5999, 600_000)]),
      browse([
        '/form',
        { kind: 'form_field_interaction', name: 'order' },
        late('form_field_interaction'),
        late('form_abandon'),
      ]),
    ]);
    assert.deepEqual((await ask('query', 'measures=bounced,medianVisitMs,medianEngagedMs&by=entry&order=entry')).rows, [
      { entry: '/form', bounced: 0, medianVisitMs: 10_000, medianEngagedMs: null },
      { entry: '/glance', bounced: 1, medianVisitMs: 9999, medianEngagedMs: 9999 },
      { entry: '/read', bounced: 0, medianVisitMs: 21_000, medianEngagedMs: 21_000 },
    ]);
  });

  test('a test counts people, and a goal only after their variant', async (t) => {
    const sees = (variant) => ({ kind: 'impression', data: { variant } });
    const later = START + 86_400_000;
    const { ask, send } = await asking(t, [
      browse(['/', sees('A'), '/thanks', buys({ value: 5 }), buys({ value: 2, currency: 'USD' })]),
      browse(['/thanks', buys({ value: 100 }), sees('A')]),
      browse(['/', sees('A'), sees('B'), '/thanks', buys({ value: 100 })]),
      browse(['/', sees('B')]),
      browse(['/', buys({ value: 100 })]),
    ]);
    const compare = (more) => ask('test', { key: 'variant', goal: 'purchase', ...more });
    const a = { value: 'A', total: 2, converted: 1, revenue: { EUR: 5, USD: 2 } };
    assert.deepEqual(await compare(), {
      unit: 'visits',
      mixed: 1,
      variants: [a, { value: 'B', total: 1, converted: 0, revenue: {} }],
    });
    assert.deepEqual((await compare({ goal: '/thanks', path: '/thanks' })).variants, [{ ...a, revenue: {} }]);

    await send([
      ...browse(['/', sees('B')], { visitor: 'returns' }),
      ...[1, 2].flatMap((days) =>
        browse(['/', buys({ value: 3 })], { visitor: 'returns', start: START + days * 86_400_000 }),
      ),
      ...browse(['/', sees('A')], { visitor: 'both' }),
      ...browse(['/', sees('B'), buys({ value: 100 })], { visitor: 'both', start: later }),
    ]);
    assert.deepEqual(await compare(), {
      ...{ unit: 'visitors', mixed: 2, withoutVisitor: 4 },
      variants: [a, { value: 'B', total: 2, converted: 1, revenue: { EUR: 6 } }],
    });
  });

  test('an ignored source is left out as bots are, in earlier days too', async (t) => {
    const options = newStore();
    const before = await collectorFor(t, options);
    const from = (referrer) => browse(['/', { kind: 'form_view', name: 'f' }, buys({ value: 1 })], { referrer });
    await before.send([
      ...from('https://www.spam.example/'),
      ...from('https://t.co/'),
      ...from('https://fair.example/'),
    ]);
    await before.close();
    const { ask, stored } = await collectorFor(t, { ...options, ignoreSource: ['Spam.example', 'twitter.com'] });
    const { visits, revenue, bots } = await ask('summary', { goal: 'purchase' });
    assert.deepEqual([visits, revenue, bots, (await ask('funnel', { form: 'f' })).viewed], [1, { EUR: 1 }, 6, 1]);
    const counted = await ask('summary', { bots: 'include' });
    assert.deepEqual(
      [counted.visits, counted.bots, (await stored()).length, (await ask('latest')).length],
      [3, 6, 9, 3],
    );
  });

  test('revenue is summed by currency, a sale counts once, and what is no number is left out', async (t) => {
    const from = (source, ...steps) => browse([`/?utm_source=${source}`, ...steps]);
    const { ask, rows } = await asking(t, [
      from('a', '/thanks', buys({ value: 0.1 }), '/thanks', buys({ value: 0.1 })),
      from('a', buys({ value: '0.2', transaction_id: 't1' }), buys({ value: 5, currency: 'usd' })),
      from('a'),
      browse(['/?utm_source=b', buys({ value: 0.2, transactionId: 't1' })], { start: START + 86_400_000 }),
      from('b', buys({ price: 4, quantity: '3' }), buys({ items: [{ price: 1, quantity: 2 }, { price: 6 }] })),
      from('b', buys({ value: '12,50' })),
      from('b', { kind: 'click', data: { value: 99, currency: 'EUR' } }),
    ]);
    const outcome = ({ converted, revenue, revenueLeftOut }) => [converted, revenue, revenueLeftOut];
    assert.deepEqual(outcome(await ask('summary', { goal: 'purchase' })), [4, { EUR: 20.3, USD: 5 }, 1]);
    assert.deepEqual(await rows('sourceName', { goal: 'purchase:order' }), [
      { value: 'b', total: 4, converted: 2, revenue: { EUR: 20 }, revenueLeftOut: 1 },
      { value: 'a', total: 3, converted: 2, revenue: { EUR: 0.3, USD: 5 } },
    ]);
    assert.deepEqual(outcome(await ask('summary', { goal: 'purchase', from: START + 3_600_000 })), [0, {}, undefined]);
    assert.deepEqual(outcome(await ask('summary', { goal: 'purchase:other' })), [0, {}, undefined]);
  });

  test('a withdrawn conversion meets no goal', async (t) => {
    const { ask } = await asking(t, [visitOf([addressSent, payment]), visitOf([addressSent, paymentSent, []])]);
    assert.equal((await ask('summary', { goal: 'form_conversion:order' })).converted, 1);
    assert.equal((await ask('goals')).find(({ kind }) => kind === 'form_conversion').total, 1);
  });

  test('a value of data takes its whole visit', async (t) => {
    const sees = (variant) => ({ kind: 'impression', data: { variant } });
    const visits = [
      ['/', sees('A')],
      ['/', sees('B'), sees('B'), '/thanks', buys({ value: 7 })],
      ['/', sees('B')],
      ['/'],
    ];
    const { ask, rows } = await asking(
      t,
      visits.map((steps) => browse(steps)),
    );
    assert.deepEqual(await rows('data.variant', { goal: 'purchase' }), [
      { value: 'B', total: 2, converted: 1, revenue: { EUR: 7 } },
      { value: 'A', total: 1, converted: 0, revenue: {} },
    ]);
    assert.equal((await ask('summary', { 'data.variant': 'B' })).pageviews, 3);
  });

  test('facts are counted, and give the depth of pages and the progress of media', async (t) => {
    const depth = (mark) => ({ kind: 'scroll', facts: { depth: mark } });
    const video = (action, percent) => ({ kind: `video_${action}`, name: 'tour', facts: { percent } });
    const href = 'https://example.org/?q="a\\b",}';
    const { ask } = await asking(t, [
      browse(['/a/', depth(25), depth(25), depth(50), video('start'), video('progress', 25)]),
      browse(['/a', depth(25), video('start'), { kind: 'link', facts: { href }, data: { href: 'other' } }]),
      browse(['/a', '/b']),
    ]);
    const reached = (...marks) => marks.map(([mark, reached]) => ({ mark, reached }));
    assert.deepEqual(await ask('progress', { of: 'scroll' }), [
      { name: '/a', total: 3, marks: reached([25, 2], [50, 1]) },
    ]);
    assert.deepEqual(await ask('progress', { of: 'media' }), [{ name: 'tour', total: 2, marks: reached([25, 1]) }]);
    assert.deepEqual(await ask('breakdown', { by: 'facts.href' }), [{ value: href, total: 1 }]);
    assert.deepEqual(await ask('breakdown', { by: 'facts.depth', count: 'visits' }), [
      { value: '25', total: 2 },
      { value: '50', total: 1 },
    ]);
  });

  test('a depth counts once for a page view, wherever a range cuts it, and by its tracker if one is named', async (t) => {
    const depth = (minute, mark, name = 'page') => ({
      kind: 'scroll',
      name,
      facts: { depth: mark },
      ts: START + minute * 60_000,
    });
    const senseless = [undefined, null, 'a\tb', [25], { depth: 25 }, 0, 101].map((mark) => depth(20, mark));
    const { ask } = await asking(t, [
      browse(['/a', depth(5, 25), depth(20, 25, 'article'), depth(21, '50'), depth(35, 75), depth(40, 100)]),
      browse(['/a', depth(16, 25), ...senseless]),
    ]);
    const marks = async (from, to, more) => {
      const range = { from: START + from * 60_000, to: START + to * 60_000 };
      const [page] = await ask('progress', { of: 'scroll', ...range, ...more });
      return Object.fromEntries(page.marks.map(({ mark, reached }) => [mark, reached]));
    };
    assert.deepEqual(await marks(0, 45), { 25: 2, 50: 1, 75: 1, 100: 1 });
    assert.deepEqual(await marks(1, 36), { 25: 2, 50: 1, 75: 1 });
    assert.deepEqual(await marks(17, 22), { 25: 1, 50: 1 });
    assert.deepEqual(await marks(0, 45, { name: 'article' }), { 25: 1 });
  });
}
