import assert from 'node:assert/strict';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { collectCommand, command, event, newFile, newFolder } from './support.js';

async function assertFails(args, message, options) {
  const run = command(args, { cwd: newFolder(), ...options });
  assert.equal(await run.exited, 2, run.output);
  assert.match(run.output, message);
  assert.doesNotMatch(run.output, /^\s+at /m);
}

test('with no options it listens on loopback, and keeps its file and token in the current folder', async (t) => {
  const cwd = newFolder();
  const { url, output, ask } = await collectCommand(t, [], { cwd });
  assert.match(url, /^http:\/\/127\.0\.0\.1:\d+$/);
  assert.ok(output.includes(`${url}/report#token=`));
  assert.equal((await ask('summary')).empty, true);
  assert.ok(existsSync(join(cwd, 'track-elements.duckdb.token')));
});

test('a token from the environment is used and not printed, and origins may be listed', async (t) => {
  const env = { ...process.env, TRACK_ELEMENTS_TOKEN: 'from-the-environment' };
  const flags = [
    '--origin',
    'https://a.example',
    'https://b.example',
    '--db',
    newFile(),
    '--origin',
    'https://c.example',
  ];
  const { call, output } = await collectCommand(t, flags, { env });
  assert.ok(!output.includes(env.TRACK_ELEMENTS_TOKEN));
  for (const site of 'abcd') {
    const Origin = `https://${site}.example`;
    const { status, headers } = await call('/api/summary', {
      headers: { Origin, Authorization: 'Bearer from-the-environment' },
    });
    assert.deepEqual([status, headers.get('access-control-allow-origin')], [200, site === 'd' ? null : Origin]);
  }
});

test('without its optional package, a store says what to install', async () => {
  const copy = newFolder();
  for (const path of ['dist/lib', 'package.json'])
    cpSync(new URL(`../../${path}`, import.meta.url), join(copy, path), { recursive: true });
  const cli = join(copy, 'dist/lib/cli/main.js');
  await assertFails(['collect'], /npm install @duckdb\/node-api@/, { cli });
  await assertFails(['collect', '--clickhouse', 'http://127.0.0.1:8123'], /npm install @clickhouse\/client@/, { cli });
});

test('a bad command line is refused with its cause', async () => {
  await assertFails(['colect'], /no command "colect"/);
  await assertFails(['collect', '--prot', '1'], /Unknown option '--prot'\. See --help\./);
  await assertFails(['collect', '--port', 'http'], /--port must be a number/);
  await assertFails(['collect', '--origin', 'shop.example'], /"shop.example" is not an origin/);
  await assertFails(['collect', '--token', ''], /token must be/);
  await assertFails(['collect', '--clickhouse', 'localhost:8123'], /must look like http:/);
  await assertFails(['prune'], /Say what to delete/);
  await assertFails(['prune', '--older-than', '3m'], /must be an age/);
  await assertFails(['prune', '--visitor', ''], /needs an id/);
  await assertFails(['prune', '--visitor', 'a', '--db', 'mistyped'], /no store at mistyped/);
});

test('beside a running collector: its port and file are refused, and prune goes through it', async (t) => {
  const db = newFile();
  const { url, send, stored } = await collectCommand(t, ['--db', db]);
  await send([event({ visitor: 'a' }), event({ visitor: 'b' })]);
  await assertFails(['collect', '--port', new URL(url).port], /the port is taken/);
  await assertFails(['collect', '--port', '0', '--db', db], /is in use/);
  await assertFails(['prune', '--db', db, '--visitor', 'a'], /is in use.*--url/);
  await assertFails(['prune', '--url', url, '--token', 'other', '--visitor', 'a'], /401: The token is wrong/);

  const run = command(['prune', '--db', db, '--url', url, '--visitor', 'a']);
  assert.deepEqual([await run.exited, run.output], [0, 'Deleted 1 event.\n']);
  assert.deepEqual(
    (await stored()).map(({ visitor }) => visitor),
    ['b'],
  );
});
