import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { test } from 'node:test';
import fc from 'fast-check';
import { decodeWt } from '../../dist/lib/common/wire/decode-wt.js';
import { parseNestedQuery } from '../../dist/lib/common/wire/nested-query.js';
import { anyBatch, asRailsSeesIt, asWtSeesIt, losslessBatch, queryOf, wtFormOf } from './batches.js';
import { skipWithout } from '../support/needs.js';

const skip = skipWithout('Ruby with Rack', spawnSync('ruby', ['-rrack', '-e', '']).status === 0);

function parseWithRack(queries) {
  const script = 'STDIN.each_line { |query| puts JSON.generate(Rack::Utils.parse_nested_query(query.chomp)) }';
  const options = { input: queries.join('\n'), encoding: 'utf8', maxBuffer: 2 ** 28 };
  return execFileSync('ruby', ['-Eutf-8', '-rrack', '-rjson', '-e', script], options)
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
}

const plain = (tree) =>
  JSON.parse(JSON.stringify(tree, (_, value) => (value instanceof Map ? Object.fromEntries(value) : value)));

test('Rack returns each random batch whole, and the collector reads it as Rack does', { skip }, () => {
  const batches = fc.sample(anyBatch, { seed: 1, numRuns: 1000 });
  const queries = batches.map(queryOf);
  const parsed = parseWithRack(queries);
  assert.equal(parsed.length, batches.length);
  parsed.forEach((parameters, index) => {
    assert.deepEqual(parameters.payload, batches[index].map(asRailsSeesIt));
    assert.equal(parameters.agent, 'Agent (a; b)');
    assert.deepEqual(plain(parseNestedQuery(queries[index])), parameters);
  });
});

test("Rack returns each random batch whole from wt's form too", { skip }, () => {
  const batches = fc.sample(anyBatch, { seed: 2, numRuns: 1000 });
  assert.deepEqual(
    parseWithRack(batches.map(wtFormOf)).map(({ events, dimensions }) => [events, dimensions]),
    batches.map((batch) => [batch.map(asWtSeesIt), { width: '1' }]),
  );
});

test("the collector reads the sink's events back from wt's form", () => {
  const readsBack = (batch) => assert.deepEqual(decodeWt(wtFormOf(batch)).events, batch);
  fc.assert(fc.property(losslessBatch, readsBack), { seed: 3, numRuns: 300 });
});

test('queries from other encoders are read as Rack reads them', { skip }, () => {
  const queries = [
    'events[][kind]=a&events[][m][x]=1&events[][m][y]=2&events[][m][x]=3',
    'events%5B%5D%5Bkind%5D=a+b&events%5B%5D%5Btags%5D%5B%5D=1&events%5B%5D%5Btags%5D%5B%5D=2',
    'payload[][kind]=a&payload[][items][][sku]=1&payload[][items][][n]=2&payload[][items][][sku]=3',
    'payload[0][kind]=a&payload[1][kind]=b&rts=1&rts=2&&flag&sum=1=1',
  ];
  assert.deepEqual(queries.map(parseNestedQuery).map(plain), parseWithRack(queries));
});
