import { guarded } from './guard.js';
import { add, all } from './registry.js';

type ChangeListener = (changed: Set<Element>) => void;

declare module './registry.js' {
  interface Parts {
    changeListener: ChangeListener;
  }
}

let changed: Set<Element> | undefined;

/** Says that events inside `element`, by default anywhere, may now come out differently. Batched in a microtask. */
export function notifyChange(element: Element = document.documentElement): void {
  if (!changed) {
    const batch = (changed = new Set());
    queueMicrotask(() => {
      changed = undefined;
      for (const listener of all('changeListener')) guarded(listener)(batch);
    });
  }
  changed.add(element);
}

/** Returns the function that removes the listener. Adding one again has no effect. */
export const onChange = (listener: ChangeListener): (() => void) => add('changeListener', listener);
