import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { after, before, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { startDemo } from '../../demo/server.js';
import { startSite } from '../support/site.js';
import { recordPurchase } from './shop-journey.js';
import { scratchFolder, useVerify } from './support.js';

/** The shop sends its adverts by pixel, and the redesign has one sink for everything. */
const ONE_SINK = ['--endpoint', '/track.gif=/collect'];

const { ready, verify } = useVerify();
let demo, folder, file;
before(async () => {
  folder = await scratchFolder();
  demo = await startDemo({ port: 0, dataDir: folder.path });
  const page = await (await ready).browser.newPage();
  file = await folder.write('purchase.json', await recordPurchase(page, demo.url));
  await page.close();
});
after(() => demo.close().then(folder.remove));

/** Serves the demo's pages with some text replaced, and keeps what their sinks send. */
async function startCopy(t, replacements = []) {
  const site = await startSite({
    async '*'(request, response) {
      const { method, url } = request;
      const body = method === 'POST' ? await buffer(request) : undefined;
      const original = await fetch(demo.url + url, { method, body, redirect: 'manual' });
      if (original.status === 303) return response.writeHead(303, { Location: original.headers.get('location') }).end();
      const type = original.headers.get('content-type') ?? '';
      const edit = (text) => replacements.reduce((edited, [from, to]) => edited.replace(from, to), text);
      response
        .writeHead(original.status, { 'Content-Type': type })
        .end(type.includes('html') ? edit(await original.text()) : Buffer.from(await original.arrayBuffer()));
    },
  });
  t.after(site.close);
  return site;
}

test('a journey recorded on the shop passes on its redesign, and no event reaches a sink', async (t) => {
  const site = await startCopy(t);
  const { code, output } = await verify(file, '--url', `${site.url}/redesign/`, ...ONE_SINK);
  assert.equal(code, 0, output);
  assert.match(output, /click button "Add for €24" \(snake plant\): now button "Add to bag"/);
  assert.deepEqual(site.requests, []);
});

test('it fails with the exact difference when a tag is removed or a value changes', async (t) => {
  const site = await startCopy(t, [
    [' data-track-click="Snake plant"', ''],
    [' data-track-visible="Boston fern"', ''],
    ['"sku": "007", "price": 12', '"sku": "007", "price": 13'],
  ]);
  const { code, output } = await verify(file, '--url', `${site.url}/redesign`, ...ONE_SINK);
  assert.equal(code, 1, output);
  const aloe =
    '"Aloe vera" in catalogue > product {"list":"bestsellers","sku":"007","price":12}: data.price was 12, is 13';
  assert.deepEqual(output.match(/(?<=^ +)(missing|extra|changed|stopped).*/gm).sort(), [
    `changed click ${aloe}`,
    `changed impression ${aloe}`,
    'changed purchase "order" {"value":36,"currency":"EUR"}: data.value was 36, is 37',
    'missing click "Snake plant" in catalogue > product {"list":"bestsellers","sku":"002","price":24}',
    'missing impression "Boston fern" in catalogue > product {"list":"bestsellers","sku":"001","price":18}',
  ]);
  assert.match(output, /Step 2, click button "Add for €24" \(snake plant\)\n +missing click/);
});

test("the demo's own journey passes on the shop, and holds no card number", async () => {
  const shipped = fileURLToPath(new URL('../../demo/journeys/purchase.json', import.meta.url));
  const { code, output } = await verify(shipped, '--url', demo.url);
  assert.equal(code, 0, output);
  for (const path of [shipped, file]) assert.doesNotMatch(await readFile(path, 'utf8'), /5555/);
});
