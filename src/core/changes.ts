import { guarded } from './guard.js';
import { shared } from './shared.js';

const listeners = (shared.changeListeners ??= new Set());
let changed: Set<Element> | undefined;

/** Says that events inside `element`, by default anywhere, may now come out differently. Batched in a microtask. */
export function notifyChange(element: Element = document.documentElement): void {
  if (!changed) {
    const batch = (changed = new Set());
    queueMicrotask(() => {
      changed = undefined;
      listeners.forEach((listener) => guarded(listener)(batch));
    });
  }
  changed.add(element);
}

/** Adding one listener again has no effect. */
export function onChange(listener: (changed: Set<Element>) => void): void {
  listeners.add(listener);
}
