import { adviceOnSilence, doubtAbout } from './acknowledgement.js';
import { createBatch, type Batch } from './batch.js';
import type { Format } from './formats/format.js';
import { MAX_BODY_BYTES, REQUEST_TIMEOUT_MS } from './limits.js';
import type { Settings } from './settings.js';

export interface Reply {
  /** 0 for a network error, a timeout, or an answer that is not to this batch. */
  status: number;
  retryAfterMs?: number;
  /** The server may have stored the batch, and may do so every time. */
  unconfirmed?: boolean;
  /** A warning that says what to mend. */
  advice?: string;
}

/** Bytes that all sinks have in requests that outlive the page. */
let keptAlive = 0;

export const canOutlivePage = ({ bytes }: Batch): boolean => keptAlive + bytes <= MAX_BODY_BYTES;

export const isOwnOrigin = (url: string): boolean => url.startsWith(location.origin + '/');

/** Sends one batch. A failure is a reply too: this never rejects. */
export async function send(settings: Settings, batch: Batch, keepalive: boolean): Promise<Reply> {
  const { url, body, type, bytes } = batch;
  // A plain pixel server on another origin sends no CORS header, so any response from it counts as success.
  const mode = body || settings.idempotent ? 'cors' : 'no-cors';
  const request = (address: string, content?: RequestInit) =>
    fetch(address, {
      ...content,
      mode,
      credentials: settings.credentials ? 'include' : 'same-origin',
      // The Referer header would carry the secrets that were taken out of `url`.
      referrerPolicy: 'strict-origin',
      signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS),
      keepalive,
    });
  if (keepalive) keptAlive += bytes;
  try {
    const response = await request(url, type ? { method: 'POST', body, headers: { 'Content-Type': type } } : {});
    const advice = await doubtAbout(response, settings, request);
    if (advice) return { status: 0, unconfirmed: true, advice };
    const retryAfter = response.headers.get('Retry-After') ?? '';
    return {
      status: response.status || 200,
      retryAfterMs: Number(retryAfter) * 1000 || Date.parse(retryAfter) - Date.now(),
    };
  } catch (error) {
    // An answer that the browser withholds from the page looks just like a server that is down.
    const mayBeWithheld = error instanceof TypeError && navigator.onLine && !isOwnOrigin(url);
    return mayBeWithheld ? { status: 0, unconfirmed: true, advice: adviceOnSilence(settings, mode) } : { status: 0 };
  } finally {
    if (keepalive) keptAlive -= bytes;
  }
}

/** Sends a batch of no events, to learn whether the endpoint's answers can be read and trusted again. */
export async function isAnswering(settings: Settings, format: Format): Promise<boolean> {
  return (await send(settings, createBatch(format, settings.endpoint, []), false)).status > 0;
}
