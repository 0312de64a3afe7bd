import assert from 'node:assert/strict';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { addDays, dayOf, mondayOf, startOfDay } from '../../dist/lib/common/zone.js';
import { IPHONE, WINDOWS } from './agents.js';
import { browse, buys } from './answers-suite.js';
import { clientOf, collectCommand, collectorFor, command, event, newFile, newFolder } from './support.js';

function configFile(content) {
  const file = join(newFolder(), 'options.json');
  writeFileSync(file, typeof content === 'string' ? content : JSON.stringify(content));
  return file;
}

test('--config gives the options, a flag beats it, and its files lie beside it', async (t) => {
  const file = configFile(
    `\ufeff${JSON.stringify({ db: 'own.duckdb', token: 'file', siteTokens: { 'shop.example': 'shop' }, ignoreSource: 'spam.example' })}`,
  );
  const { url, send } = await collectCommand(t, ['--config', file, '--token', 'flag']);
  await send([
    event({ visit: 'a' }),
    event({ visit: 'b', referrer: 'https://spam.example/' }),
    event({ visit: 'c', url: 'https://b.example/' }),
  ]);
  const visits = async (token) => (await (await clientOf(url, token).call('/api/summary')).json()).visits;
  assert.deepEqual([await visits('flag'), await visits('shop'), await visits('file')], [2, 1, undefined]);
  assert.ok(existsSync(join(file, '../own.duckdb')));
});

test('a bad file, range, token or option stops the start, names its cause and shows no token', async () => {
  const db = newFile();
  for (const [flags, cause] of [
    [['--config', 'none.json'], /--config none\.json cannot be used: there is no such file/],
    [['--config', configFile('{"token": SECRET}')], /options\.json cannot be used: it is not valid JSON/],
    [['--config', configFile({ siteToken: {} })], /no option "siteToken"\. The options are .*siteTokens/],
    [['--config', configFile({ trustProxy: 'yes' })], /"trustProxy" must be true or false/],
    [['--config', configFile({ siteTokens: ['SECRET'] })], /"siteTokens" must be hosts with their tokens/],
    [['--ignore-address', '10.0.0.0/33'], /"10\.0\.0\.0\/33" is no address or range/],
    [['--ignore-source', ''], /--ignore-source needs/],
    [['--site-token', 'SECRET'], /must be HOST=TOKEN/],
    [['--site-token', 'https://shop.example=SECRET'], /not for "https:\/\/shop\.example"/],
    [['--site-token', 'shop.example='], /site token for shop\.example must be printable/],
    [
      ['--site-token', 'a.example=SECRET', '--site-token', 'b.example=SECRET'],
      /for b\.example must differ from the site token for a\.example/,
    ],
    [['--site-token', 'a.example=SECRET', '--token', 'SECRET'], /must differ from the token/],
    [['--address-header', 'Fly-Client-IP'], /needs --trust-proxy/],
    [['--country-header', 'CF-IPCountry: DE'], /--country-header takes a header's name/],
    [['--country-db', 'none.mmdb'], /--country-db none\.mmdb cannot be used: there is no such file/],
    [['--country-db', configFile('{}')], /it is no whole MMDB file/],
  ]) {
    const run = command(['collect', '--port', '0', '--db', db, ...flags], { timeout: 30_000 });
    assert.deepEqual(
      [await run.exited, cause.test(run.output), run.output.includes('SECRET')],
      [2, true, false],
      run.output,
    );
  }
  assert.ok(!existsSync(db));
});

test('a country comes from the named header alone, and an ignored address counts as a bot', async (t) => {
  async function outcome(options) {
    const { post, stored, ask } = await collectorFor(t, { db: newFile(), ...options });
    for (const [address, country] of [
      ['192.0.2.9', 'de'],
      ['2001:db8::1', 'XX'],
      ['198.51.100.1', 'Germany'],
      ['198.51.100.2', 'FR'],
    ])
      await post(
        [event({ visit: address })],
        {},
        { 'Fly-Client-IP': address, 'X-Forwarded-For': '192.0.2.1', 'CF-IPCountry': country },
      );
    return [(await stored()).map(({ country = '' }) => country).join(), (await ask('summary')).visits];
  }
  assert.deepEqual(await outcome({}), [',,,', 4]);
  const ignoreAddress = ['192.0.2.0/24', '2001:db8::/32'];
  assert.deepEqual(
    await outcome({ countryHeader: 'CF-IPCountry', trustProxy: true, addressHeader: 'Fly-Client-IP', ignoreAddress }),
    ['DE,,,FR', 2],
  );
});

test('--server-visits warns of a proxy that adds no header, or whose own address is last', async (t) => {
  async function warningsFor(options, chains, url = 'https://shop.example/') {
    const warnings = [];
    const { post } = await collectorFor(t, {
      db: newFile(),
      serverVisits: true,
      onWarning: (text) => warnings.push(text),
      ...options,
    });
    for (const [index, chain] of chains.entries())
      await post(
        [event({ url })],
        {},
        {
          'User-Agent': index ? IPHONE : WINDOWS,
          ...(chain && { 'X-Forwarded-For': chain, 'Fly-Client-IP': chain.split(',')[0] }),
        },
      );
    return warnings.map((text) => /--[\w-]+\.$/.exec(text)[0]).join();
  }
  const throughFly = ['192.0.2.1, 203.0.113.9', '192.0.2.2, 203.0.113.9', '192.0.2.3, 203.0.113.9'];
  assert.equal(await warningsFor({}, ['', '']), '--trust-proxy.');
  assert.equal(await warningsFor({}, ['', ''], 'http://localhost:3000/'), '');
  assert.equal(await warningsFor({ trustProxy: true }, throughFly), '--address-header.');
  assert.equal(await warningsFor({ trustProxy: true, addressHeader: 'Fly-Client-IP' }, throughFly), '');
  assert.equal(
    await warningsFor({ trustProxy: true }, ['192.0.2.1', '192.0.2.1', '192.0.2.2', 'forged, 192.0.2.1']),
    '',
  );
});

test('summary prints last calendar week against the week before, as text or as a page', async (t) => {
  const zone = 'Pacific/Auckland';
  const monday = addDays(mondayOf(dayOf(zone, Date.now())), -7);
  const visit = (days, minutes, ...steps) =>
    browse(steps, { start: startOfDay(zone, addDays(monday, days)) + minutes * 60_000 });
  const { url, send } = await collectorFor(t, { db: newFile(), siteTokens: { 'shop.example': 'shop' } });
  await send([
    ...visit(0, 0, '/?utm_source=letter', '/thanks', buys({ value: 30 })),
    ...visit(7, -1, '/?utm_source=letter'),
    ...visit(3, 0, '/<b>?utm_source=<b>'),
    ...visit(0, -1, '/?utm_source=letter', buys({ value: 20 })),
    ...visit(7, 0, '/this-week'),
    ...visit(3, 0, 'https://other.example/theirs'),
  ]);
  async function printed(...flags) {
    const run = command(['summary', '--url', url, '--token', 'shop', '--goal', 'purchase', '--zone', zone, ...flags]);
    assert.equal(await run.exited, 0, run.output);
    return run.output;
  }
  const lines = (await printed()).split('\n').map((line) => line.trim().replace(/ +/g, ' '));
  assert.equal(lines[0], `shop.example: ${monday} to ${addDays(monday, 6)} (${zone})`);
  for (const line of [
    'Visits 3 1 +200.0%',
    'Revenue EUR 30.00 20.00 +50.0%',
    'letter 2 +100.0% 1 30.00 EUR',
    '/thanks 1 new',
    'Nothing has clearly broken.',
  ])
    assert.ok(lines.includes(line), `${line} in\n${lines.join('\n')}`);
  const page = await printed('--html');
  assert.match(page, /<td[^>]*>(&lt;|&#60;)b/);
  assert.doesNotMatch(page + lines, /this-week|theirs/);

  const refused = command(['summary', '--url', url, '--token', 'wrong']);
  assert.deepEqual([await refused.exited, /answered 401: The token is wrong/.test(refused.output)], [2, true]);
});
