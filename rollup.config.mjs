import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';

/**
 * Property names that never leave one bundle, so that the minifier may shorten them. Not for this list: attributes,
 * event keys, stored keys, and whatever copies of the library share (src/core/shared.ts and Declaration).
 */
const INTERNAL_NAMES =
  `above account adopt announce applyConsent atEnd below check claim configure declare deliver due erase
  example geometry hear judge labelled leave matched observer onDelivery outbox persist pipeline pixel place reached
  refresh refuse refused release resizes retryAfterMs rewinding saved sending sent settings since sources take
  units wasTakenOver watches`.split(/\s+/);

/** Invisible elements have no styles, but ReactiveElement imports its support for them whether or not it is used. */
const withoutLitStyles = {
  name: 'without-lit-styles',
  load: (id) =>
    id.endsWith('css-tag.js')
      ? `export const getCompatibleStyle = (style) => style, adoptStyles = () => {};
         export let CSSResult, css, supportsAdoptingStyleSheets, unsafeCSS;`
      : null,
};

/** One keyword for all variables compresses better. The compiler has already checked that constants stay so. */
const letForConst = { name: 'let-for-const', renderChunk: (code) => code.replace(/\bconst (?=[\w$[{])/g, 'let ') };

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

// An IIFE with no import or export runs as a classic script and as a module alike.
const bundle = (entry, file, plugins = [], minifier = {}) => ({
  input: `dist/lib/bundles/${entry}.js`,
  output: { file: `dist/${file}`, format: 'iife', generatedCode: { preset: 'es2015', symbols: false }, freeze: false },
  plugins: [...plugins, nodeResolve({ browser: true }), terser({ ecma: 2022, compress: { passes: 3 }, ...minifier })],
});

/** The files that every visitor loads, where each byte counts. */
const pageBundle = (entry, file) =>
  bundle(entry, file, [withoutLitStyles, letForConst], {
    compress: { passes: 3, pure_getters: true, unsafe_arrows: true },
    mangle: { properties: { builtins: true, regex: new RegExp(`^(${INTERNAL_NAMES.join('|')})$`) } },
    format: { comments: false, preamble: '/*! MIT. Includes Lit, (c) Google LLC, BSD-3-Clause */' },
  });

export default [
  pageBundle('core', 'track-elements.core.js'),
  pageBundle('full', 'track-elements.js'),
  bundle('tools', 'track-elements.tools.js'),
  bundle('report', 'report.js'),
  bundle('matcher', 'matcher.js', [asciiOnly]),
];
