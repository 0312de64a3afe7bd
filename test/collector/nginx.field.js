import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { test } from 'node:test';
import { launchBrowser } from '../support/browser.js';
import { onPath } from '../support/chromium.js';
import { skipWithout } from '../support/needs.js';
import { until } from '../support/wait.js';
import { IPHONE } from './agents.js';
import { freePorts } from './clickhouse.js';
import { clientOf, collectCommand, command, event, newFile, newFolder, TOKEN } from './support.js';

const binary = onPath('nginx') ?? ['/usr/sbin/nginx'].find(existsSync);
const manual = readFileSync(new URL('../../docs/production.md', import.meta.url), 'utf8');
const example = (language) => new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``).exec(manual)[1];

/** Serves the manual's markup as a page, with the manual's location in front of the collector. */
async function startNginx(t, collectorUrl) {
  const folder = newFolder();
  const [port] = await freePorts(1);
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${folder}/${name};`,
  );
  writeFileSync(join(folder, 'index.html'), `<!doctype html>${example('html')}`);
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid ${folder}/pid; error_log stderr; events {}
    http {
      access_log off; ${paths.join(' ')}
      server {
        listen 127.0.0.1:${port}; root ${folder};
        ${example('nginx').replace('http://127.0.0.1:8787', collectorUrl)}
        location /bare/ { proxy_pass ${collectorUrl}/; }
      }
    }`,
  );
  const child = spawn(binary, ['-p', folder, '-e', 'stderr', '-c', 'nginx.conf'], { stdio: 'inherit' });
  const exited = once(child, 'exit');
  t.after(() => child.kill() && exited);
  const url = `http://127.0.0.1:${port}`;
  await until(() => fetch(url).catch(() => false), 'nginx to start');
  return url;
}

/** Posts one event from this address of the loopback network, and returns the status. */
async function postFrom(localAddress, url, headers) {
  const body = JSON.stringify({ events: [event()] });
  const [response] = await once(request(url, { method: 'POST', localAddress, headers }).end(body), 'response');
  return response.resume().statusCode;
}

const skip = process.platform === 'linux' ? skipWithout('nginx', binary) : 'needs Linux';

test(
  "the manual's service and proxy take a page's events, show the report, and pass a restore",
  { skip },
  async (t) => {
    const flags = /collect (.*)/s.exec(example('ini').replaceAll('\\\n', ''))[1].split('\n')[0].trim().split(/ +/);
    const collector = await collectCommand(t, [...flags, '--db', newFile(), '--token', TOKEN]);
    const url = await startNginx(t, collector.url);
    const { stored, call } = clientOf(`${url}/stats`);
    const browser = await launchBrowser();
    t.after(() => browser.close());
    const page = await browser.newPage({ userAgent: IPHONE });
    await page.goto(url);
    const { kind, device } = await until(async () => (await stored())[0]);
    assert.deepEqual([kind, device], ['pageview', 'mobile']);
    await page.goto(`${url}/stats/report#token=${TOKEN}`);
    await page.getByRole('button', { name: 'mobile' }).waitFor();

    const more = Array.from({ length: 6000 }, () => `${JSON.stringify(event())}\n`).join('');
    const run = command(['import', '-', '--url', `${url}/stats`, '--token', TOKEN]);
    run.child.stdin.end((await (await call('/api/events')).text()) + more);
    assert.equal(await run.exited, 0, run.output);
    assert.equal((await stored()).length, 6001);
  },
);

test('behind nginx each client has its own rate, and a proxy that names none is not limited', { skip }, async (t) => {
  const start = async (...flags) =>
    startNginx(t, (await collectCommand(t, ['--db', newFile(), '--rate', '0.001', ...flags])).url);
  const trusting = `${await start('--trust-proxy')}/stats/collect`;
  const bare = `${await start()}/bare/collect`;
  const statuses = [
    await postFrom('127.0.0.2', trusting),
    await postFrom('127.0.0.3', trusting),
    await postFrom('127.0.0.2', trusting, { 'X-Forwarded-For': '192.0.2.1' }),
    await postFrom('127.0.0.2', bare),
    await postFrom('127.0.0.3', bare),
  ];
  assert.deepEqual(statuses, [200, 200, 429, 200, 200]);
});
