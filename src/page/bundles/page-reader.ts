import { PageReader, type Where } from '../inspector/page-reader.js';
import { outlineOf } from '../replay/page/aim.js';
import { bringIntoView } from '../replay/page/view-trackers.js';

// `check` injects this file, after the matcher's, into pages that have no tools file.
const reader = new PageReader();

function outline(where: Where) {
  const element = reader.find(where);
  if (element) bringIntoView(element, 'center');
  return element && outlineOf(element);
}

(globalThis as Record<symbol, unknown>)[Symbol.for('track-elements:reader')] ??= { reader, outline };
