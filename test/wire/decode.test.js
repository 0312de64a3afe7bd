import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { WireError } from '../../dist/lib/common/wire/decode-event.js';
import { decodePixel } from '../../dist/lib/common/wire/decode-pixel.js';
import { decodePost } from '../../dist/lib/common/wire/decode-post.js';
import { encodePost } from '../../dist/lib/common/wire/post.js';
import { anyBatch, losslessBatch, queryOf } from './batches.js';

const holds = (arbitrary, check) => fc.assert(fc.property(arbitrary, check), { seed: 2, numRuns: 300 });
const withoutData = (event) => ({ ...event, data: undefined });
const bare = { scope: [], data: {}, facts: {} };

test('a POST returns any batch unchanged', () => {
  holds(anyBatch, (batch) => {
    assert.deepEqual(decodePost(encodePost(batch.map((event) => JSON.stringify(event)))).events, batch);
  });
});

test('the pixel returns a batch of text values unchanged', () => {
  holds(losslessBatch, (batch) => assert.deepEqual(decodePixel(queryOf(batch)).events, batch));
});

test("no data disturbs an event's own keys or its neighbours in a pixel", () => {
  holds(anyBatch, (batch) => {
    assert.deepEqual(decodePixel(queryOf(batch)).events.map(withoutData), batch.map(withoutData));
  });
});

test('any query is read or refused with a cause', () => {
  const unit = fc.constantFrom(
    'payload',
    'events',
    '[]',
    '[kind]',
    '[data]',
    '[0]',
    '[',
    ']',
    '=',
    '&',
    '%',
    '%ff',
    'a',
  );
  holds(fc.string({ unit, maxLength: 40, size: 'max' }), (query) => {
    try {
      for (const event of decodePixel(query).events) assert.equal(typeof event.kind, 'string');
    } catch (error) {
      assert.ok(error instanceof WireError, error);
    }
  });
});

test("a wt client's unknown keys, and values that do not fit their key, become data", () => {
  const expected = {
    events: [{ ...bare, kind: 'event', ts: 5, data: { action: 'hover', scope: 'all', metadata: { a: 'b' } } }],
    rts: 9,
    refused: [],
  };
  const query = ['[kind]=event', '[action]=hover', '[scope]=all', '[metadata][a]=b', '[ts]=5'];
  for (const list of ['payload[]', 'events[]', 'events[0]']) {
    assert.deepEqual(decodePixel(`${query.map((part) => list + part).join('&')}&rts=9`), expected);
  }
  const event = { kind: 'event', action: 'hover', scope: 'all', metadata: { a: 'b' }, ts: 5, referrer: null };
  assert.deepEqual(decodePost(JSON.stringify({ events: [event], agent: 'x', rts: 9 })), expected);
});

test('a broken escape costs only itself', () => {
  assert.equal(decodePixel('payload[][kind]=a&payload[][name]=50%+off%21').events[0].name, '50% off!');
});

test('bad events are refused one by one', () => {
  const deep = `{"kind":"deep","data":${'['.repeat(50_000)}${']'.repeat(50_000)}}`;
  const { events, refused } = decodePost(`{"events":[null,{"name":"x"},${deep},{"kind":"good"}]}`);
  assert.deepEqual(events, [{ ...bare, kind: 'good' }]);
  assert.deepEqual(refused, [
    { index: 0, reason: 'not an object' },
    { index: 1, reason: 'has no "kind"' },
    { index: 2, reason: 'nested deeper than the limit of 32 levels' },
  ]);
  const pixel = decodePixel(`payload[][kind]=deep&payload[]${'[a]'.repeat(50_000)}=1&payload[][kind]=good`);
  assert.deepEqual([pixel.events, pixel.refused[0].reason], [events, refused[2].reason]);
});

test('a bad body is refused with its cause', () => {
  assert.throws(() => decodePost(''), /empty/);
  assert.throws(() => decodePost('{"events":['), /not JSON/);
  assert.throws(() => decodePost('{"events":{}}'), /"events" list/);
  assert.throws(() => decodePost('{"v":2,"events":[]}'), /"v": 2; this server reads version 1/);
  assert.throws(() => decodePost('['.repeat(9000) + ']'.repeat(9000)), /limit of 32 levels/);
  assert.throws(() => decodePixel('rts=1'), /no payload\[\] or events\[\]/);
});

test('__proto__ is a key like any other', () => {
  const batches = [
    decodePixel('payload[][kind]=a&payload[][__proto__][polluted]=yes&__proto__[polluted]=yes'),
    decodePost('{"events":[{"kind":"a","__proto__":{"polluted":"yes"}}]}'),
  ];
  for (const { events } of batches) assert.equal(JSON.stringify(events[0].data), '{"__proto__":{"polluted":"yes"}}');
  assert.equal({}.polluted, undefined);
});
