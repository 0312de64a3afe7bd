import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { describe, test } from 'node:test';
import { startSite } from '../support/site.js';
import { until } from '../support/wait.js';
import { viewsOf } from './health-suite.js';
import { hookFor, plan } from './plan-suite.js';
import { collectCommand, collectorFor, command, event, newFile, newFolder } from './support.js';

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

  const LINES = {
    slack: ({ text }) => text,
    discord: ({ content, allowed_mentions }) => (assert.deepEqual(allowed_mentions, { parse: [] }), content),
    teams: ({ attachments: [{ content }] }) => content.body.map(({ inlines: [{ text }] }) => text).join('\n'),
  };
  for (const [alertFormat, limit] of Object.entries({ slack: 4000, discord: 2000, teams: 28_000 })) {
    test(`many findings go to ${alertFormat} together and once, at the pace of a hook that has a password and redirects`, async (t) => {
      const keys = Array.from({ length: 24 }, (_, index) => `k${index}`);
      const file = `${newFolder()}/plan.csv`;
      writeFileSync(file, ['Event,Property,Type', ...keys.map((key) => `buy,${key},number`)].join('\n'));
      const posts = [];
      const site = await startSite({
        async '/hook'(request, response) {
          const body = await text(request);
          posts.push({
            at: Date.now(),
            authorization: request.headers.authorization,
            body,
            text: LINES[alertFormat](JSON.parse(body)),
          });
          if (posts.length === 1) response.writeHead(429, { 'Retry-After': '12' }).end();
          else response.writeHead(302, { Location: '/done' }).end();
        },
      });
      t.after(site.close);
      const alert = `${site.url.replace('//', '//ann:a%40b@')}/hook`;
      const { send } = await collectorFor(t, { db: newFile(), plan: file, alert, alertFormat, onError() {} });
      const hostile = '@everyone <!here> {{DATE(x)}} `[a](http://a.example)';
      await send([event({ data: Object.fromEntries(keys.map((key) => [key, hostile])) })]);
      const lines = () => posts.slice(1).flatMap((post) => post.text.split('\n'));
      await until(() => lines().length >= keys.length, 'the alerts', 90_000);
      assert.deepEqual(
        lines()
          .map((line) => /k\d+/.exec(line)[0])
          .sort(),
        keys.sort(),
      );
      assert.ok(posts.length <= 4);
      posts.slice(1).forEach(({ at }, index) => assert.ok(at - posts[index].at >= (index ? 1000 : 12_000)));
      for (const post of posts) {
        assert.equal(post.authorization, `Basic ${btoa('ann:a@b')}`);
        assert.ok((alertFormat === 'teams' ? Buffer.byteLength(post.body) : post.text.length) <= limit);
        assert.doesNotMatch(post.text, alertFormat === 'teams' ? /@e|<!|{{/ : /@e|`\[/);
      }
    });
  }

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
      [['--alert', 'http://127.0.0.1/', '--alert-format', 'irc'], /must be slack, discord or teams/],
      [['--alert', 'hooks.example/secret'], /must start with http/],
    ]) {
      const run = command(['collect', '--port', '0', '--db', newFile(), ...flags]);
      assert.notEqual(await run.exited, 0);
      assert.match(run.output, message);
    }
  });
});
