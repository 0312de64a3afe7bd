// An address changes at once, and its page may come much later. This module waits for evidence that the page has come.

import { now } from '../../../common/now.js';
import { notifyChange } from '../../core/changes.js';
import type { Declaration } from '../../core/declaration.js';
import { later, type Timer } from '../../core/guard.js';
import { HIDDEN, PLACEHOLDER } from '../../core/parking.js';
import type { View } from '../../core/shared.js';
import { matches } from '../../core/tree.js';
import { TRANSITION_MS } from '../../core/view.js';
import { observeMutations } from '../declared/mutations.js';

/** The evidence may never come, as in an app that has one title for all its routes. */
export const LONGEST_WAIT_MS = 3000;

/** What a page view says of its page. */
export interface Description {
  tag?: Declaration;
  name: string;
  title: string;
}

/** The view whose page is awaited, and for a route, the page that it replaces. */
let awaited: { view: View; before?: Description; hasContentGone?: boolean } | undefined;
let limit: Timer;
let observe: () => void;
let onSign: () => void;

/** A spinner or a progress bar that goes has no text. */
const takesContentAway = ({ target, attributeName, removedNodes }: MutationRecord): boolean =>
  !document.head.contains(target) &&
  [...(attributeName && matches(target as Element, HIDDEN) ? [target] : removedNodes)].some(
    (node) => node instanceof Element && node.textContent,
  );

/** Calls back whenever the awaited page may have come. */
export function watchForArrivals(listener: () => void): void {
  onSign = listener;
  // It observes between routes too, since a router may swap the content just before it changes the address.
  observe = observeMutations({
    targets: () => [
      [document],
      { subtree: true, childList: true, ...(awaited && { characterData: true, attributeFilter: ['hidden', 'style'] }) },
    ],
    changed(records) {
      if (!awaited) return false;
      awaited.hasContentGone ||= records?.some(takesContentAway);
      onSign();
      return true;
    },
  });
  observe();
}

/** @param before the page that a route replaces. The document's first view has none. */
export function awaitPage(view: View, before?: Description): void {
  awaited = { view, before };
  if (before) Object.assign(view, { state: 'waiting', settlesAt: now() + LONGEST_WAIT_MS });
  clearTimeout(limit);
  limit = later(() => {
    stopWaiting();
    onSign();
  }, LONGEST_WAIT_MS);
  observe();
}

function stopWaiting(): void {
  awaited = undefined;
  clearTimeout(limit);
  observe();
}

export const isStreaming = (): boolean => !!document.querySelector(PLACEHOLDER);

/** Whether the page that is shown now is the one that was awaited, or the wait is over. */
export function hasArrived({ tag, name, title }: Description): boolean {
  if (!awaited) return true;
  const { view, before, hasContentGone } = awaited;
  if (before) {
    const hasOwnTitle = !before.title || (title && title !== before.title);
    const hasOwnContent = hasContentGone || tag !== before.tag || name !== before.name;
    // Where routes bring their own names, one with no name yet is still showing a placeholder.
    if (!hasOwnTitle || !hasOwnContent || !tag || (before.name && !name)) return false;
    view.settlesAt = Math.min(view.settlesAt as number, now() + TRANSITION_MS);
    notifyChange();
  } else if (isStreaming()) return false;
  stopWaiting();
  return true;
}
