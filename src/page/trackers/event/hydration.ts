// A framework that fails to hydrate the server's markup draws it again. The copy of a tag is then no new event.

import { itemKey } from '../../core/context.js';
import type { Declaration } from '../../core/declaration.js';
import { on } from '../../core/guard.js';
import type { TrackDetail } from '../../../common/event.js';
import { native } from '../../core/tree.js';

/** The tags that came with the document. */
let served = new WeakSet<Element>();
/** Those of them that have raised their event and have no copy yet, each with what it said. */
const originals = new Map<Declaration, string>();

export function noteServedTags(): void {
  const note = () => (served = new WeakSet(document.querySelectorAll('track-event,[data-track-event]')));
  if (!globalThis.document) return;
  note();
  on(document, 'DOMContentLoaded', note);
  // What is drawn again after an act in the loaded page is an answer to that act.
  on(window, 'pointerdown keydown', () => document.readyState === 'complete' && originals.clear(), true);
}

/** Whether a tag has taken the place of a served one that raised the same event. If not, it may be remembered as one. */
export function isRedrawn(declaration: Declaration, detail: TrackDetail): boolean {
  const { element, host = element } = declaration;
  const said = detail.view + detail.kind + itemKey(detail);
  for (const [original, text] of originals) {
    const hasGone = !native(original.element, 'isConnected') || original.host?.isConnected === false;
    if (text === said && hasGone) return originals.delete(original);
  }
  if (document.readyState === 'loading' || served.delete(host)) originals.set(declaration, said);
  return false;
}
