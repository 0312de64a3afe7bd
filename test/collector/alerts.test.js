import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { until } from '../support/wait.js';
import { viewsOf } from './health-suite.js';
import { hookFor, plan } from './plan-suite.js';
import { collectCommand, collectorFor, command, event, newFile } from './support.js';

const DAY = 86_400_000;

describe('alerts', { concurrency: true }, () => {
  test('one that the hook refuses is tried again, while events go on', async (t) => {
    const { alert, texts } = await hookFor(t, 1);
    const collector = await collectCommand(t, ['--db', newFile(), '--plan', plan, '--alert', alert]);
    assert.match(collector.output, /1 event, 4 properties/);
    await collector.send([event({ data: { sku: 'a' } })]);
    await until(() => /will be tried again: the hook answered 503/.test(collector.output));
    await collector.send([event({ data: { sku: 'b' } })]);
    await until(() => texts.length);
    assert.match(texts.join(), /^[^,]*`price` is required and missing\.$/);
    assert.ok(!collector.output.includes(alert), "A hook's address is a secret.");
  });

  test('a silent tracker is posted, with no plan', async (t) => {
    const { alert, texts } = await hookFor(t);
    const { send } = await collectorFor(t, { db: newFile(), alert });
    const start = (Math.floor(Date.now() / DAY) - 12) * DAY;
    await send(viewsOf('/shop', 20, (day, view) => [day < 8 && view < 10 && { name: 'buy' }], start));
    await until(() => texts.length);
    assert.match(texts[0], /`click buy` has been silent on `shop.example\/shop`/);
  });

  test('a bad plan or address stops the start, with the cause', async () => {
    for (const [flags, message] of [
      [['--plan', 'none.csv'], /no such file/],
      [['--alert', 'hooks.example/secret'], /must start with http/],
    ]) {
      const run = command(['collect', '--port', '0', '--db', newFile(), ...flags]);
      assert.notEqual(await run.exited, 0);
      assert.match(run.output, message);
    }
  });
});
