import type { Fate } from '../../common/fate.js';
import type { Settings } from './settings.js';

export interface SendDetail {
  /** Events in the batch. */
  count: number;
  /** The HTTP status; 0 for a network error or a timeout. */
  status?: number;
}

export type Lifecycle = 'send:started' | 'send:completed' | 'send:failed' | 'queue:continued' | 'queue:completed';

/** What the queue, the sender and the recorders need from their sink. They know nothing else of the element. */
export interface SinkContext {
  readonly settings: Settings;
  /**
   * Reports that these events are held, waiting, sent or dropped. Drop events, `debug` and the inspector all rely on
   * it.
   */
  account(events: { id: string }[], fate: Fate): void;
  announce(type: Lifecycle, detail?: SendDetail): void;
}
