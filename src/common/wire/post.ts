// This folder has the forms in which events travel: POST, the pixel and wt's. The page imports the encoders, and the
// collector the decoders, which are in files of their own so that no page carries them.

import { now } from '../now.js';

export const WIRE_VERSION = 1;

/** The body of a POST, from events that are JSON text already. */
export function encodePost(events: string[]): string {
  return `{"v":${WIRE_VERSION},"rts":${now()},"events":[${events.join()}]}`;
}
