import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { startDemo } from '../../demo/server.js';
import { until } from '../support/wait.js';
import { clientOf, event, newFolder, rawGet } from './support.js';

let demo;
before(async () => (demo = await startDemo({ port: 0, dataDir: newFolder() })));
after(() => demo.close());

test('the feed has each stored event once, with its transport, earlier ones first', async () => {
  const { send } = clientOf(demo.url);
  const earlier = event({ name: 'earlier' });
  await send([earlier]);
  const reader = (await fetch(`${demo.url}/demo/received`)).body.pipeThrough(new TextDecoderStream()).getReader();
  await send([earlier]);
  await fetch(`${demo.url}/track.gif?payload[][kind]=click&payload[][name]=later`);
  let text = '';
  await until(async () => (text += (await reader.read()).value).includes('later'));
  await reader.cancel();
  const messages = [...text.matchAll(/^data: (.*)$/gm)].map(([, json]) => JSON.parse(json));
  assert.deepEqual(
    messages.map(({ transport, event }) => `${transport} ${event.name}`),
    ['post earlier', 'pixel later'],
  );
});

test('the built files are served, and nothing private', async (t) => {
  const secret = new URL('../../demo/data/not-served.txt', import.meta.url);
  mkdirSync(new URL('.', secret), { recursive: true });
  writeFileSync(secret, 'private');
  t.after(() => rmSync(secret));

  assert.equal((await rawGet(demo.url, '/dist/lib/common/wire/post.js?v=1')).status, 200);
  const inData = ['/data', '//data', '/%64ata', '/x/../data', '/./data', '/dist/../demo/data'];
  const others = ['/server.js', '/package.json', '/../package.json', '/__wds-outside-root__/1/package.json'];
  for (const path of [...inData.map((folder) => `${folder}/not-served.txt`), ...others]) {
    assert.equal((await rawGet(demo.url, path)).status, 404, path);
  }
});

test('the token goes only to loopback names', async () => {
  const { body, headers } = await rawGet(demo.url, '/demo/token');
  assert.deepEqual([body, headers['access-control-allow-origin']], [demo.token, undefined]);
  assert.equal((await rawGet(demo.url, '/demo/report')).headers.location, `/report#token=${demo.token}`);
  for (const route of ['token', 'report', 'received', 'simulated']) {
    assert.equal((await rawGet(demo.url, `/demo/${route}`, { Host: 'localhost.shop.example' })).status, 403);
  }
});

test('the checkout sends a wrong step back with its text intact, and leads on from a right one', async () => {
  const post = (path, form) =>
    fetch(demo.url + path, { method: 'POST', redirect: 'manual', body: new URLSearchParams(form) });
  const address = { name: '"><b>$&', email: 'a@shop.example', street: 'Road 1', postcode: '1' };
  const page = await (await post('/checkout.html', address)).text();
  assert.deepEqual(page.match(/name="\w+"(?=[^>]*aria-invalid)/g), ['name="postcode"']);
  assert.match(page, /value="&#34;&#62;&#60;b&#62;\$&#38;"/);
  const onward = await post('/checkout.html', { ...address, postcode: '12345' });
  assert.deepEqual([onward.status, onward.headers.get('location')], [303, 'payment.html']);
});

test('simulated visits fill a labelled store of their own, once', async () => {
  const [real, simulated] = ['', '/simulated'].map((prefix) => clientOf(demo.url + prefix, demo.token));
  const untouched = await real.ask('summary');
  assert.match(await (await fetch(`${demo.url}/demo/simulated`)).text(), /label="Simulated visits/);
  const filled = await simulated.ask('summary');
  assert.ok(filled.events > 10_000);
  assert.ok(filled.bots > 0 && filled.visits > 1000);
  const { silent, keys } = await simulated.ask('tracking-health', { site: 'shop.example' });
  assert.deepEqual([...silent.map(({ name }) => name), ...keys.map(({ key }) => key)], ['pots', 'advertiser', 'price']);
  const { name, worseOn } = (await simulated.ask('fields', { form: 'checkout' })).find(({ worst }) => worst);
  assert.deepEqual([name, worseOn.value], ['Postcode', 'mobile']);
  await fetch(`${demo.url}/demo/simulated`);
  assert.deepEqual([await simulated.ask('summary'), await real.ask('summary')], [filled, untouched]);
});

test('a port that is taken gives way to a later one', async () => {
  const port = Number(new URL(demo.url).port);
  const second = await startDemo({ port, dataDir: newFolder() });
  await second.close();
  assert.ok(new URL(second.url).port > port);
});
