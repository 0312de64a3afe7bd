import type { Fate } from '../../common/fate.js';
import { add, all } from './registry.js';
import { sharedOf, type Handoff } from './shared.js';

/** A tool that follows what the sinks do with each event. */
export interface SinkWatcher {
  /** Sinks do all their work, but pass nothing on. */
  catches?: boolean;
  onHandoff?(handoff: Handoff): void;
  onFate?(sink: Element, ids: string[], fate: Fate): void;
}

declare module './registry.js' {
  interface Parts {
    sinkWatcher: SinkWatcher;
  }
}

export const areEventsCaught = (): boolean => all('sinkWatcher').some(({ catches }) => catches);

/** The sinks of the first release tell only of fates, and cannot be caught. They can be muted. */
export const hasOlderSinks = (view: Window): boolean => 'recorders' in sharedOf(view);

/** Returns the function that stops the watching. */
export function watchSinks(watcher: SinkWatcher, view: Window = window): () => void {
  const tellAll: SinkWatcher['onFate'] = (...told) =>
    all('sinkWatcher', view).forEach((each) => each.onFate?.(...told));
  // A sink of the first release calls this, and that release's inspector would replace it.
  Object.defineProperty(sharedOf(view), 'onFate', { get: () => tellAll, set: () => undefined, configurable: true });
  return add('sinkWatcher', watcher, view);
}
