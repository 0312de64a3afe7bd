import type { Fate } from '../../common/fate.js';
import type { Settings } from './settings.js';

export interface SendDetail {
  /** Events in the batch. */
  count: number;
  /** The HTTP status; 0 for a network error or a timeout. */
  status?: number;
}

export type Lifecycle = 'send:started' | 'send:completed' | 'send:failed' | 'queue:continued' | 'queue:completed';

/** What the parts of a sink need from it. They know nothing else of the element. */
export interface Owner {
  readonly settings: Settings;
  /** Every step of every event is told here. */
  account(events: { id: string }[], fate: Fate): void;
  announce(type: Lifecycle, detail?: SendDetail): void;
}
