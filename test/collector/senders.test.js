import assert from 'node:assert/strict';
import { test } from 'node:test';
import { addressColumns } from '../../dist/lib/node/collector/address.js';
import { agentOf } from '../../dist/lib/node/collector/agent.js';
import { ANDROID, CUBOT, FIREFOX, GOOGLEBOT, HEADLESS, IPAD, IPHONE, WINDOWS } from './agents.js';

test("a person's agent gives a device, a browser and a system, and none of its own text", () => {
  const agents = [IPHONE, IPAD, ANDROID, CUBOT, WINDOWS, FIREFOX, 'Mozilla/5.0 (Windows NT 10.0) Secret/1 Name/2'];
  assert.deepEqual(
    agents.map((agent) => ['device', 'browser', 'os', 'bot'].map((name) => agentOf(agent)[name]).join(' ')),
    [
      ...['mobile Safari iOS 0', 'tablet Safari iOS 0', 'mobile Chrome Android 0', 'mobile Chrome Android 0'],
      ...['desktop Chrome Windows 0', 'desktop Firefox Linux 0', 'desktop unknown Windows 0'],
    ],
  );
});

test('crawlers and automated browsers are bots', () => {
  const bots = [
    ...[GOOGLEBOT, HEADLESS, `${WINDOWS} Chrome-Lighthouse`, 'Mozilla/5.0 (compatible; bingbot/2.0)'],
    ...['Googlebot-Image/1.0', 'AdsBot-Google', 'facebookexternalhit/1.1', 'Twitterbot/1.0', 'Scrapy/2.11'],
    ...['Sogou web spider/4.0', 'Mozilla/5.0 (Unknown; Linux x86_64) AppleWebKit/538.1 PhantomJS/2.1.1 Safari/538.1'],
  ];
  assert.deepEqual(
    bots.filter((agent) => !agentOf(agent).bot),
    [],
  );
});

test('a server that posts events is no bot, and has no device', () => {
  const servers = [
    ...[undefined, '', 'node', 'curl/8.5.0', 'Wget/1.21', 'python-requests/2.31.0', 'Go-http-client/2.0', 'axios/1.6'],
    ...['okhttp/4.12.0', 'Java/17.0.2', 'Ruby', 'Faraday v2.9', 'GuzzleHttp/7', 'Google-HTTP-Java-Client/1.43 (gzip)'],
    ...[
      'node-fetch/1.0 (+https://github.com/bitinn/node-fetch)',
      'WordPress/6.1; https://shop.example',
      'Botocore/1.3',
    ],
    'Mozilla/5.0 (Windows NT 10.0; Microsoft Windows 10.0.19045; en-US) PowerShell/7.4.1',
  ];
  for (const agent of servers)
    assert.deepEqual(
      agentOf(agent),
      { device: 'unknown', browser: 'unknown', os: 'unknown', country: '', bot: 0 },
      agent,
    );
});

test('a source is utm_source, or else the host of a referrer on another site', () => {
  const cases = [
    ['/?utm_source=a+b%C3%A9&utm_campaign=%20x', 'https://other.example/', 'a bé|x'],
    ['/?utm_source=&xutm_campaign=x', 'https://News.Example/a?utm_source=theirs', 'news.example|'],
    ['/#/route?utm_source=hash', '', 'hash|'],
    ['/?utm_source=a#top', '', 'a|'],
    ['/?utm_source=100%', '', '100%|'],
    ['/?next=%2F%3Futm_source%3Dinner', 'http://www.shop.example/page', '|'],
    ['/', 'android-app://com.mail.app/', 'com.mail.app|'],
  ];
  for (const [path, referrer, expected] of cases) {
    const { source, campaign } = addressColumns(`https://shop.example${path}`, referrer);
    assert.equal(`${source}|${campaign}`, expected, path);
  }
});
