import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import { configs as lit } from 'eslint-plugin-lit';
import { configs as wc } from 'eslint-plugin-wc';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of `src/page` and `src/node`, and which of their neighbours each may import. */
const layers = {
  page: {
    core: [],
    trackers: ['core'],
    sink: ['core'],
    recorders: ['core'],
    consent: ['core'],
    loader: ['core', 'trackers', 'sink', 'recorders', 'consent'],
    match: ['core'],
    replay: ['core', 'match'],
    inspector: ['core'],
    report: ['core'],
  },
  node: {
    plan: [],
    collector: ['plan'],
    verify: [],
    check: ['plan', 'verify'],
    testing: [],
    cli: ['collector', 'verify', 'check', 'plan'],
  },
};

const onlyTypesOfPage = { regex: '^(\\.\\./)+page/', allowTypeImports: true, message: 'Page code cannot run in Node.' };

const oneWayImports = Object.entries(layers).flatMap(([place, folders]) =>
  Object.entries(folders).map(([folder, allowed]) => {
    const banned = [...Object.keys(folders), 'define', 'bundles'].filter(
      (name) => ![folder, ...allowed].includes(name),
    );
    const message = `src/${place}/${folder} may import only from: ${['common', ...allowed].join(', ')}.`;
    const patterns = [{ regex: `^(\\.\\./)+(${banned.join('|')})/`, message }];
    if (place === 'node') patterns.push(onlyTypesOfPage);
    return { files: [`src/${place}/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
  }),
);

const noCircles = {
  files: ['src/**/*.ts'],
  plugins: { 'import-x': importX },
  settings: {
    'import-x/extensions': ['.ts'],
    'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.js'] } })],
  },
  rules: {
    'import-x/no-cycle': ['error', { ignoreExternal: true }],
    '@typescript-eslint/no-import-type-side-effects': 'error',
  },
};

export default [
  { ignores: ['dist', 'demo/data', 'test/field/frameworks/built', '**/node_modules'] },
  js.configs.recommended,
  ...typescript.configs.strict.map((config) => ({ ...config, files: ['**/*.ts', '**/*.tsx'] })),
  { ...lit['flat/recommended'], files: ['src/**'] },
  { ...wc['flat/recommended'], files: ['src/**'] },
  ...oneWayImports,
  noCircles,
  {
    files: ['**/*.js', '**/*.mjs'],
    languageOptions: { globals: { ...globals.browser, ...globals.node, TrackElements: 'readonly' } },
  },
  { files: ['test/elements/**'], languageOptions: { globals: globals.mocha } },
];
