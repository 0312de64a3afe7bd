import { notifyChange } from '../core/changes.js';
import type { Declaration, Running, Tracker } from '../core/declaration.js';
import { safely } from '../core/guard.js';
import { find, withPart } from '../core/registry.js';

/** Follows one declaration until its tracker has come, so that what the person does meanwhile is not lost. */
export type StandIn = (declaration: Declaration) => { handOver(running?: Running): void; stop(): void };

/** Takes the place of a family's tracker. The first declaration fetches it, and it then starts on those that are still there. */
export function lateTracker(family: string, standIn?: StandIn): Tracker {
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
