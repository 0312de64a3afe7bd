import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { flush, FULL, useBrowser } from '../support/visit.js';
import { until } from '../support/wait.js';

const visit = useBrowser();
const SINK = '<track-sink endpoint="/collect" batch-wait="50"></track-sink>';
const bytes = (type, content) => (request, response) => response.writeHead(200, { 'Content-Type': type }).end(content);

test('every built file is ASCII', () => {
  const files = readdirSync('dist', { recursive: true }).filter((name) => /\.\w+$/.test(name));
  assert.ok(files.includes('track-elements.js'));
  assert.deepEqual(
    files.filter((name) => readFileSync(`dist/${name}`).some((byte) => byte > 127)),
    [],
  );
});

for (const [charset, open, close, written, word] of [
  ['gbk', '\xa1\xb0', '\xa1\xb1', '\xb2\xe8', '茶'],
  ['windows-1252', '\x93', '\x94', 'th\xe9', 'thé'],
]) {
  test(`a ${charset} page, with curled quotes in data and the script served with no charset`, async (t) => {
    const html = `<!doctype html>${FULL}${SINK}
      <track-click data='{${open}tea${close}: ${open}${written}${close}}'><button>Buy</button></track-click>`;
    const { page, site } = await visit(t, bytes(`text/html; charset=${charset}`, Buffer.from(html, 'latin1')), {
      pages: { '/dist/track-elements.js': bytes('text/javascript', readFileSync('dist/track-elements.js')) },
    });
    await page.click('button');
    await site.received(1);
    assert.deepEqual(site.events[0].data, { tea: word });
  });
}

for (const [change, script] of Object.entries({
  'Array.from takes no mapping function': 'Array.from = (list) => Array.prototype.slice.call(list)',
  'lists and dates have a toJSON that gives text': `Array.prototype.toJSON = function () { return '[' + this + ']' };
    Date.prototype.toJSON = function () { return '"' + this.toISOString() + '"' }`,
  'every object inherits more': `Object.prototype.extra = 'x'; Object.prototype.toJSON = () => 'text'`,
  'Date.now gives a Date': 'Date.now = () => new Date()',
  'globals have the names of built-ins': `var URL = '/shop', Response = {}, Event = {};
    function addEventListener(element, type, listener) { element.attachEvent('on' + type, listener) }`,
})) {
  test(`the same events where ${change}`, async (t) => {
    const { page, site, warnings } = await visit(
      t,
      `<script>${script}</script>${FULL}${SINK}<track-page hash></track-page><track-links></track-links>
      <track-scope name="s" data='{"tags": ["a", ["b"]]}'><track-visible ratio="50%">
      <a href="/a.pdf" onclick="location.hash = '/next'; TrackElements.track('at', { data: { at: new Date(0) } }); return false">Go</a>
      </track-visible></track-scope>`,
    );
    await site.received(2);
    // The driver's own scripts need the built-ins that the page has changed, so only the mouse is used.
    await page.mouse.click(14, 16);
    await until(() => site.ofKind('pageview').length === 2);
    for (const { scope, data, ts } of [site.ofKind('impression')[0], ...site.ofKind('download')])
      assert.deepEqual([scope, data, typeof ts], [['s'], { tags: ['a', ['b']] }, 'number']);
    assert.deepEqual(
      [site.ofKind('download').length, site.ofKind('at')[0].data, warnings],
      [1, { at: '1970-01-01T00:00:00.000Z' }, []],
    );
  });
}

test('an error of ours is one warning, wherever it happens, and the page and later events go on', async (t) => {
  const content = `<track-page></track-page><track-scroll></track-scroll><track-event on="click" kind="e">
    <track-click><track-visible dwell="10"><button onclick="history.pushState(null, '', '/next')">Go</button></track-visible></track-click>
    </track-event><p data-track-visible="v" style="height:3000px"></p>`;
  const { page, site, warnings } = await visit(
    t,
    `<script>delete window.navigation; crypto.randomUUID = () => { throw new Error('broken') }</script>${FULL}${SINK}${content}`,
  );
  await page.click('button');
  await page.mouse.wheel(0, 2000);
  await page.waitForFunction(() => scrollY > 1000 && location.pathname === '/next');
  await page.evaluate(() => delete crypto.randomUUID);
  await page.click('button');
  await flush(page);
  assert.equal(site.ofKind('click').length, 1);
  assert.deepEqual(
    warnings.map((text) => text.includes('Error: broken')),
    [true],
  );
});
