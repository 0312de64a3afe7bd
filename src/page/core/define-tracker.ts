import { define } from './define.js';
import { findPart } from './registry.js';
import type { TrackerElement } from './tracker-element.js';

/** Defines `<track-NAME>`, with its selector form, and the attribute form `data-track-NAME`. */
export function defineTracker(name: string, constructor: typeof TrackerElement): void {
  if (globalThis.customElements?.get('track-' + name)) return;
  define('track-' + name, constructor);
  if (constructor.tracker) findPart('declarations')?.watchAttribute(name, constructor.tracker);
}
