import { notifyChange } from '../core/changes.js';
import type { Declaration, Running, Tracker } from '../core/declaration.js';
import { safely } from '../core/guard.js';
import { findPart, withPart } from '../core/registry.js';

/** Follows one declaration until its tracker has come, so that what the person does meanwhile is not lost. */
export type StandIn = (declaration: Declaration) => { handOver(running?: Running): void; stop(): void };

/**
 * A tracker that fetches the real one on first use, and then starts it on the declarations that are still in the page.
 */
export function lateTracker(family: string, standIn?: StandIn): Tracker {
  let waiting: Map<Declaration, (tracker: Tracker) => void> | undefined;
  const startAll = (tracker: Tracker) => {
    waiting?.forEach((start) => safely(() => start(tracker)));
    // The inspector can now show more about them, such as a form's fields.
    notifyChange();
  };
  return (declaration) => {
    const loaded = findPart('tracker', family);
    if (loaded) return loaded(declaration);
    if (!waiting) withPart('tracker', family, startAll);
    const meanwhile = standIn?.(declaration);
    let running: Running | undefined = meanwhile;
    (waiting ??= new Map()).set(declaration, (tracker: Tracker) => {
      waiting?.delete(declaration);
      running = tracker(declaration);
      running?.update?.();
      meanwhile?.handOver(running);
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
