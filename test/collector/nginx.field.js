import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import { launchBrowser } from '../support/browser.js';
import { onPath } from '../support/chromium.js';
import { skipWithout } from '../support/needs.js';
import { until } from '../support/wait.js';
import { IPHONE } from './agents.js';
import { freePorts } from './clickhouse.js';
import { clientOf, collectCommand, command, event, newFile, newFolder, rawGet, TOKEN } from './support.js';

const binary = onPath('nginx') ?? ['/usr/sbin/nginx'].find(existsSync);
const manual = readFileSync(new URL('../../docs/production.md', import.meta.url), 'utf8');
const example = (language, index = 0) =>
  [...manual.matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g'))][index][1];
const COLLECTOR = 'http://127.0.0.1:8787';

/** Serves the manual's markup as a page, with the manual's locations in front of the collector. */
async function startNginx(t, collectorUrl) {
  const folder = newFolder();
  const ports = await freePorts(2);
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
        listen 127.0.0.1:${ports[0]}; root ${folder};
        location ~* \\.(js|css|gif)$ { expires 1y; }
        ${example('nginx')}
        location /bare/ { proxy_pass ${COLLECTOR}/; }
      }
      server { listen 127.0.0.1:${ports[1]}; ${example('nginx', 1)} }
    }`.replaceAll(COLLECTOR, collectorUrl),
  );
  const child = spawn(binary, ['-p', folder, '-e', 'stderr', '-c', 'nginx.conf'], { stdio: 'inherit' });
  const exited = once(child, 'exit');
  t.after(() => child.kill() && exited);
  const [url, reportUrl] = ports.map((port) => `http://127.0.0.1:${port}`);
  await until(() => fetch(url).catch(() => false), 'nginx to start');
  return { url, reportUrl };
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
    const { url, reportUrl } = await startNginx(t, collector.url);
    const { stored, call } = clientOf(reportUrl);
    for (const path of ['report', 'report.js', 'api/summary', 'auto/..%2Freport', 'collect/../api/events'])
      assert.equal((await rawGet(url, `/stats/${path}`, { Authorization: `Bearer ${TOKEN}` })).status, 404, path);
    const browser = await launchBrowser();
    t.after(() => browser.close());
    const page = await browser.newPage({ userAgent: IPHONE });
    await page.goto(url);
    const { kind, device } = await until(async () => (await stored())[0]);
    assert.deepEqual([kind, device], ['pageview', 'mobile']);
    await page.goto(`${reportUrl}/report#token=${TOKEN}`);
    await page.getByRole('button', { name: 'mobile', exact: true }).waitFor();

    const more = Array.from({ length: 6000 }, () => `${JSON.stringify(event())}\n`).join('');
    const run = command(['import', '-', '--url', reportUrl, '--token', TOKEN]);
    run.child.stdin.end((await (await call('/api/events')).text()) + more);
    assert.equal(await run.exited, 0, run.output);
    assert.equal((await fetch(`${url}/stats/track.gif?payload[][kind]=a`)).status, 200);
    assert.equal((await stored()).filter(({ kind }) => kind !== 'engagement').length, 6002);
  },
);

test('behind nginx each client has its own rate, and a proxy that names none is not limited', { skip }, async (t) => {
  const start = async (...flags) =>
    (await startNginx(t, (await collectCommand(t, ['--db', newFile(), '--rate', '0.001', ...flags])).url)).url;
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

test("the manual's backup is replaced only by a whole one", { skip }, async (t) => {
  const { url, send, child, exited } = await collectCommand(t, ['--db', newFile(), '--read-token', 'reader']);
  const cwd = newFolder();
  async function backUp(token) {
    const env = { ...process.env, TRACK_ELEMENTS_READ_TOKEN: token };
    const [code] = await once(spawn('bash', ['-c', example('bash').replace(COLLECTOR, url)], { cwd, env }), 'close');
    return [code === 0, JSON.parse(gunzipSync(readFileSync(join(cwd, 'events.ndjson.gz')))).name];
  }
  await send([event({ name: 'kept' })]);
  assert.deepEqual(await backUp('reader'), [true, 'kept']);
  assert.deepEqual(await backUp('wrong'), [false, 'kept']);
  child.kill();
  await exited;
  assert.deepEqual(await backUp('reader'), [false, 'kept']);
});
