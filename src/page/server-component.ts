// What `import 'track-elements'` gives in a React server component, whose imports never reach the browser.
import { warn } from './core/warn.js';

export * from './index.js';

warn(
  "this import is in a server component, so the browser does not get it. Import it in a file that begins with 'use client'.",
);
