import js from '@eslint/js';
import { configs as lit } from 'eslint-plugin-lit';
import { configs as wc } from 'eslint-plugin-wc';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of `src`, and what each may import besides `core`. */
const layers = {
  core: [],
  wire: [],
  trackers: [],
  sink: ['wire'],
  recorders: [],
  consent: [],
  loader: ['trackers', 'sink', 'recorders', 'consent'],
  match: [],
  replay: ['match'],
  testing: ['match'],
  inspector: [],
  report: [],
  collector: ['wire'],
  verify: ['replay', 'match'],
  cli: ['collector', 'replay', 'verify'],
  manifest: [],
};

const oneWayImports = Object.entries(layers).map(([folder, allowed]) => {
  const banned = [...Object.keys(layers), 'define', 'bundles'].filter(
    (other) => ![folder, 'core', ...allowed].includes(other),
  );
  const message = `src/${folder} may import only from: ${['core', ...allowed].join(', ')}.`;
  return {
    files: [`src/${folder}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex: `^(\\.\\./)+(${banned.join('|')})/`, message }] }],
    },
  };
});

export default [
  { ignores: ['dist', 'demo/data', '**/node_modules'] },
  js.configs.recommended,
  ...typescript.configs.strict.map((config) => ({ ...config, files: ['**/*.ts', '**/*.tsx'] })),
  { ...lit['flat/recommended'], files: ['src/**'] },
  { ...wc['flat/recommended'], files: ['src/**'] },
  ...oneWayImports,
  {
    files: ['**/*.js', '**/*.mjs'],
    languageOptions: { globals: { ...globals.browser, ...globals.node, TrackElements: 'readonly' } },
  },
  { files: ['test/elements/**'], languageOptions: { globals: globals.mocha } },
];
