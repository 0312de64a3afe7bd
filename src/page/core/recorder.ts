import type { TrackDetail } from '../../common/event.js';

/** What a recorder cannot read from the event, and must not read from the page, which may have moved on. */
export interface RecorderContext {
  /** The title of the event's page, redacted. */
  title: string;
  /** Takes the secrets out of an address, by the sink's rules. */
  redact(text: string): string;
}

/** Hands events to something other than an endpoint, such as a vendor's script. */
export interface Recorder {
  record(event: TrackDetail, context: RecorderContext): void;
  /** Falsy while the vendor's script has yet to load. Events wait for it, for 30 seconds at most. */
  ready?(event: TrackDetail): unknown;
}

declare module './registry.js' {
  interface Parts {
    recorder: Recorder;
  }
}
