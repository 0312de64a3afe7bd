import { encodePixelEvent, pixelUrl } from '../wire/pixel.js';
import { encodePost } from '../wire/post.js';
import type { Entry } from './entry.js';
import { MAX_BODY_BYTES, MAX_URL_BYTES } from './limits.js';
import type { Settings } from './settings.js';

/** A request, ready to go. */
export interface Batch {
  entries: Entry[];
  url: string;
  body?: string | ArrayBuffer;
  /** What it takes of the page's allowance for requests that outlive it. */
  bytes: number;
}

/** Fills one request from the front of `waiting`. It is empty when the first event alone is too long for a URL. */
export function createBatch({ endpoint, pixel }: Settings, waiting: Entry[]): Batch {
  const address = (events: string[]) => pixelUrl(endpoint, events, navigator.userAgent);
  const limit = pixel ? MAX_URL_BYTES - address([]).length : MAX_BODY_BYTES;
  const parts: string[] = [];
  let bytes = 0;
  for (const entry of waiting) {
    const part = pixel ? encodePixelEvent(JSON.parse(entry.json)) : entry.json;
    const size = (pixel ? part.length : entry.bytes) + 1;
    if (bytes + size > limit) break;
    bytes += size;
    parts.push(part);
  }
  const entries = waiting.slice(0, parts.length);
  return pixel
    ? { entries, url: address(parts), bytes: 0 }
    : { entries, url: endpoint, body: encodePost(parts), bytes };
}

export function gzip(body: string): Promise<ArrayBuffer> {
  return new Response(new Response(body).body?.pipeThrough(new CompressionStream('gzip'))).arrayBuffer();
}
