import type { TrackDetail } from './event.js';

/** Hands events to something other than an endpoint, such as a vendor's script. */
export interface Recorder {
  record(event: TrackDetail): void;
  /** Falsy while the vendor's script has yet to load. Events wait for it, for 30 seconds at most. */
  ready?(event: TrackDetail): unknown;
}
