import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import ts from 'typescript';
import { elementsOf, forPackage } from '../../dist/lib/build/manifest.js';
import { reference } from '../../dist/lib/build/reference.js';
import { bundle } from '../support/bundle.js';

const readJson = async (path) => JSON.parse(await readFile(path));
const entries = Object.keys((await readJson('package.json')).exports)
  .filter((path) => !/\*|\.json$/.test(path))
  .map((path) => 'track-elements' + path.slice(1));
const manifest = await readJson('dist/custom-elements.json');

test('a class defines nothing, and every entry can be imported in Node', async () => {
  for (const entry of entries.filter((each) => each.includes('/classes/'))) {
    await import(entry);
    assert.equal(customElements.get(entry.split('/').pop()), undefined, entry);
  }
  for (const entry of entries) await import(entry);
  assert.equal((await import('track-elements')).track('click'), undefined);
});

test("the first release's file paths lead to the same modules", async () => {
  for (const [path, entry] of [
    ['index.js', ''],
    ['define/track-click.js', '/track-click'],
    ['collector/index.js', '/collector'],
  ]) {
    const moved = await import(`track-elements/dist/lib/${path}`);
    assert.deepEqual({ ...moved }, { ...(await import(`track-elements${entry}`)) });
  }
  assert.match(await bundle(`import 'track-elements/dist/lib/define/track-click.js'`), /define\("track-click"/);
});

test('importing one element brings only its own code', async () => {
  const foldersOf = async (entry) =>
    new Set(
      (await bundle(`import '${entry}'`)).match(
        /(?<=\/\/ dist\/lib\/(?:page|common)\/)(trackers\/)?\w+(?=\/)|lit-html/g,
      ),
    );
  assert.deepEqual(
    await foldersOf('track-elements/track-click'),
    new Set(['core', 'trackers', 'trackers/click', 'define']),
  );
  assert.deepEqual(await foldersOf('track-elements/track-sink'), new Set(['core', 'wire', 'sink', 'define']));
  assert.deepEqual(await foldersOf('track-elements/classes/track-form'), new Set());
});

test('the manifest and the editor data describe each attribute that an element observes', async () => {
  const { tags } = await readJson('dist/html-data.json');
  const defined = entries.filter((entry) => /^track-elements\/track-/.test(entry)).map((entry) => entry.split('/')[1]);
  assert.deepEqual(
    elementsOf(manifest)
      .map(({ tagName }) => tagName)
      .sort(),
    defined.sort(),
  );
  for (const { name, attributes } of tags) {
    await import(`track-elements/${name}`);
    const described = attributes.filter(({ description }) => description).map((attribute) => attribute.name);
    assert.deepEqual(described.sort(), [...customElements.get(name).observedAttributes].sort(), name);
  }
});

test('docs/elements.md is what `npm run docs` writes', async () => {
  assert.equal(await readFile('docs/elements.md', 'utf8'), reference(manifest));
});

test('the manifest does not depend on the order in which the analyzer found the files', () => {
  const modules = manifest.modules.filter(({ declarations }) => declarations.length);
  const built = (list) => forPackage(JSON.stringify({ modules: list }));
  assert.deepEqual(built(modules.toReversed()), built(modules));
});

for (const experimentalDecorators of [false, true]) {
  test(`the typings accept right use and refuse wrong use (experimental decorators: ${experimentalDecorators})`, () => {
    const options = {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      jsx: 'react-jsx',
      module: 'nodenext',
      target: 'es2022',
      types: [],
      experimentalDecorators,
    };
    const program = ts.createProgram(
      ['test/package/typed/usage.tsx'],
      ts.convertCompilerOptionsFromJson(options, '.').options,
    );
    assert.deepEqual(
      ts.getPreEmitDiagnostics(program).map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
      [],
    );
  });
}
