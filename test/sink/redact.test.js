import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { createRedactor, redactTitle } from '../../dist/lib/page/sink/redact.js';

const redact = createRedactor([]);
const SEEDED = { seed: 20_261_219, numRuns: 3000 };

for (const [given, expected = given] of [
  ['/reset;lang=en?token=X', '/reset;lang=en?token=redacted'],
  ['/cart;jsessionid=X/items;a=1?page=2', '/cart;jsessionid=redacted/items;a=1?page=2'],
  ['/a?lang=en;token=X/Y&page=2', '/a?lang=en;token=redacted&page=2'],
  ['/a?token=X;Y?Z&page=2#top', '/a?token=redacted&page=2#top'],
  ['/#/a;lang=en?token=X&tab=2', '/#/a;lang=en?token=redacted&tab=2'],
  ['/a?password[first]=X&code[0]=X&zip[code2]=1', '/a?password[first]=redacted&code[0]=redacted&zip[code2]=1'],
  ['/a?next=/b?token=X&page=2', '/a?next=/b?token=redacted&page=2'],
  ['/a?next=%2Fb%3Ftoken%3DX%26off%3D5%', '/a?next=%2Fb%3Ftoken%3Dredacted%26off%3D5%25'],
  [' HTTPS:\\\\me:p@ss@example.org/?to\tken=X', ' HTTPS:\\\\example.org/?token=redacted'],
  ['reset?token=X', 'reset?token=redacted'],
  ['/find?q=jane%40example.org&page=2', '/find?q=redacted&page=2'],
  ['/find?q=orders+of+jane%2Bshop%40example.org', '/find?q=orders%20of%20redacted'],
  ['/people/j%C3%BCrgen@m%C3%BCller.de/orders#jane+shop@163.com', '/people/redacted/orders#redacted'],
  ['mailto:shop@example.org?cc=sales@example.org&subject=Hello'],
  ['mailto:shop@example.org?body=%2Fa%3Ftoken%3DX', 'mailto:shop@example.org?body=%2Fa%3Ftoken%3Dredacted'],
  ['https://example.org/@jane/logo@2x.png?v=lit@3.1.0-beta.rc#@48.1,11.5'],
  ['/a?token=&q=%B2%E2+100%&keyword=code'],
  ['Is the code=5? Ask jane@example.org'],
]) {
  test(`${given} gives ${expected}`, () => assert.equal(redact(given), expected));
}

test('names can be added, in any alphabet, and let through', () => {
  const own = createRedactor(['密码', 'invite*', '-email']);
  assert.equal(
    own('/?%E5%AF%86%E7%A0%81=X&名字=1&invite_id=X&email=a@example.org'),
    '/?%E5%AF%86%E7%A0%81=redacted&名字=1&invite_id=redacted&email=a@example.org',
  );
});

test('a title loses e-mail addresses, and the secrets of an address in it', () => {
  assert.equal(redactTitle(`Results for 'o'neil@example.co.uk'.`, redact), `Results for 'redacted'.`);
  assert.equal(redactTitle('Not found: /reset?token=X | Shop', redact), 'Not found: /reset?token=redacted | Shop');
  assert.equal(redactTitle('Pots @ 5.50, key=value', redact), 'Pots @ 5.50, key=value');
});

const oneOf = fc.constantFrom;
const some = (part) => fc.array(part, { maxLength: 3 });
const plainName = oneOf('q', 'page', 'lang', 'utm_source', 'sort[by]', 'keyword', 'caf%C3%A9', 'zipcode');
const plainValue = oneOf('', '1', 'a+b', 'a%20b', '100%', '%B2%E2', 'x=y', 'é', '%2Fa%3Fb%3D1', 'a@2x.png', '@jane');
const plainPair = fc.tuple(plainName, plainValue).map((pair) => pair.join('='));

/** The parts of an address with no secret in it. */
const parts = fc.record({
  origin: oneOf('', 'https://example.org', 'HTTP://example.org:8080', '//example.org', 'app://open', 'http://[::1]'),
  segments: some(oneOf('a', 'token', 'a;lang=en', 'x=1', '%E8%AA%9E', '50%', '@jane', 'a&b', 'logo@2x.png')),
  query: some(plainPair),
  route: oneOf('', '/list?', '!/a;b=1?', 'top?'),
  fragment: some(plainPair),
});

const join = ({ origin, segments, query, route, fragment }) =>
  `${origin}/${segments.join('/')}${query.length ? '?' : ''}${query.join('&')}` +
  (fragment.length ? `#${route}${fragment.join('&')}` : '');

const secretName = fc
  .tuple(
    oneOf('token', 'csrf_token_2', 'Password', 'api-key', 'X-Amz-Signature', 'jsessionid', 'code', 'OTP', 'first_name'),
    oneOf(
      (name) => name,
      (name) => name.toUpperCase(),
      (name) => `user[${name}]`,
      (name) => `user%5B${name}%5D%5B%5D`,
      (name) => `%${name.charCodeAt(0).toString(16)}${name.slice(1)}`,
      (name) => `${name[0]}\n${name.slice(1)}`,
    ),
  )
  .map(([name, spell]) => spell(name));
const pairWith = (...values) => fc.tuple(secretName, oneOf(...values)).map((pair) => pair.join('='));
const secretPair = pairWith('HUSH', 'HUSH==', 'a;HUSH', 'a/HUSH', 'a?HUSH', '%HUSH', 'a+HUSH', 'a=HUSH');
const email = fc
  .tuple(
    oneOf('HUSH', 'HUSH.b', "o'HUSH", 'HUSH%2Btag', 'HUSH%C3%BC'),
    oneOf('@', '%40'),
    oneOf('HUSH.org', 'a.HUSH.de'),
  )
  .map((pieces) => pieces.join(''));

const { leaky } = fc.letrec((tie) => {
  const encoded = tie('leaky').map(encodeURIComponent);
  const inParameter = fc.oneof(
    { maxDepth: 3 },
    secretPair,
    secretPair.map((pair) => `lang=en;${pair}`),
    email.map((address) => `q=${address}`),
    email,
    encoded.map((address) => `next=${address}`),
  );
  const inPath = fc.oneof(
    { maxDepth: 3 },
    email,
    pairWith('HUSH').map((pair) => `a;${pair}`),
    encoded,
  );
  const planted = (key, secret) =>
    fc
      .tuple(parts, secret, fc.nat(3))
      .map(([all, text, at]) => join({ ...all, [key]: all[key].toSpliced(at, 0, text) }));
  const withLogin = fc
    .tuple(
      parts,
      oneOf('https://', ' ftp://', '//', 'https:\\\\', 'https:', 'app://'),
      oneOf('HUSH', 'me:HUSH', 'a@b:HUSH'),
    )
    .map(([all, start, login]) => join({ ...all, origin: `${start}${login}@localhost` }));
  return {
    leaky: fc.oneof(
      { maxDepth: 3 },
      withLogin,
      planted('query', inParameter),
      planted('fragment', inParameter),
      planted('segments', inPath),
    ),
  };
});

test('a secret that is planted in any covered place never comes out', () =>
  fc.assert(
    fc.property(leaky, (address) => {
      assert.match(address, /HUSH/);
      assert.doesNotMatch(redact(address), /HUSH/);
    }),
    SEEDED,
  ));

test('an address with no secret comes out unchanged', () =>
  fc.assert(
    fc.property(parts.map(join), (address) => assert.equal(redact(address), address)),
    SEEDED,
  ));

test("whatever the text, no parameter that the platform's parser calls `token` keeps its value", () => {
  const pieces = oneOf(...'/?#&;=@:%+\\\t\ud800', 'token', 'token=', '%3D', '%26', 'a');
  fc.assert(
    fc.property(fc.array(pieces, { maxLength: 14, size: 'max' }), (text) => {
      const { search, hash } = new URL(redact(`https://example.org/${text.join('')}`));
      for (const part of [search, hash]) {
        const values = new URLSearchParams(`&${part.slice(1)}`).getAll('token');
        assert.deepEqual(
          values.filter((value) => value && value !== 'redacted'),
          [],
        );
      }
    }),
    SEEDED,
  );
});
