import type { TrackDetail } from '../core/event.js';
import { encodePixelEvent, pixelUrl } from '../wire/pixel.js';
import { encodePost } from '../wire/post.js';
import { encodeWt, encodeWtEvent } from '../wire/wt.js';
import type { Entry } from './entry.js';
import { MAX_BODY_BYTES, MAX_URL_BYTES } from './limits.js';
import type { Settings } from './settings.js';

/** A request, ready to go. */
export interface Batch {
  entries: Entry[];
  url: string;
  body?: string | ArrayBuffer;
  /** The body's `Content-Type`. */
  type?: string;
  /** What it takes of the page's allowance for requests that outlive it. */
  bytes: number;
}

/** How a transport writes events into a request. */
interface Format {
  /** Absent where the event goes as the JSON that it is kept in. */
  encode?(event: TrackDetail): string;
  /** The bytes that the events of one request may take. */
  room(endpoint: string): number;
  request(endpoint: string, events: string[], entries: Entry[]): Pick<Batch, 'url' | 'body' | 'type'>;
}

const FORMATS: Record<Settings['transport'], Format> = {
  post: {
    room: () => MAX_BODY_BYTES,
    request: (url, events) => ({ url, body: encodePost(events), type: 'text/plain' }),
  },
  pixel: {
    encode: encodePixelEvent,
    room: (endpoint) => MAX_URL_BYTES - pixelUrl(endpoint, [], navigator.userAgent).length,
    request: (endpoint, events) => ({ url: pixelUrl(endpoint, events, navigator.userAgent) }),
  },
  wt: {
    encode: encodeWtEvent,
    room: () => MAX_BODY_BYTES,
    request(url, events, [first]) {
      const wvt = first && (JSON.parse(first.json) as TrackDetail).visitor;
      const page = { dimensions: { width: innerWidth, height: innerHeight }, agent: navigator.userAgent, wvt };
      return { url, body: encodeWt(events, page), type: 'application/x-www-form-urlencoded' };
    },
  },
};

/** Fills one request from the front of `waiting`. It is empty when the first event alone is too long for one. */
export function createBatch({ endpoint, transport }: Settings, waiting: Entry[]): Batch {
  const format = FORMATS[transport];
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
  const request = format.request(endpoint, parts, entries);
  return { ...request, entries, bytes: request.body ? bytes : 0 };
}

export function gzip(body: string): Promise<ArrayBuffer> {
  return new Response(new Response(body).body?.pipeThrough(new CompressionStream('gzip'))).arrayBuffer();
}
