import { existsSync } from 'node:fs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';

const bundles = {
  core: 'track-elements.core.js',
  full: 'track-elements.js',
  tools: 'track-elements.tools.js',
  report: 'report.js',
  matcher: 'matcher.js',
};

// An IIFE with no import or export runs as a classic script and as a module alike.
export default Object.entries(bundles)
  .filter(([entry]) => existsSync(`dist/lib/bundles/${entry}.js`))
  .map(([entry, file]) => ({
    input: `dist/lib/bundles/${entry}.js`,
    output: { file: `dist/${file}`, format: 'iife', generatedCode: 'es2015' },
    plugins: [nodeResolve({ browser: true }), terser({ ecma: 2022, compress: { passes: 3 } })],
  }));
