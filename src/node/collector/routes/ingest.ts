import { randomBytes } from 'node:crypto';
import type { Batch, Refusal } from '../../../common/wire/decode-event.js';
import { decodePixel } from '../../../common/wire/decode-pixel.js';
import { decodePost } from '../../../common/wire/decode-post.js';
import { decodeWt } from '../../../common/wire/decode-wt.js';
import type { Row } from '../columns.js';
import { HttpError, send, sendJson, unavailable } from '../http/answer.js';
import { readBody } from '../http/body.js';
import { isOversized, OVERSIZED, toRows } from '../row.js';
import type { Exchange, Routes } from './route.js';

export type Transport = 'pixel' | 'post';

/** One transparent pixel. */
const GIF = Buffer.from('R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7', 'base64');
const MAX_REFUSALS_LISTED = 20;
/** A megabyte holds 76,000 of the smallest events, which would take the room of many other batches. */
const MAX_EVENTS = 10_000;
const MAX_PROBE_BYTES = 2 ** 20;

const byPixel = new WeakSet<Row>();
export const transportOf = (row: Row): Transport => (byPixel.has(row) ? 'pixel' : 'post');

/** The rows to store, and the events that are refused. A batch of nothing but those is a bad request. */
function sift(batch: Batch, { request, rateLimit, senderOf }: Exchange): { rows: Row[]; refused: Refusal[] } {
  const count = batch.events.length + batch.refused.length;
  if (count > MAX_EVENTS)
    throw new HttpError(413, `The batch has ${count} events, which is over the limit of ${MAX_EVENTS}.`);
  rateLimit?.take(request, count);
  const unread = new Set(batch.refused.map(({ index }) => index));
  const refused = [...batch.refused];
  const rows: Row[] = [];
  let index = 0;
  for (const row of toRows(batch, Date.now(), senderOf(request))) {
    while (unread.has(index)) index++;
    if (isOversized(row)) refused.push({ index, reason: OVERSIZED });
    else rows.push(row);
    index++;
  }
  const [first] = refused;
  if (first && !rows.length) throw new HttpError(400, `No event can be stored. Event ${first.index}: ${first.reason}.`);
  return { rows, refused };
}

const decodeBody = (body: string): Batch =>
  /^(payload|events)(\[|%5B)/i.test(body) ? decodePixel(body) : decodePost(body);

const posting = (decode: (body: string, cookies?: string) => Batch) =>
  async function post(exchange: Exchange): Promise<void> {
    const { request, response, origins, commits } = exchange;
    origins.admit(request, response);
    const { rows, refused } = sift(decode(await readBody(request), request.headers.cookie), exchange);
    const answer = { accepted: rows.length, refused: refused.length, reasons: refused.slice(0, MAX_REFUSALS_LISTED) };
    await exchange.serverVisits?.identify(request, rows);
    if (rows.length) await commits.add(rows);
    sendJson(response, 200, answer);
  };

async function pixel(exchange: Exchange): Promise<void> {
  const { request, response, query, origins, commits } = exchange;
  origins.admit(request, response);
  const isFromWt = query.startsWith('fallback=true&events');
  const { rows } = sift(isFromWt ? decodeWt(query, request.headers.cookie) : decodePixel(query), exchange);
  for (const row of rows) byPixel.add(row);
  await exchange.serverVisits?.identify(request, rows);
  // A link checker's HEAD is no visit.
  if (request.method === 'GET') await commits.add(rows);
  send(response, 200, 'image/gif', GIF, { 'Cross-Origin-Resource-Policy': 'cross-origin' });
}

async function health({ response, store, commits }: Exchange): Promise<void> {
  if (commits.failedBytes) {
    // After a failed write, a load balancer sends no more events. So the health check tries a write of that size
    // itself.
    const filler = randomBytes(Math.min(commits.failedBytes, MAX_PROBE_BYTES)).toString('base64');
    await store
      .writeState('probe', filler)
      .catch(() => Promise.reject(unavailable('The last write to the store failed.')));
    commits.failedBytes = 0;
  }
  await store.ping();
  sendJson(response, 200, { ok: true });
}

// A sink's `transport` is its own choice, whatever the endpoint is called.
export const ingestRoutes: Routes = {
  '/collect': { POST: posting(decodeBody), GET: pixel },
  '/track.gif': { POST: posting(decodeBody), GET: pixel },
  '/wt/t': { POST: posting(decodeWt) },
  '/health': { GET: health },
};
