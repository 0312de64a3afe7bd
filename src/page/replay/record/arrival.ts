import type { Step } from '../../../common/journey/journey.js';
import { pathOf } from '../../../common/journey/rebase.js';
import type { StepLog } from './step-log.js';

/** What a page knows of how it was left. */
export interface Departure {
  /** Whether the last step is what took the tab away. */
  byStep: boolean;
  /** Position in the tab's history, where the browser tells it. */
  entry?: number;
}

export const currentEntry = (): number | undefined =>
  (globalThis as { navigation?: { currentEntry?: { index: number } } }).navigation?.currentEntry?.index;
export const direction = (from?: number): string => ((currentEntry() ?? 0) > (from ?? Infinity) ? 'forward' : 'back');

/** Writes down how the tab came to this page: by the last step, or by the browser's own controls. */
export function noteArrival(log: StepLog, { byStep, entry }: Departure, restored: boolean): void {
  const [timing] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  const how = restored ? 'back_forward' : timing?.type;
  const linked = how === 'navigate' && document.referrer.startsWith(`${location.origin}/`);
  // After a link to another site, which a replay does not follow, "back" would go too far.
  const traversed = how === 'back_forward' && (currentEntry() === undefined || currentEntry() !== entry);
  const caused = log.lastPress && (linked || (byStep && how !== 'back_forward'));
  if (!caused) {
    log.add({ type: 'navigate', value: traversed ? direction(entry) : how === 'reload' ? how : pathOf(location) });
  }
  log.noteLoad(log.lastPress as Step);
}
