import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { withDimensionTable } from '../../dist/lib/build/dimension-table.js';
import { FULL, useBrowser } from '../support/visit.js';
import { until } from '../support/wait.js';

const visit = useBrowser();
const files = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const WITNESS = '<track-sink endpoint="/collect/witness" batch-wait="0" visit></track-sink>';
const TOOLS = '<script src="/dist/track-elements.tools.js"></script>';

test("the manual's table of dimensions is the collector's", () => {
  const page = readFileSync('docs/query.md', 'utf8');
  assert.match(page, /\| `sourceName` \| visit \|/);
  assert.equal(page, withDimensionTable(page), 'Run "npm run docs".');
});

for (const file of files) {
  const text = readFileSync(file, 'utf8');

  test(`${file}: its links lead somewhere`, () => {
    const targets = [...text.matchAll(/\]\(([^):#]+)[#)]/g)].map(([, path]) => join(dirname(file), path));
    assert.deepEqual(
      targets.filter((path) => !existsSync(path)),
      [],
    );
  });

  // Each example is loaded and its buttons pressed. It may say what must come of that, in <!-- raises: kind name, … -->.
  for (const [index, [, markup]] of [...text.matchAll(/```html\n(.*?)```/gs)].entries()) {
    test(`${file}: example ${index + 1} runs`, async (t) => {
      const local = markup.replace(/https?:\/\/[^/"]+/g, '').replace(/<script [^>]*src=[^>]*><\/script>/g, '');
      const { page, site, warnings } = await visit(t, FULL + TOOLS + WITNESS + local);
      for (const control of await page.locator('css:light=button, summary').all()) await control.click();
      const raised = () => site.events.map(({ kind, name }) => `${kind} ${name}`);
      for (const event of /<!-- raises: (.*) -->/.exec(markup)?.[1].split(', ') ?? [])
        await until(() => raised().includes(event), event);
      assert.deepEqual(
        await page.evaluate(() =>
          document
            .createElement('track-inspector')
            .problems()
            .map(({ markup, rule }) => `${rule} ${markup}`),
        ),
        [],
      );
      assert.deepEqual(warnings, []);
    });
  }
}
