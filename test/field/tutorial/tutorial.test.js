import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { clientOf, newFolder } from '../../collector/support.js';
import { launchBrowser } from '../../support/browser.js';
import { freePort } from '../../support/port.js';
import { until } from '../../support/wait.js';

const run = promisify(execFile);

test('the tutorial leads from an empty folder to a click and a form in the report', async (t) => {
  // The tutorial's ports may be taken here, so they are the one thing that is changed.
  const [collectorPort, sitePort] = [await freePort(), await freePort()];
  const text = readFileSync('docs/tutorial.md', 'utf8')
    .replaceAll('8787', collectorPort)
    .replaceAll('8080', sitePort)
    .replace('track-elements collect\n', `track-elements collect --port ${collectorPort}\n`);
  const blocks = (language) =>
    [...text.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\n\`\`\``, 'gs'))].map(([, code]) => code);
  const [[...setUp], [serve]] = blocks('sh').map((code) => code.split('\n'));
  const cwd = newFolder();
  const env = { ...process.env, npm_config_prefer_offline: 'true' };

  function start(command) {
    // In a group of its own, so that npx's child ends with it.
    const child = spawn(command, { cwd, env, shell: true, detached: true, stdio: ['ignore', 'pipe', 'inherit'] });
    t.after(() => process.kill(-child.pid));
    let output = '';
    child.stdout.on('data', (chunk) => (output += chunk));
    return () => output;
  }

  await run('npm', ['pack', '--ignore-scripts', '--pack-destination', cwd]);
  const collect = setUp.pop();
  for (const command of setUp) await run('sh', ['-c', command], { cwd, env });
  const printed = start(collect);
  const [link, token] = await until(() => /http:\S+#token=(\w+)/.exec(printed()), 'the link to the report');
  writeFileSync(join(cwd, 'index.html'), blocks('html')[0]);
  writeFileSync(join(cwd, 'serve.mjs'), blocks('js')[0]);
  start(serve);
  await until(() => fetch(`http://127.0.0.1:${sitePort}/`).catch(() => false), 'the page');

  const browser = await launchBrowser();
  t.after(() => browser.close());
  // A reader's browser does not say that it is automated, and so is not counted as a bot.
  const userAgent =
    'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36';
  const page = await browser.newPage({ userAgent });
  const client = clientOf(`http://127.0.0.1:${collectorPort}`, token);
  const arrives = (kind) => until(async () => (await client.stored({ kind })).length, kind);
  await page.goto(`http://127.0.0.1:${sitePort}/`);
  await arrives('form_view');
  await page.getByText('Buy').click();
  await page.getByText('Subscribe').click();
  await page.keyboard.type('zq@zqmail.example\n');
  await arrives('form_conversion');
  assert.doesNotMatch(JSON.stringify(await client.stored()), /zq/);

  const { viewed, started, converted } = await client.ask('funnel', { form: 'newsletter' });
  const [{ name, inError }] = await client.ask('fields', { form: 'newsletter' });
  assert.deepEqual([viewed, started, converted, name, inError], [1, 1, 1, 'email', 1]);
  await page.goto(link);
  await page.getByText('Clicks').first().waitFor();
  assert.equal((await client.stored({ kind: 'click' }))[0].data.sku, '007');
});
