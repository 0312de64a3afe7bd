import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { accept } from '../../dist/lib/common/journey/accept.js';
import { compare } from '../../dist/lib/common/journey/compare.js';
import { Answers } from '../../dist/lib/common/journey/dialogs.js';
import { parseJourney } from '../../dist/lib/common/journey/parse.js';
import { rebase } from '../../dist/lib/common/journey/rebase.js';

const event = (kind, name, data = {}, scope = []) => ({ kind, name, scope, data });
const target = { v: 1, tag: 'button', path: '/html[1]' };
const journeyOf = ([first, ...rest], sightings = ['impression card']) => ({
  v: 1,
  start: { url: 'http://localhost/', events: first },
  steps: rest.map((events, time) => ({ type: 'click', time, target, events })),
  sightings,
});
const messages = (recorded, seen, options) =>
  compare(journeyOf(recorded), seen, options).map(({ step, message }) => `${step} ${message}`);
const card = (sku, price = 5) => event('impression', 'card', { sku, price });

test('an event may come at another step, unless it is a click', () => {
  assert.deepEqual(messages([[card(1)], [event('saved', 'a')], []], [[], [card(1)], [event('saved', 'a')]]), []);
  assert.deepEqual(messages([[], [event('click', 'a')], []], [[], [], [event('click', 'a')]]), [
    '1 missing click "a"',
    '2 extra click "a"',
  ]);
});

test('a new layout may show more of what was tracked, but a new or doubled tracker is a difference', () => {
  assert.deepEqual(messages([[card(1)]], [[card(1), card(2)]]), []);
  assert.deepEqual(messages([[card(1)]], [[card(1), event('impression', 'banner')]]), ['0 extra impression "banner"']);
  assert.deepEqual(messages([[card(1)]], [[card(1), card(1)]]), ['0 extra impression "card" {"sku":1,"price":5}']);
});

test('among further cards, a removed tag is missing and a new value is changed', () => {
  assert.deepEqual(messages([[card(1)]], [[card(2), card(3)]]), ['0 missing impression "card" {"sku":1,"price":5}']);
  assert.deepEqual(messages([[card(1)]], [[card(2, 7), card(1, 6), card(3, 8)]]), [
    '0 changed impression "card" {"sku":1,"price":5}: data.price was 5, is 6',
  ]);
});

test('names, scopes, types and nested values are compared; key order and ignored keys are not', () => {
  const one = (from, to, options) =>
    messages([[], [from]], [[], [to]], options).map((message) => message.split(': ').at(-1));
  assert.deepEqual(one(event('click', 'a'), event('click', 'b')), ['name was "a", is "b"']);
  assert.deepEqual(one(event('click', 'a', {}, ['x']), event('click', 'a')), ['scope was ["x"], is []']);
  assert.deepEqual(
    one(event('click', 'a', { n: { id: 7 } }), event('click', 'a', { n: { id: '7' }, constructor: 1 })),
    ['data.n.id was 7, is "7"; data.constructor was (absent), is 1'],
  );
  assert.deepEqual(one(event('click', 'a', { a: 1, b: 2 }), event('click', 'a', { b: 2, a: 1 })), []);
  for (const key of ['id', 'n.id', 'data.n.id']) {
    assert.deepEqual(
      one(event('click', 'a', { n: [{ id: 1 }] }), event('click', 'a', { n: [{ id: 2 }] }), { ignore: [key] }),
      [],
    );
  }
});

test('an ignored key may change or be new, but not be gone', () => {
  const one = (from, to) =>
    messages([[], [event('click', 'a', from)]], [[], [event('click', 'a', to)]], { ignore: ['id'] });
  assert.deepEqual([one({ id: 1 }, { id: 'x' }), one({}, { id: 1 })], [[], []]);
  assert.deepEqual(one({ n: { id: 1 } }, { n: {} }), [
    '1 changed click "a" {"n":{"id":1}}: data.n.id was 1, is (absent)',
  ]);
});

test('an answer goes to its own question, or to one that only names another number', () => {
  const confirm = (message, accepted) => ({ type: 'confirm', message, accepted });
  const steps = [{ dialogs: [confirm('Ship order 1041?', true), confirm('Delete account?', false)] }];
  const answer = (message, step = 1) => new Answers({ start: {}, steps }).take(step, 'confirm', message)?.accepted;
  assert.deepEqual(
    ['Delete account?', 'Ship order 2207?', 'Cancel order 1041?'].map((message) => answer(message)),
    [false, true, undefined],
  );
  assert.equal(answer('Ship order 1041?', 0), undefined);
});

test('once its differences are accepted, a replay has none', () => {
  const any = fc
    .record({
      kind: fc.constantFrom('click', 'own', 'impression'),
      name: fc.constantFrom('card', 'b'),
      n: fc.nat(2),
    })
    .map(({ kind, name, n }) => event(kind, name, { n }));
  const steps = fc.array(fc.array(any, { maxLength: 4 }), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(steps, steps, (recorded, seen) => {
      const journey = journeyOf(recorded);
      assert.deepEqual(compare(journey, recorded), []);
      assert.deepEqual(compare(parseJourney(accept(journey, compare(journey, seen))), seen), []);
    }),
    { seed: 6, numRuns: 1000 },
  );
});

test('a damaged journey gets a message that names the cause', () => {
  const withStep = (step) => ({ ...journeyOf([[]]), steps: [{ type: 'click', time: 0, target, events: [], ...step }] });
  const cases = [
    ['', /it is empty/],
    ['{"v": 1,', /not valid JSON/],
    ['{\n"v": NaN\n}', /^.*not valid JSON.*\)\.$/],
    ['[]', /not a journey/],
    [{ v: 3 }, /version 3, which is newer/],
    [withStep({ type: 'key', value: 'Hyper+k' }), /"value" of step 1 must be a key/],
    [withStep({ hover: [{}] }), /"hover" of step 1 is not a list of fingerprints/],
    [withStep({ dialogs: [{ type: 'confirm', message: '?', accepted: 'no' }] }), /"dialogs" of step 1 needs/],
    [withStep({ events: [{ ...event('click', 'a'), sinks: [{}] }] }), /"sinks" of event 1 of step 1/],
    [{ v: 2, steps: [], start: { url: 'http://localhost/', device: { timeZone: 'Mars/Base' } } }, /is not a time zone/],
    [{ v: 1 }, /no list of "steps"/],
    [Uint8Array.of(0x7b, 0xe9, 0x7d), /save it as UTF-8/],
    [withStep({ target: undefined }), /step 1 has no "target"/],
    [withStep({ target: { ...target, v: 3 } }), /target of step 1 has version 3/],
    [withStep({ type: 'type', value: 7 }), /"value" of step 1 must be text/],
    [withStep({ events: [{ kind: 'click' }] }), /event 1 of step 1 needs/],
    ...['javascript:void 0', '//localhost:1/', '/\\localhost', '/\t/localhost'].map((value) => [
      withStep({ type: 'navigate', value }),
      /a path on the site/,
    ]),
  ];
  for (const [source, message] of cases) assert.throws(() => parseJourney(source), message);
});

test('no recorded path leads off the origin', () => {
  const path = fc
    .array(fc.constantFrom('/', '\\', '@', ':', '.', '..', 'host', '\t', '#', '?'))
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(
      path,
      (given) => new URL(rebase(given, { from: '/', to: '/' }, 'http://localhost')).origin === 'http://localhost',
    ),
    { seed: 6, numRuns: 1000 },
  );
});
