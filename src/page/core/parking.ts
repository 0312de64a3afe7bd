// A framework may hold content in the document that is not on the page. It keeps the last route hidden, so that Back
// is quick, or streams a piece into a hidden box and moves it to its place later. Such content is "parked", and its
// trackers are stopped as if it had been removed. A box that the author hides, such as a closed menu, is not parked.

import { now } from '../../common/now.js';
import { guarded, later } from './guard.js';
import { shared } from './shared.js';
import { ancestors, matches, native } from './tree.js';
import { currentView } from './view.js';

export const HIDDEN = '[hidden],[style*="display: none"],[style*="display:none"]';
/** A framework overrules the page's own styles when it hides something. This is how the browser then writes them. */
const HIDDEN_BY_FORCE = '[style*="display: none !important;"]';
/** A streamed piece waits in a box such as `id="S:1"`, and a `<template>` with the same number holds its place. */
export const PLACEHOLDER = 'template[id*=":"]';

/** Each is called with a box that has been parked, or shown again. */
export const parkingListeners = new Set<(box: Element) => void>();

const parked = (shared.parked ??= new Set());
/** Since when each element around a tracker has been on the page. One that its author hides has `Infinity`. */
const shownSince = new WeakMap<Element, number>();
/** Those that came in this task. A framework that redraws a parked route inserts its elements, and then hides them. */
const newBoxes = new Set<Element>();
let observer: MutationObserver | undefined;

function awaitsItsPlace(box: Element): boolean {
  const number = matches(box, 'body>*') && /:\w+$/.exec(box.id || (box.firstElementChild?.id ?? ''));
  return !!number && !!document.querySelector(`template[id$="${number}"]`);
}

/** Whether a box that has just been hidden belongs to the route that is being left. */
function wentWithRoute(box: Element): boolean {
  const { startedAt, settlesAt = 0 } = currentView();
  return startedAt > (shownSince.get(box) as number) && now() < settlesAt;
}

function onHiddenOrShown(box: Element): void {
  const [isHidden, isForced] = [matches(box, HIDDEN), matches(box, HIDDEN_BY_FORCE)];
  if (isHidden === parked.has(box)) return;
  if (!isHidden) {
    parked.delete(box);
    shownSince.set(box, now());
  } else if ((isForced && newBoxes.has(box)) || wentWithRoute(box)) parked.add(box);
  else if (!isForced) shownSince.set(box, Infinity);
  if (isHidden === parked.has(box)) parkingListeners.forEach((listener) => listener(box));
}

/** Follows an element and those around it. Observing every `style` in the document would slow its animations. */
export function watchForParking(element: Element): void {
  observer ??= new MutationObserver(
    guarded((records) => records.forEach(({ target }) => onHiddenOrShown(target as Element))),
  );
  for (const box of ancestors(element)) {
    if (shownSince.has(box)) continue;
    const isHidden = matches(box, HIDDEN);
    if (isHidden && (matches(box, HIDDEN_BY_FORCE) || awaitsItsPlace(box))) parked.add(box);
    shownSince.set(box, isHidden ? Infinity : now());
    if (newBoxes.add(box).size === 1) later(() => newBoxes.clear());
    observer.observe(box, { attributeFilter: ['hidden', 'style'] });
  }
}

export function isParked(element: Element): boolean {
  for (const box of parked) if (!native(box, 'isConnected')) parked.delete(box);
  return parked.size > 0 && ancestors(element).some((box) => parked.has(box));
}
