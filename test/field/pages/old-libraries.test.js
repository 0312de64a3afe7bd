import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { skipWithout } from '../../support/needs.js';
import { useBrowser } from '../../support/visit.js';
import { until } from '../../support/wait.js';
import { TRACKER } from './libraries.js';

const visit = useBrowser();
const SHOP = `<track-page></track-page><track-links></track-links><track-scroll marks="100"></track-scroll>
  <track-scope name="shop" data='{"tags": ["a", "b"]}'><track-visible ratio="50%"><track-event on="click" kind="heard"><track-click>
  <a href="/a.pdf" style="display:block;height:40px" onclick="document.forms[0].a.focus(); return false">Go</a></track-click></track-event></track-visible>
  <track-form name="f"><form><input name="a"></form></track-form></track-scope><div style="height:3000px"></div>`;
const KINDS =
  'click download form_abandon form_field_interaction form_fields_view form_view heard impression pageview scroll';

for (const [debianPackage, files] of Object.entries({
  'libjs-prototype': ['prototype/prototype.js'],
  'libjs-mootools': ['mootools/mootools.js', 'mootools/mootools-more.js'],
})) {
  const paths = files.map((file) => `/usr/share/javascript/${file}`);
  const skip = skipWithout(debianPackage, paths.every(existsSync));
  const library = '<script src="/library.js"></script>';

  for (const [order, head] of Object.entries({ before: library + TRACKER, after: TRACKER + library })) {
    test(`every tracker works with ${debianPackage} loaded ${order} it`, { skip }, async (t) => {
      const pages = { '/library.js': paths.map((path) => readFileSync(path, 'utf8')).join(';\n') };
      const { page, site, warnings } = await visit(t, head + SHOP, { pages });
      await until(() => site.ofKind('impression').length && site.ofKind('form_view').length);
      await page.mouse.click(20, 20);
      await page.keyboard.type('x');
      await page.mouse.wheel(0, 4000);
      await until(() => site.ofKind('scroll').length);
      await page.goto(`${site.url}/blank`);
      await until(() => site.ofKind('form_abandon').length);
      assert.deepEqual([site.events.map(({ kind }) => kind).sort(), warnings], [KINDS.split(' '), []]);
      const [{ scope, data }] = site.ofKind('impression');
      assert.deepEqual([scope, data], [['shop'], { tags: ['a', 'b'] }]);
    });
  }
}
