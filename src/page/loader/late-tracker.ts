import { notifyChange } from '../core/changes.js';
import type { Declaration, Running, Tracker } from '../core/declaration.js';
import { safely } from '../core/guard.js';
import { find, withPart } from '../core/registry.js';

/** Stands in for a family's tracker. The first declaration fetches it, and it then starts on those that are still there. */
export function lateTracker(family: string): Tracker {
  let waiting: Map<Declaration, (tracker: Tracker) => void> | undefined;
  const startAll = (tracker: Tracker) => {
    waiting?.forEach((start) => safely(() => start(tracker)));
    // The inspector can now say more of them.
    notifyChange();
  };
  return (declaration) => {
    const loaded = find('tracker', family);
    if (loaded) return loaded(declaration);
    if (!waiting) withPart('tracker', family, startAll);
    let running: Running | undefined;
    (waiting ??= new Map()).set(declaration, (tracker: Tracker) => {
      waiting?.delete(declaration);
      running = tracker(declaration);
      running?.update?.();
    });
    return {
      update: () => running?.update?.(),
      stop() {
        waiting?.delete(declaration);
        running?.stop?.();
      },
    };
  };
}
