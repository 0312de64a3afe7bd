// The files are made from the records of the Number Resource Organization (nro.net, CC BY 4.0).
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { createCollector } from '../../../dist/lib/node/collector/index.js';
import { collectorFor, command, event, newFile, newFolder, TOKEN } from '../../collector/support.js';

const fileOf = (ending) =>
  fileURLToPath(
    new URL(
      `node_modules/@ip-location-db/geo-whois-asn-country-mmdb/geo-whois-asn-country${ending}.mmdb`,
      import.meta.url,
    ),
  );

/** These go only into a header. They are of universities, a name server and a private network. */
const ADDRESSES = {
  '129.13.0.1': 'DE',
  '133.11.0.1': 'JP',
  '::ffff:18.9.0.1': 'US',
  '2a00:1398::1': 'DE',
  '10.0.0.1': undefined,
};

async function storedWith(t, options, headers) {
  const collector = await collectorFor(t, { db: newFile(), trustProxy: true, ...options });
  for (const [index, address] of Object.keys(ADDRESSES).entries())
    await collector.post([event({ visit: `v${index}` })], {}, { 'X-Forwarded-For': address, ...headers });
  return { ...collector, countries: (await collector.stored()).map(({ country }) => country) };
}

test('a real MMDB file gives each visit its country, which outlasts an export, and no address is kept', async (t) => {
  const db = newFile();
  const { countries, ask, call, close } = await storedWith(t, { db, countryDb: fileOf('') });
  assert.deepEqual(countries, Object.values(ADDRESSES));
  assert.equal((await ask('summary', { country: 'de' })).visits, 2);

  const other = await collectorFor(t);
  const run = command(['import', '-', '--url', other.url, '--token', TOKEN]);
  run.child.stdin.end(await (await call('/api/events')).text());
  assert.equal(await run.exited, 0, run.output);
  assert.deepEqual(
    await other.ask('query', 'measures=visits&by=country'),
    await ask('query', 'measures=visits&by=country'),
  );
  await close();
  for (const name of readdirSync(dirname(db)))
    assert.doesNotMatch(readFileSync(join(dirname(db), name), 'latin1'), /129\.13\.|2a00:/);
});

test("a file of IPv4 alone knows nothing of IPv6, and a CDN's header goes before any file", async (t) => {
  assert.deepEqual((await storedWith(t, { countryDb: fileOf('-ipv4') })).countries, [
    'DE',
    'JP',
    'US',
    undefined,
    undefined,
  ]);
  const { countries } = await storedWith(
    t,
    { countryDb: fileOf(''), countryHeader: 'X-Country' },
    { 'X-Country': 'NZ' },
  );
  assert.deepEqual(new Set(countries), new Set(['NZ']));
});

test('a download that was cut short stops the start', async () => {
  const countryDb = join(newFolder(), 'half.mmdb');
  writeFileSync(countryDb, readFileSync(fileOf('')).subarray(0, 4_000_000));
  await assert.rejects(
    createCollector({ db: newFile(), countryDb }),
    /half\.mmdb cannot be used: it is no whole MMDB file/,
  );
});
