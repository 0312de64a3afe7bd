import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';
import { hashOfSources } from './src/build/sources.js';

/** Source maps lead back to the TypeScript, through the compiler's own maps. */
const compilerMaps = {
  name: 'compiler-maps',
  load: (id) =>
    existsSync(`${id}.map`) ? { code: readFileSync(id, 'utf8'), map: readFileSync(`${id}.map`, 'utf8') } : null,
};

/** Chromium then compiles the file as it downloads it, and not function by function on the page's own thread. */
const COMPILE_HINT = '//# allFunctionsCalledOnLoad';
const NOTICE = `${COMPILE_HINT}\n/*! MIT. Includes Lit, (c) Google LLC, BSD-3-Clause */`;
/** A second pass saves a few bytes, which is worth its time in the files that visitors load. */
const pluginsFor = (format, passes) => [
  compilerMaps,
  nodeResolve({ browser: true }),
  terser({ ecma: 2022, compress: { passes }, format: { ascii_only: true, ...format } }),
];

// An IIFE with no import or export runs as a classic script and as a module alike.
const bundle = (entry, file, { format, passes = 1, sourcemap = false } = {}) => ({
  input: `dist/lib/page/bundles/${entry}.js`,
  output: {
    file: `dist/${file}`,
    format: 'iife',
    generatedCode: { preset: 'es2015', symbols: false },
    freeze: false,
    sourcemap,
  },
  plugins: pluginsFor(format, passes),
});

/** The files that every visitor loads, where each byte counts. */
const pageBundle = (entry, file) =>
  bundle(entry, file, { format: { comments: false, preamble: NOTICE }, passes: 2, sourcemap: true });

/** A part that shares code with another would ask for it only once it had arrived. This asks for both at once. */
const inOneRoundTrip = {
  name: 'in-one-round-trip',
  renderDynamicImport({ getTargetChunkImports }) {
    const shared = (getTargetChunkImports() ?? []).filter(({ chunk }) => !chunk.isEntry);
    // The part's own import reports any failure.
    const early = shared.map(({ resolvedImportPath }) => `import(${resolvedImportPath}).catch(() => {}), `);
    return { left: `(${early.join('')}import(`, right: '))' };
  },
};

const loader = {
  input: { 'track-elements': 'dist/lib/page/bundles/auto.js' },
  // What the parts share with the loader stays in it, so that it starts with no second request.
  preserveEntrySignatures: 'allow-extension',
  output: {
    dir: 'dist/auto',
    // The loader lists every part, and one hash for all of them compresses to far less than one for each.
    chunkFileNames: `[name]-${hashOfSources().slice(0, 8)}.js`,
    generatedCode: { preset: 'es2015', symbols: false },
    freeze: false,
    sourcemap: true,
    banner: ({ isEntry }) => (isEntry ? NOTICE : ''),
  },
  plugins: [
    { name: 'no-old-parts', buildStart: () => rmSync('dist/auto', { recursive: true, force: true }) },
    inOneRoundTrip,
    ...pluginsFor({ comments: /^(! MIT|# allFunctions)/ }, 2),
  ],
};

const licenceOf = (name) => {
  const file = readdirSync(`node_modules/${name}`).find((each) => /^licen[cs]e/i.test(each));
  const { license } = JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8'));
  return `/*! ${name}\n${file ? readFileSync(`node_modules/${name}/${file}`, 'utf8') : license}*/`;
};

/** The Node side's libraries are built into the package, so that installing it for its elements stays light. */
const libraries = (name, packages) => ({
  input: `dist/lib/node/libraries/${name}.js`,
  output: { file: `dist/lib/node/${name}-libraries.js`, banner: packages.map(licenceOf).join('\n') },
  plugins: [nodeResolve({ exportConditions: ['node'] }), commonjs()],
});

export default [
  libraries('collector', ['bowser', 'isbot', 'mmdb-lib', 'tldts']),
  libraries('plan', ['@cfworker/json-schema', 'csv-parse', 'fastest-levenshtein', 'saxes', 'xmlchars']),
  loader,
  pageBundle('core', 'track-elements.core.js'),
  pageBundle('full', 'track-elements.js'),
  bundle('tools', 'track-elements.tools.js', { sourcemap: true }),
  bundle('page-reader', 'page-reader.js'),
  bundle('report', 'report.js'),
  bundle('matcher', 'matcher.js'),
];
