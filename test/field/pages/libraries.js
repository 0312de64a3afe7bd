import { readFileSync } from 'node:fs';
import { bundle } from '../../support/bundle.js';
import { FULL } from '../../support/visit.js';

export const TRACKER = `${FULL}<track-sink endpoint="/collect" batch-wait="50"></track-sink>`;

/** A file of an installed package. */
export const packaged = (path) => readFileSync(new URL(`node_modules/${path}`, import.meta.url), 'utf8');

export const app = (source) =>
  bundle(source, {
    resolveDir: import.meta.dirname,
    loader: 'jsx',
    jsx: 'automatic',
    define: { 'process.env.NODE_ENV': '"production"' },
  });
