import { stringify } from '../core/built-ins.js';
import type { TrackDetail } from '../../common/event.js';

/** An event in the queue. It is text from the start, so nothing that the page does later can change or break it. */
export interface Entry {
  id: string;
  ts: number;
  json: string;
  bytes: number;
  /** It has waited for `batch-wait`, or has been flushed, and goes with the next request. */
  due?: boolean;
  /** Set while a request carries it. A `keepalive` request outlives the page. */
  sending?: 'keepalive' | 'plain';
  /** This page has written it to `localStorage`. */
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
