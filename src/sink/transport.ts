import { warn } from '../core/warn.js';
import { encodePixelEvent, pixelUrl } from '../wire/pixel.js';
import { encodePost } from '../wire/post.js';
import type { Entry } from './entry.js';
import { MAX_BODY_BYTES, MAX_URL_BYTES, REQUEST_TIMEOUT_MS } from './limits.js';
import type { Settings } from './settings.js';

/** A request, ready to go. */
export interface Batch {
  entries: Entry[];
  url: string;
  body?: string | ArrayBuffer;
  /** What it takes of the page's allowance for requests that outlive it. */
  bytes: number;
}

export interface Reply {
  /** 0 for a network error or a timeout. */
  status: number;
  retryAfterMs?: number;
}

/** Bytes that all sinks have in requests that outlive the page. */
let keptAlive = 0;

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

export const canOutlivePage = ({ bytes }: Batch): boolean => keptAlive + bytes <= MAX_BODY_BYTES;

/** Never rejects. */
export async function send({ idempotent }: Settings, { url, body, bytes }: Batch, keepalive: boolean): Promise<Reply> {
  if (keepalive) keptAlive += bytes;
  try {
    const response = await fetch(url, {
      ...(body && { method: 'POST', body, headers: { 'Content-Type': 'text/plain' } }),
      // A plain pixel server on another origin sends no CORS header, so any answer of its has to do.
      mode: body || idempotent ? 'cors' : 'no-cors',
      // The Referer header would carry the secrets that were taken out of `url`.
      referrerPolicy: 'strict-origin',
      signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS),
      keepalive,
    });
    // The browser counts a request against the page's allowance until its reply has been read.
    await response.arrayBuffer().catch(() => {});
    const retryAfter = response.headers.get('Retry-After') ?? '';
    return {
      status: response.status || 200,
      retryAfterMs: Number(retryAfter) * 1000 || Date.parse(retryAfter) - Date.now(),
    };
  } catch (error) {
    if (error instanceof TypeError && navigator.onLine && !url.startsWith(location.origin + '/')) {
      warn(`<track-sink> cannot reach ${new URL(url).origin}. If it is up, it must send Access-Control-Allow-Origin`);
    }
    return { status: 0 };
  } finally {
    if (keepalive) keptAlive -= bytes;
  }
}

/** Gives a request to the browser as the page goes. Returns whether the browser took it. */
export function handOver(settings: Settings, batch: Batch): boolean {
  // Only a beacon says at once that the page's allowance is used up, but it always sends the full Referer.
  if (batch.body && settings.redact(location.href) === location.href)
    return navigator.sendBeacon(batch.url, batch.body);
  const fits = canOutlivePage(batch);
  if (fits) void send(settings, batch, true);
  return fits;
}
