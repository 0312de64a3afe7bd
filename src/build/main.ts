// A build step: from the analyzer's output it writes the manifest, editor data, typings and the elements' reference.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { withDimensionTable } from './dimension-table.js';
import { editorData } from './editor-data.js';
import { firstReleasePaths } from './first-release-paths.js';
import { elementsOf, forPackage } from './manifest.js';
import { reference } from './reference.js';
import { reactTypings, vueTypings } from './typings.js';

const manifest = forPackage(readFileSync('dist/lib/build/custom-elements.json', 'utf8'));
const elements = elementsOf(manifest);

const files = {
  'dist/custom-elements.json': JSON.stringify(manifest, null, 2),
  'dist/html-data.json': JSON.stringify(editorData(elements), null, 2),
  'dist/react.d.ts': reactTypings(elements),
  'dist/vue.d.ts': vueTypings(elements),
  // The typings are brought in by an import, which has to find something at run time.
  'dist/react.js': 'export {};\n',
  'dist/vue.js': 'export {};\n',
  ...firstReleasePaths(JSON.parse(readFileSync('package.json', 'utf8'))),
  ...(process.argv.includes('--docs') && {
    'docs/elements.md': reference(manifest),
    'docs/query.md': withDimensionTable(readFileSync('docs/query.md', 'utf8')),
  }),
};
for (const [path, text] of Object.entries(files)) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
