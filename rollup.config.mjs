import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';

/**
 * A classic script that is served with no charset is read in its page's, which may be GBK or windows-1252. ASCII reads
 * the same in all of them. This runs last, over every built file, since a user's bundler may pass the modules' text on.
 */
const asciiOnly = {
  name: 'ascii-only',
  closeBundle() {
    const escape = (unit) => '\\u' + unit.charCodeAt(0).toString(16).padStart(4, '0');
    for (const file of readdirSync('dist', { recursive: true }).filter((name) => /\.(js|json|ts)$/.test(name))) {
      const text = readFileSync(`dist/${file}`, 'utf8');
      const ascii = text.replace(/[\x80-\uffff]/g, escape);
      if (ascii !== text) writeFileSync(`dist/${file}`, ascii);
    }
  },
};

/** The WordPress plugin serves the script that follows its last statement. */
const wordpressPlugin = {
  name: 'wordpress-plugin',
  closeBundle() {
    const parts = ['src/wordpress/track-elements.php', 'dist/track-elements.js'].map((path) =>
      readFileSync(path, 'utf8'),
    );
    mkdirSync('dist/wordpress', { recursive: true });
    writeFileSync('dist/wordpress/track-elements.php', parts.join(''));
  },
};

// An IIFE with no import or export runs as a classic script and as a module alike.
const bundle = (entry, file, plugins = [], minifier = {}) => ({
  input: `dist/lib/bundles/${entry}.js`,
  output: { file: `dist/${file}`, format: 'iife', generatedCode: { preset: 'es2015', symbols: false }, freeze: false },
  plugins: [...plugins, nodeResolve({ browser: true }), terser({ ecma: 2022, compress: { passes: 3 }, ...minifier })],
});

/** The files that every visitor loads, where each byte counts. */
const pageBundle = (entry, file) =>
  bundle(entry, file, [], {
    format: { comments: false, preamble: '/*! MIT. Includes Lit, (c) Google LLC, BSD-3-Clause */' },
  });

/** The collector's two libraries are built into it, so that installing the package for its elements stays light. */
const AGENT = 'dist/lib/collector/agent.js';
const licenceOf = (name, file) => `/*! ${name}\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}*/`;
const agent = () => ({
  input: AGENT,
  output: { file: AGENT, banner: [licenceOf('bowser', 'LICENSE'), licenceOf('isbot', 'LICENSE')].join('\n') },
  plugins: [nodeResolve()],
});

export default [
  ...(existsSync(AGENT) ? [agent()] : []),
  pageBundle('core', 'track-elements.core.js'),
  pageBundle('full', 'track-elements.js'),
  bundle('tools', 'track-elements.tools.js'),
  bundle('report', 'report.js'),
  bundle('matcher', 'matcher.js', [asciiOnly, wordpressPlugin]),
];
