import { now } from '../now.js';

export const WIRE_VERSION = 1;

/** The body of a POST, from events that are JSON text already. */
export function encodePost(events: string[]): string {
  return `{"v":${WIRE_VERSION},"rts":${now()},"events":[${events.join()}]}`;
}
