import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { json } from 'node:stream/consumers';
import { test } from 'node:test';
import { startSite } from '../support/site.js';
import { until } from '../support/wait.js';
import { collectorFor, event, newFolder } from './support.js';

export const plan = `${newFolder()}/plan.csv`;
writeFileSync(
  plan,
  `Event,Property,Type,Required,Enum Values
Buy,SKU,string,yes,
,price,number,yes,
,size,string,no,"S,M"
,items[].id,string,yes,`,
);

/** An incoming hook. It refuses the first `refusals` posts. */
export async function hookFor(t, refusals = 0) {
  const texts = [];
  const site = await startSite({
    async '/hook'(request, response) {
      assert.equal(request.headers['content-type'], 'application/json');
      const { text } = await json(request);
      if (refusals-- <= 0) texts.push(text);
      response.writeHead(refusals < 0 ? 200 : 503).end();
    },
  });
  t.after(site.close);
  return { alert: `${site.url}/hook`, texts };
}

/** What every store must do with `--plan` and `--alert`. */
export function planSuite(newStore) {
  test('the events that break the plan are counted by cause', async (t) => {
    const { send, ask } = await collectorFor(t, { ...newStore(), plan });
    const good = { sku: "it's", price: 9.5, size: 'S', items: [{ id: 'a' }], other: 1 };
    const changes = [
      {},
      {},
      { price: '9.5' },
      { price: 'free' },
      { size: 'XL' },
      { size: 'M' },
      { sku: '' },
      { sku: undefined },
      { items: [{}] },
    ];
    await send([...changes.map((change) => event({ data: { ...good, ...change } })), event({ name: 'unplanned' })]);
    const { breaches } = (await ask('tracking-health')).plan;
    assert.deepEqual(breaches.map(({ fault, property, events }) => `${fault} ${property} ${events}`).sort(), [
      'missing SKU 2',
      'missing items[].id 1',
      'type price 2',
      'value size 1',
    ]);
    assert.equal(breaches[0].page, 'shop.example/');
  });

  test('no number of other events or of rules hides a breach, and what is too much to judge is said', async (t) => {
    const keys = Array.from({ length: 60 }, (_, index) => `k${index}`);
    const file = `${newFolder()}/plan.csv`;
    const rules = ['order,id,^o', 'order,shop,', ...keys.map((key) => `join,${key},^a`)];
    writeFileSync(file, ['Event,Property,Regex', ...rules].join('\n'));
    const { send, ask } = await collectorFor(t, { ...newStore(), plan: file });
    const began = Date.now() - 600_000;
    await send([
      event({ name: 'join', ts: began, data: Object.fromEntries(keys.map((key) => [key, 'b'])) }),
      event({ name: 'order', ts: began, data: { id: 'o' } }),
    ]);
    for (let batch = 0; batch < 11; batch++) {
      const order = (_, index) =>
        event({ name: 'order', ts: began + 1 + index, data: { id: `o${batch} ${index}`, shop: 1 } });
      await send(Array.from({ length: 5000 }, order).map((one) => ({ ...one, url: '', view: undefined })));
    }
    const health = await ask('tracking-health');
    assert.deepEqual(health.plan.breaches.map(({ property }) => property).sort(), [...keys, 'shop'].sort());
    assert.match(health.leftOut.join(), /^"click:order" has too many different values/);
  });

  test('a finding is posted once, as inert text, and not again after a restart', async (t) => {
    const { alert, texts } = await hookFor(t);
    const store = newStore();
    async function runWith(data, total) {
      const quiet = await collectorFor(t, store);
      await quiet.send([event({ data })]);
      await quiet.close();
      const alerting = await collectorFor(t, { ...store, plan, alert });
      await until(() => texts.length >= total, 'an alert', 180_000);
      await alerting.close();
    }
    await runWith({ sku: 'a', price: '<!channel> @all `' }, 1);
    await runWith({ price: 'other text' }, 2);
    assert.equal(texts.length, 2);
    assert.match(
      texts[0],
      /^The event `Buy` breaks the tracking plan on `shop.example\/`: `price` should be `a number`/,
    );
    assert.doesNotMatch(texts[0], /<|@all/);
    assert.match(texts[1], /`SKU` is required and missing/);
  });
}
