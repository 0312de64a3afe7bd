import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { createCollector } from '../../dist/lib/node/collector/index.js';
import { encodePixelEvent, pixelUrl } from '../../dist/lib/common/wire/pixel.js';
import { clientOf, collectorFor, event, newFile, TOKEN } from './support.js';

const DAY = 86_400_000;
const bodyOf = (...events) => JSON.stringify({ v: 1, events });

async function assertRefused(pending, status, cause) {
  const response = await pending;
  assert.match((await response.json()).error, cause);
  assert.equal(response.status, status);
}

test('events arrive by POST, gzipped POST and pixel, from the sink and from wt', async (t) => {
  const { url, call, stored } = await collectorFor(t);
  const [plain, zipped, pixel] = ['plain', 'zipped', 'pixel'].map((name) => event({ name, data: { sku: '007' } }));
  await call('/collect', { method: 'POST', body: bodyOf(plain) });
  await call('/collect', { method: 'POST', body: gzipSync(bodyOf(zipped)) });
  const image = await fetch(pixelUrl(`${url}/track.gif`, [encodePixelEvent(pixel)], 'agent'));
  assert.deepEqual([image.headers.get('content-type'), image.headers.get('cache-control')], ['image/gif', 'no-store']);
  assert.match(await image.text(), /^GIF89a/);
  await fetch(`${url}/track.gif?events[][kind]=event&events[][action]=a&events[][kind]=event&events[][action]=b`);
  await fetch(`${url}/track.gif?events[][kind]=probe`, { method: 'HEAD' });

  const events = await stored();
  assert.deepEqual(
    events.slice(0, 3),
    [plain, zipped, pixel].map((one) => ({ ...one, time: one.ts })),
  );
  assert.deepEqual(
    events.slice(3).map(({ data }) => data),
    [{ action: 'a' }, { action: 'b' }],
  );
});

test('a clock that is a day fast or years slow is corrected from rts', async (t) => {
  const { send, stored } = await collectorFor(t);
  for (const skew of [DAY, -9000 * DAY]) {
    const before = Date.now();
    const sent = event({ ts: before + skew - 60_000, name: String(skew) });
    await send([sent], { rts: before + skew });
    const [{ ts, time }] = await stored({ name: sent.name });
    assert.equal(ts, sent.ts);
    assert.ok(time >= before - 60_000 && time <= Date.now() - 60_000);
  }
});

test('a bad body is refused with its cause, and a bad event costs only itself', async (t) => {
  const { call, send, stored } = await collectorFor(t);
  const post = (body) => call('/collect', { method: 'POST', body, duplex: 'half' });
  const large = bodyOf(event({ name: 'x'.repeat(2 ** 20) }));
  await assertRefused(post('{"events'), 400, /not JSON/);
  await assertRefused(post(gzipSync(bodyOf(event())).subarray(0, 30)), 400, /cannot be unzipped/);
  await assertRefused(post(bodyOf({ name: 'x' })), 400, /Event 0: has no "kind"/);
  await assertRefused(
    post(`{"events":[{"kind":"a","data":${'{"a":'.repeat(1e5)}1${'}'.repeat(1e5)}}]}`),
    400,
    /limit of 32 levels/,
  );
  await assertRefused(post(large), 413, /limit of 1 MB/);
  await assertRefused(post(new Blob([large, large]).stream()), 413, /limit of 1 MB/);
  await assertRefused(post(gzipSync(large)), 413, /limit of 1 MB.*after unzipping/);
  await assertRefused(call('/track.gif'), 400, /no payload/);
  await assertRefused(call('/collect', { method: 'PUT' }), 405, /takes POST, GET/);
  await assertRefused(call('/constructor'), 404, /No such route/);

  const good = event({ data: JSON.parse('{"__proto__":{"polluted":true}}') });
  assert.deepEqual(await send([7, good, event({ name: 'é'.repeat(33_000) })]), {
    accepted: 1,
    refused: 2,
    reasons: [
      { index: 0, reason: 'not an object' },
      { index: 2, reason: 'over the limit of 64 KB for one event' },
    ],
  });
  assert.deepEqual(await stored(), [{ ...good, time: good.ts }]);
  assert.equal({}.polluted, undefined);
});

test('a bad parameter is named', async (t) => {
  const { call } = await collectorFor(t);
  await assertRefused(call('/api/events?from=2025-02-31'), 400, /"from" must be a date/);
  await assertRefused(call('/api/events?format=xml'), 400, /ndjson or csv/);
  await assertRefused(call('/api/breakdown?by=json'), 400, /"by" must be/);
  await assertRefused(call('/api/latest?limit=1;2'), 400, /"limit" must be/);
  await assertRefused(call('/api/summary?device=phone'), 400, /"device" must be unknown, mobile, tablet or desktop/);
  await assertRefused(call('/api/summary?bots=1'), 400, /"bots" must be include or exclude/);
  await assertRefused(call('/api/steps'), 400, /"step" must be given/);
  await assertRefused(call('/api/funnel'), 400, /"form" is missing/);
  await assertRefused(call('/api/journeys', { method: 'POST', body: '{"steps":[]}' }), 400, /"v"/);
  for (const query of ['', '?visitor=', '?before=2030-01-01&kind=click']) {
    await assertRefused(call(`/api/events${query}`, { method: 'DELETE' }), 400, /"before", "visitor" or both/);
  }
});

test('a question that cannot be answered is refused with its mend', async (t) => {
  const { call, send, ask } = await collectorFor(t);
  for (const [question, mend] of Object.entries({
    '': /"measures" must list one or more of visits, /,
    'measures=visit': /or refunded, not "visit"/,
    'measures=constructor': /not "constructor"/,
    'measures=revenue': /"revenue" needs a goal. Add one, such as goal=purchase/,
    'measures=visits&by=year': /"by" must be hour, day, .* not "year"/,
    'measures=visits&by=day,path,device,browser': /up to 3 dimensions, not 4/,
    'measures=visits&devise=mobile': /There is no parameter "devise". Use .*device/,
    'measures=visits&day=2025-01-01': /Give the range as "from" and "to"/,
    'measures=visits&zone=Berlin': /IANA name such as Europe\/Berlin/,
    'measures=visits&order=-events': /"order" must be visits, /,
    'measures=visits&from=2025-02-01&to=2025-01-01': /ends before it starts/,
    'measures=visits&limit=10001': /from 1 to 10000/,
    'measures=visits&goal=a&goal=b': /only once/,
  }))
    await assertRefused(call(`/api/query?${question}`), 400, mend);

  for (const half of 'ab')
    await send(Array.from({ length: 5001 }, (_, index) => ({ kind: 'click', name: half + index })));
  await assertRefused(call('/api/query?measures=events&by=name'), 400, /more than 10000 rows.*add "limit"/);
  assert.deepEqual(await ask('query', 'measures=events&by=name&limit=1'), {
    rows: [{ name: 'a0', events: 1 }],
    cut: true,
  });
});

test('reading, deleting and sharing need the token', async (t) => {
  const { url } = await collectorFor(t);
  const reads =
    'events ticket access test query summary timeline breakdown keys click-through latest forms funnel fields steps tracking-health'.split(
      ' ',
    );
  const guarded = [
    ...reads.map((name) => ['GET', name]),
    ['DELETE', 'events'],
    ['POST', 'events'],
    ['POST', 'journeys'],
  ];
  for (const [method, name] of guarded) {
    const address = `${url}/api/${name}?token=${TOKEN}`;
    await assertRefused(fetch(address, { method }), 401, /needs the token/);
    await assertRefused(fetch(address, { method, headers: { Authorization: `Bearer ${TOKEN}x` } }), 401, /wrong/);
  }
  assert.equal((await fetch(`${url}/health`)).status, 200);
});

test('a ticket opens only the export, and only for a minute', async (t) => {
  const { url, ask } = await collectorFor(t);
  const { ticket } = await ask('ticket');
  const status = async (path, init) => (await fetch(`${url}/api/${path}`, init)).status;
  assert.equal(await status(`events?ticket=${ticket}`), 200);
  assert.equal(await status(`events?ticket=9${ticket}`), 401);
  assert.equal(await status(`events?ticket=${ticket}`, { method: 'DELETE' }), 401);
  assert.equal(await status(`ticket?ticket=${ticket}`), 401);
  const later = Date.now() + 61_000;
  t.mock.method(Date, 'now', () => later);
  assert.equal(await status(`events?ticket=${ticket}`), 401);
});

test('any origin is admitted by default, with a preflight for the token', async (t) => {
  const { url } = await collectorFor(t);
  const { status, headers } = await fetch(`${url}/api/journeys`, {
    method: 'OPTIONS',
    headers: { Origin: 'https://a.example' },
  });
  assert.deepEqual([status, headers.get('access-control-allow-origin')], [204, '*']);
  assert.match(headers.get('access-control-allow-headers'), /Authorization/);
  assert.equal(headers.get('access-control-expose-headers'), 'Retry-After');
});

test('with origins named, events from other sites are not stored', async (t) => {
  const { url, stored } = await collectorFor(t, { db: newFile(), origins: ['https://Shop.example:443/'] });
  const from = (Origin) =>
    fetch(`${url}/collect`, { method: 'POST', headers: { Origin }, body: bodyOf(event({ name: Origin })) });
  assert.equal((await from('https://shop.example')).headers.get('access-control-allow-origin'), 'https://shop.example');
  await from(url);
  const other = await from('https://shop.example.other.example');
  assert.deepEqual([other.status, other.headers.get('access-control-allow-origin')], [403, null]);
  await assertRefused(from('null'), 403, /origin null/);
  await assertRefused(
    fetch(`${url}/track.gif?payload[][kind]=a`, { headers: { Referer: 'https://other.example/' } }),
    403,
    /other/,
  );
  assert.deepEqual(
    (await stored()).map(({ name }) => name),
    ['https://shop.example', url],
  );
});

test('in CSV a formula stays text, and a cell stays one cell', async (t) => {
  const { send, call } = await collectorFor(t);
  const cells = [
    ['=1+1', "'=1+1"],
    ['+1', "'+1"],
    ['-1', "'-1"],
    [' @SUM(A1)', "' @SUM(A1)"],
    ['\t=1', `"'\t=1"`],
    ['a,"b"\n=c', '"a,""b""\n=c"'],
    ['é-😀', 'é-😀'],
  ];
  await send(cells.map(([name]) => ({ kind: 'click', name, ts: 1709251200000, data: { n: -1 }, visit: 'v1' })));
  const header =
    'time,id,kind,name,ts,url,referrer,view,scope,interactive,visitor,data,facts,visit,device,browser,bot,source,channel,campaign,site,path,value,currency,transaction_id';
  const lines = cells.map(
    ([, cell]) => `2024-03-01T00:00:00.000Z,,click,${cell},1709251200000,,,,[],,,"{""n"":-1}",{},v1,,,,,direct,,,,,,`,
  );
  assert.equal(await (await call('/api/events?format=csv')).text(), [header, ...lines, ''].join('\r\n'));
});

test('the CSV has the page and the money of each event', async (t) => {
  const { send, call } = await collectorFor(t);
  const url = 'https://Shop.example/thanks/?a=1';
  const data = [
    { value: '42.50', currency: 'eur', transactionId: 1041 },
    { items: [{ price: 0.1, quantity: 3 }] },
    { value: '12.990', currency: 'CLP' },
  ];
  await send(data.map((data) => event({ kind: 'purchase', url, data })));
  const lines = (await (await call('/api/events?format=csv')).text()).trim().split('\r\n').slice(1);
  assert.deepEqual(
    lines.map((line) => line.split(',').slice(-5).join()),
    ['42.5,EUR,1041', '0.3,,', ',CLP,'].map((money) => `shop.example,/thanks,${money}`),
  );
});

test('an export that nobody reads holds up neither writes nor queries', async (t) => {
  const { send, call, ask, stored } = await collectorFor(t);
  const batch = () => Array.from({ length: 900 }, () => event({ name: 'x'.repeat(900) }));
  for (let sent = 0; sent < 16; sent++) await send(batch());
  const unread = await call('/api/events');
  await send([event()]);
  assert.equal((await ask('summary')).events, 14_401);
  await unread.body.cancel();
  assert.equal((await stored()).length, 14_401);
});

test('mounted in another server, it keeps to its prefix and takes a body that the host has parsed', async (t) => {
  const errors = [];
  const onStored = () => Promise.reject(new Error('a faulty listener'));
  const collector = await createCollector({
    db: newFile(),
    token: TOKEN,
    prefix: 'stats/',
    onStored,
    onError: (error) => errors.push(error),
  });
  const server = createServer(async (request, response) => {
    if (request.method === 'POST') request.body = await json(request);
    collector.handle(request, response, () => response.end('the host'));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}`;
  const { send, post, stored } = clientOf(`${url}/stats`);

  await send([event()]);
  assert.deepEqual([(await stored()).length, errors.map(({ message }) => message)], [1, ['a faulty listener']]);
  for (const path of ['/health', '/stats-health', '/stats/other'])
    assert.equal(await (await fetch(url + path)).text(), 'the host');
  assert.equal((await fetch(`${url}/stats/report/?range=7d`)).url, `${url}/stats/report?range=7d`);
  await collector.close();
  await assertRefused(post([event()]), 503, /shutting down/);
});
