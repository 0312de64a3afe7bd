import type { TrackDetail } from '../../../common/event.js';

export interface Request {
  url: string;
  body?: string | ArrayBuffer;
  /** The body's `Content-Type`. */
  type?: string;
}

/** How a transport writes events into a request. */
export interface Format {
  /** Absent for a transport that sends each event's JSON as it is. */
  encode?(event: TrackDetail): string;
  /** The bytes that the events of one request may take. */
  room(endpoint: string): number;
  /** @param first the JSON of the first event, if there is one. */
  request(endpoint: string, events: string[], first?: string): Request;
}

declare module '../../core/registry.js' {
  interface Parts {
    transport: Format;
  }
}
