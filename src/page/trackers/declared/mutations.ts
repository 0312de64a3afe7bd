import { now } from '../../../common/now.js';
import { guarded, later, type Timer } from '../../core/guard.js';

/** From this many nodes in one batch, the app is rendering in bulk. */
const BULK_NODES = 1000;
const REST_MS = 2000;
const LOOK_EVERY_MS = 100;

export interface MutationClient {
  /** What to observe now. */
  targets(): [roots: Iterable<Node>, options: MutationObserverInit];
  /** Returns whether the changes concerned anything tracked. Without records, anything may have changed. */
  changed(records?: MutationRecord[]): boolean;
}

const isBulk = (records: MutationRecord[]): boolean =>
  records.length >= BULK_NODES ||
  records.some((record) => record.addedNodes.length + record.removedNodes.length >= BULK_NODES);

/**
 * Observes whole trees. Even an observer that does nothing slows a large render by up to a tenth, so after a bulk
 * render of untracked nodes it rests for two seconds, or until something tracked changes, and looks at intervals.
 * @returns the function that starts observing, to be called again when the targets change.
 */
export function observeMutations(client: MutationClient): () => void {
  let observer: MutationObserver | undefined;
  let timer: Timer;

  function rest(until: number): void {
    timer = later(() => (client.changed() || now() > until ? observe() : rest(until)), LOOK_EVERY_MS);
  }

  function observe(): void {
    const [roots, options] = client.targets();
    clearTimeout(timer);
    observer ??= new MutationObserver(
      guarded((records) => {
        if (client.changed(records) || document.readyState !== 'complete' || !isBulk(records)) return;
        observer?.disconnect();
        rest(now() + REST_MS);
      }),
    );
    for (const root of roots) observer.observe(root, options);
  }

  return observe;
}
