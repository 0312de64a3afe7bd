import { guarded } from './guard.js';
import { addPart, allParts } from './registry.js';

type ChangeListener = (changed: Set<Element>) => void;

declare module './registry.js' {
  interface Parts {
    changeListener: ChangeListener;
  }
}

let changed: Set<Element> | undefined;

/** Tells the trackers inside `element` that their options, scopes or page may have changed. Batched in a microtask. */
export function notifyChange(element: Element = document.documentElement): void {
  if (!changed) {
    const batch = (changed = new Set());
    queueMicrotask(() => {
      changed = undefined;
      for (const listener of allParts('changeListener')) guarded(listener)(batch);
    });
  }
  changed.add(element);
}

/** Listens for `notifyChange`, and returns the function that stops. Adding the same listener twice has no effect. */
export const onChange = (listener: ChangeListener): (() => void) => addPart('changeListener', listener);
