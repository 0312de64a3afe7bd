import { stringify } from '../core/built-ins.js';
import type { TrackDetail } from '../../common/event.js';

/** An event in the queue. It is text from the start, so nothing that the page does later can change or break it. */
export interface Entry {
  id: string;
  ts: number;
  json: string;
  bytes: number;
  /** Its wait for a batch is over. */
  due?: boolean;
  /** It is in a request: one that outlives the page, or an ordinary one. */
  sending?: 'keepalive' | 'plain';
  /** It is in this page's record in storage. */
  saved?: boolean;
  /** The server may have it, but gave no answer that could be read or trusted. */
  unconfirmed?: boolean;
}

export function among(entries: Entry[]): (entry: Entry) => boolean {
  const set = new Set(entries);
  return (entry) => set.has(entry);
}

let encoder: TextEncoder | undefined;

export function createEntry(event: TrackDetail): Entry {
  const json = stringify(event);
  const bytes = /[^ -~]/.test(json) ? (encoder ??= new TextEncoder()).encode(json).length : json.length;
  return { id: event.id, ts: event.ts, json, bytes };
}
