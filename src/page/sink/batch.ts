import { findPart } from '../core/registry.js';
import type { Entry } from './entry.js';
import type { Format, Request } from './formats/format.js';
import { post } from './formats/post.js';
import type { Settings } from './settings.js';

/** A request, ready to go. */
export interface Batch extends Request {
  entries: Entry[];
  /** Its size, which counts against the browser's 64 KiB for requests that outlive the page. */
  bytes: number;
}

/** The encoder of the sink's transport. Undefined until the loader has fetched it. */
export const formatOf = ({ transport }: Settings): Format | undefined =>
  transport === 'post' ? post : findPart('transport', transport);

/** Fills one request from the front of `waiting`. It is empty when the first event alone is too long for one. */
export function createBatch(format: Format, endpoint: string, waiting: Entry[]): Batch {
  const room = format.room(endpoint);
  const parts: string[] = [];
  let bytes = 0;
  for (const entry of waiting) {
    const encoded = format.encode?.(JSON.parse(entry.json));
    const size = (encoded?.length ?? entry.bytes) + 1;
    if (bytes + size > room) break;
    bytes += size;
    parts.push(encoded ?? entry.json);
  }
  const entries = waiting.slice(0, parts.length);
  const request = format.request(endpoint, parts, entries[0]?.json);
  return { ...request, entries, bytes: request.body ? bytes : 0 };
}

export function gzip(body: string): Promise<ArrayBuffer> {
  return new Response(new Response(body).body?.pipeThrough(new CompressionStream('gzip'))).arrayBuffer();
}
