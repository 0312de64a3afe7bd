import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { findChromium, onPath } from '../../support/chromium.js';
import { skipWithout } from '../../support/needs.js';
import { until } from '../../support/wait.js';
import { command, readJson, scratchFolder } from '../../verify/support.js';
import { startApps } from './apps.js';

const MAIN = fileURLToPath(new URL('../../../dist/lib/node/cli/main.js', import.meta.url));
const { executablePath, shell } = await findChromium();
const skip = skipWithout('xvfb and an installed Chromium', onPath('xvfb-run') && !shell);

test('record opens a real window, and Ctrl+C leaves a journey that verify passes', { skip }, async (t) => {
  const [site, folder] = await Promise.all([startApps(), scratchFolder()]);
  t.after(() => Promise.all([site.close(), folder.remove()]));
  const args = [MAIN, 'record', `${site.url}/todomvc/examples/backbone/index.html`, '--browser', executablePath];
  // The shell tells the id that the command is about to have, since xvfb-run passes no signal on.
  const child = spawn('xvfb-run', ['-a', 'sh', '-c', 'echo $$; exec "$@"', 'sh', process.execPath, ...args], {
    cwd: folder.path,
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  const closed = once(child, 'close');
  // The vendor's script may come after the endpoint has the page view, and a journey holds only what has been passed on.
  const bothHaveIt = () => site.ofKind('pageview').length && site.vendorCalls;
  try {
    await until(() => output.includes('Recording.') && bothHaveIt(), 'the recording', 60_000);
  } finally {
    if (child.exitCode === null) process.kill(parseInt(output), 'SIGINT');
  }
  assert.deepEqual(await closed, [0, null], output);

  const file = join(folder.path, 'journey.json');
  const [{ kind, sinks }] = (await readJson(file)).start.events;
  assert.deepEqual([kind, sinks.length], ['pageview', 2]);
  const verified = await command('verify', file, '--url', site.url);
  assert.match(verified.output, /^PASS .*the same events/);
});

test('without a screen, record says so', { skip }, async () => {
  const { code, output } = await command('record', 'http://127.0.0.1:1/', '--browser', executablePath);
  assert.equal(code, 2);
  assert.match(output, /there is no screen to show it on/);
});
