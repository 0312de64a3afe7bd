import type { Fate } from '../../common/fate.js';
import { addPart, allParts } from './registry.js';
import { sharedOf, type Handoff } from './shared.js';

/** A tool that follows what the sinks do with each event. */
export interface SinkWatcher {
  /** If true, sinks process each event as usual but stop short of sending it. `verify` uses this. */
  catches?: boolean;
  onHandoff?(handoff: Handoff): void;
  onFate?(sink: Element, ids: string[], fate: Fate): void;
}

declare module './registry.js' {
  interface Parts {
    sinkWatcher: SinkWatcher;
  }
}

export const areEventsCaught = (): boolean => allParts('sinkWatcher').some(({ catches }) => catches);

/** Whether the page runs sinks of the first release. Those ignore `catches`, so a replay has to mute them. */
export const hasOlderSinks = (view: Window): boolean => 'recorders' in sharedOf(view);

/** Returns the function that stops the watching. */
export function watchSinks(watcher: SinkWatcher, view: Window = window): () => void {
  const tellAll: SinkWatcher['onFate'] = (...told) =>
    allParts('sinkWatcher', view).forEach((each) => each.onFate?.(...told));
  // Sinks of the first release report through `onFate`. It is read-only, as that release's inspector would overwrite
  // it.
  Object.defineProperty(sharedOf(view), 'onFate', { get: () => tellAll, set: () => undefined, configurable: true });
  return addPart('sinkWatcher', watcher, view);
}
