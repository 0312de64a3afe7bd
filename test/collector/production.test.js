import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { createCollector } from '../../dist/lib/node/collector/index.js';
import { until } from '../support/wait.js';
import { clientOf, collectCommand, collectorFor, event, newFile, newFolder, rawGet, TOKEN } from './support.js';

/** So slow that no test outlasts what one event costs. */
const RATE = 0.001;

test('the read token reads and exports, and neither deletes nor stores', async (t) => {
  const { url, send } = await collectCommand(t, ['--db', newFile(), '--read-token', 'reader']);
  await send([event({ visitor: 'a' })]);
  const { ask, call, stored } = clientOf(url, 'reader');
  for (const [method, path] of [
    ['DELETE', 'events?visitor=a'],
    ['POST', 'events'],
    ['POST', 'journeys'],
  ]) {
    const response = await call(`/api/${path}`, { method, body: JSON.stringify({ ...event(), v: 1 }) });
    assert.deepEqual([response.status, /only reads/.test(await response.text())], [403, true]);
  }
  const download = await fetch(`${url}/api/events?ticket=${(await ask('ticket')).ticket}`);
  assert.deepEqual([(await ask('summary')).events, (await stored()).length, download.status], [1, 1, 200]);
  await assert.rejects(createCollector({ db: newFile(), token: TOKEN, readToken: TOKEN }), /must differ/);
});

test('an unknown filter is named in a header and in the log', async (t) => {
  const collector = await collectCommand(t, ['--db', newFile()]);
  const unknown = async (path) => (await collector.call(`/api/${path}`)).headers.get('x-unknown-filters');
  assert.equal(await unknown('breakdown?by=page&limit=5&device=mobile&bots=include&source=a'), null);
  assert.equal(await unknown('summary?devcie=mobile&devcie=x&%0D%0Aé=1'), 'devcie, %0D%0A%C3%A9');
  assert.equal(await unknown('events?form=a'), 'form');
  await until(() => collector.output.includes('/api/summary ignored the unknown filters devcie, %0D%0A%C3%A9.'));
});

test('past the rate the answer is 429, with a wait after which the batch is taken', async (t) => {
  const { url, post, stored } = await collectorFor(t, { db: newFile(), rate: 10 });
  let now = Math.ceil(performance.now());
  t.mock.method(performance, 'now', () => now);
  const batch = (length) => post(Array.from({ length }, () => event()));
  const statuses = [];
  for (const length of [6, 4, 1]) statuses.push((await batch(length)).status);
  statuses.push((await fetch(`${url}/track.gif?payload[][kind]=a`)).status);
  assert.deepEqual(statuses, [200, 200, 429, 429]);

  now += 1001;
  assert.equal((await batch(50)).status, 200);
  const wait = Number((await batch(10)).headers.get('retry-after'));
  now += wait * 1000 + 1;
  assert.deepEqual([wait, (await batch(10)).status, (await stored()).length], [5, 200, 70]);
});

test("a proxy is not taken for one client, and only the proxy's own word is trusted", async (t) => {
  async function outcome(trustProxy, headerLists) {
    const warnings = [];
    const { post } = await collectorFor(t, {
      db: newFile(),
      rate: RATE,
      trustProxy,
      onWarning: (text) => warnings.push(text),
    });
    const statuses = [];
    for (const headers of headerLists) statuses.push((await post([event()], {}, headers)).status);
    return `${statuses.join(' ')} ${warnings.map((text) => text.split('. ').at(-1))}`;
  }
  const from = (...addresses) => addresses.map((address) => ({ 'X-Forwarded-For': address }));
  assert.equal(await outcome(false, from('192.0.2.1', '192.0.2.2', '192.0.2.1')), '200 200 200 Add --trust-proxy.');
  assert.equal(await outcome(true, [{}, {}]), '200 200 Have the proxy set X-Forwarded-For.');
  assert.equal(await outcome(true, from('192.0.2.1', '192.0.2.2:80', '192.0.2.3, ::ffff:192.0.2.2')), '200 200 429 ');
  const sixes = [...from('2001:db8::1', '2001:db8:0:1::1'), { Forwarded: 'for="[2001:DB8:0:0:5::2]:443"' }];
  assert.equal(await outcome(true, sixes), '200 200 429 ');
});

test('the loader and its files are served to any origin, and nothing outside their folder', async (t) => {
  const root = newFolder();
  cpSync(new URL('../../dist/lib', import.meta.url), join(root, 'dist/lib'), { recursive: true });
  symlinkSync(fileURLToPath(new URL('../../node_modules', import.meta.url)), join(root, 'node_modules'), 'junction');
  cpSync(new URL('../../package.json', import.meta.url), join(root, 'package.json'));
  const flags = ['--db', newFile(), '--origin', 'https://shop.example'];
  const { url } = await collectCommand(t, flags, { cli: join(root, 'dist/lib/node/cli/main.js') });
  const get = (name, headers) => rawGet(url, `/auto/${name}`, { Origin: 'https://other.example', ...headers });
  const missing = await get('track-elements.js');
  assert.deepEqual([missing.status, /dist\/auto folder has no file/.test(missing.body)], [404, true]);

  mkdirSync(join(root, 'dist/auto'));
  for (const [name, type, caching] of [
    ['track-elements.js', 'text/javascript', 'max-age=300'],
    ['form-Ab_1.js', 'text/javascript', 'max-age=31536000, immutable'],
    ['form-Ab_1.js.map', 'application/json', 'max-age=31536000, immutable'],
  ]) {
    writeFileSync(join(root, 'dist/auto', name), name);
    const { body, headers } = await get(name);
    assert.deepEqual(
      [body, headers['content-type'], headers['cache-control'], headers['access-control-allow-origin']],
      [name, `${type}; charset=utf-8`, caching, '*'],
    );
  }
  const known = { 'If-None-Match': (await get('track-elements.js')).headers.etag };
  assert.equal((await get('track-elements.js', known)).status, 304);
  writeFileSync(join(root, 'dist/auto/track-elements.js'), 'newer');
  assert.equal((await get('track-elements.js', known)).body, 'newer');

  writeFileSync(join(root, 'dist/outside.js'), 'private');
  for (const name of ['../outside.js', '..%2Foutside.js', '%2e%2e/outside.js', '..\\outside.js', '']) {
    assert.equal((await get(name)).status, 404, name);
  }
});

test('scripts come in the best encoding that the client takes', async (t) => {
  const { url } = await collectorFor(t);
  const plain = readFileSync('dist/auto/track-elements.js', 'utf8');
  const lengths = [];
  for (const [accepted, encoding] of [
    ['gzip, deflate, br, zstd', 'br'],
    ['br;q=0, gzip;q=0.5', 'gzip'],
    ['identity', null],
  ]) {
    const response = await fetch(`${url}/auto/track-elements.js`, { headers: { 'Accept-Encoding': accepted } });
    assert.equal(response.headers.get('content-encoding'), encoding);
    assert.equal(await response.text(), plain);
    lengths.push(Number(response.headers.get('content-length')));
  }
  assert.ok(lengths[0] < lengths[1] && lengths[1] < lengths[2], String(lengths));
});
