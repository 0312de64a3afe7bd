import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { inventVisit, seededRandom } from '../../demo/server/visits.js';
import { piecesOf } from '../../dist/lib/node/collector/import/pieces.js';
import { GOOGLEBOT, IPHONE } from './agents.js';
import { skipClickHouse, startClickHouse } from './clickhouse.js';
import { collectorFor, command, event, newFile, newFolder, TOKEN } from './support.js';

const MARCH = Date.UTC(2024, 2, 1);
const lineOf = (overrides) => JSON.stringify({ ...event(), time: MARCH, ...overrides });

async function imported(content, ...flags) {
  const cwd = newFolder();
  writeFileSync(join(cwd, 'export'), content);
  const run = command(['import', 'export', ...flags], { cwd });
  return { code: await run.exited, output: run.output };
}

async function figuresOf({ ask, stored }) {
  const asked = [['summary'], ['timeline'], ['fields', { form: 'checkout' }], ['funnel', { form: 'checkout' }]];
  const breakdowns = ['site', 'device', 'browser', 'source', 'campaign'].map((by) => ['breakdown', { by }]);
  const events = (await stored()).map((one) => JSON.stringify(one)).sort();
  return [events, ...(await Promise.all([...asked, ...breakdowns].map((question) => ask(...question))))];
}

test('an export restores every event and figure, in a running collector and in the other store', async (t) => {
  const first = await collectorFor(t);
  const random = seededRandom(2);
  const visits = (length) => Array.from({ length }, (_, index) => inventVisit(random, MARCH + index * 1e7)).flat();
  await first.sendAs(IPHONE, visits(40));
  await first.sendAs(GOOGLEBOT, visits(3));
  const bare = event({ id: undefined, data: { time: 'own', device: 'own' } });
  await first.send([...visits(3), bare, bare], { rts: Date.now() + 3_600_000 });
  const expected = await figuresOf(first);
  const backup = gzipSync(await (await first.call('/api/events')).text());
  const total = expected[0].length;

  const second = await collectorFor(t);
  const through = ['--url', second.url, '--token', TOKEN];
  const { code, output } = await imported(backup, ...through);
  for (const text of ['events read (100%)', `Imported ${total} events.\n`, '2 events had no id']) {
    assert.ok(output.includes(text), output);
  }
  assert.equal(code, 0);
  assert.match((await imported(backup, ...through)).output, new RegExp(`Imported 0 events. Skipped ${total} repeats.`));
  assert.deepEqual(await figuresOf(second), expected);

  await t.test('on ClickHouse', { skip: skipClickHouse }, async (t) => {
    const [server] = await startClickHouse();
    t.after(() => server.stop());
    const clickhouse = `${server.url}/moved`;
    for (let time = 0; time < 2; time++) assert.equal((await imported(backup, '--clickhouse', clickhouse)).code, 0);
    assert.deepEqual(await figuresOf(await collectorFor(t, { clickhouse })), expected);
  });
});

test('a bad record is named by its line, and the rest are loaded', async (t) => {
  const lines = [
    `\ufeff${lineOf({ name: 'é' })}`,
    '',
    '{"kind":',
    '[]',
    lineOf({ kind: undefined }),
    lineOf({ time: 1709251200 }),
    lineOf({ device: 'phone' }),
    lineOf({ name: 'x'.repeat(70_000) }),
    lineOf({ name: 'iso', time: '2024-03-01T00:00:00Z' }),
  ];
  const legacy = Buffer.from(`${lineOf({ name: 'é' })}\r\n${lineOf({ name: 'last' })}`, 'latin1');
  const db = newFile();
  const { code, output } = await imported(
    Buffer.concat([Buffer.from(`${lines.join('\r\n')}\r\n`), legacy]),
    '--db',
    db,
  );
  assert.deepEqual(output.match(/(?<=^export, line )\d+: \S+ [^\s.]+/gm), [
    ...['3: not JSON', '4: not an', '5: has no', '6: its "time"', '7: its "device"', '8: over the', '10: not UTF-8'],
  ]);
  assert.match(output, /Imported 3 events\. Refused 7 lines\./);
  assert.equal(code, 1);

  const { stored } = await collectorFor(t, { db });
  assert.deepEqual(
    (await stored()).map(({ name, time }) => [name, time]),
    ['é', 'iso', 'last'].map((name) => [name, MARCH]),
  );
  assert.match((await imported('', '--db', db)).output, /is in use.*--url/);
});

test('a file that is cut short, empty, or is the wrong export, says so', async () => {
  assert.match((await imported('')).output, /export holds no events/);
  const zipped = gzipSync(Array.from({ length: 2000 }, () => `${lineOf()}\n`).join(''));
  const { code, output } = await imported(zipped.subarray(0, zipped.length / 2));
  const [, line, loaded] =
    /cannot be read from line (\d+) on: unexpected end[^]*Imported (\d+) events/.exec(output) ?? [];
  assert.ok(loaded > 500 && loaded === String(line - 1) && code === 1, output);
  assert.match((await imported('time,id,kind,name\r\n')).output, /is a CSV export/);
});

test('lines keep their numbers however the bytes arrive, in UTF-16 too, and past one that is too long', async () => {
  const text = `{é\nb\n${'x'.repeat(30)}\nc\nlast`;
  for (const bytes of [Buffer.from(text), Buffer.from(`\ufeff${text}`, 'utf16le'), gzipSync(text)]) {
    for (const size of [1, 7, 100]) {
      async function* chunks() {
        for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
      }
      const lines = [];
      for await (const { line, bytes: piece = 'too long' } of piecesOf(chunks(), 8)) {
        lines.push(
          ...String(piece)
            .trim()
            .split('\n')
            .map((one, index) => `${line + index} ${one}`),
        );
      }
      assert.deepEqual(lines, ['1 {é', '2 b', '3 too long', '4 c', '5 last']);
    }
  }
});

test('a JSON array is named as one', async () => {
  const { code, output } = await imported(JSON.stringify([event(), event()], null, 2), '--db', newFile());
  assert.deepEqual([code, output.match(/is a JSON array|not JSON/g)], [2, ['is a JSON array']]);
});
