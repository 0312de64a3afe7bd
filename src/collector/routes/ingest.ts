import type { Batch } from '../../wire/decode-event.js';
import { decodePixel } from '../../wire/decode-pixel.js';
import { decodePost } from '../../wire/decode-post.js';
import { HttpError, send, sendJson, unavailable } from '../http/answer.js';
import { readBody } from '../http/body.js';
import { type Row, toRows } from '../row.js';
import type { Exchange, Routes } from './route.js';

export type Transport = 'pixel' | 'post';

/** One transparent pixel. */
const GIF = Buffer.from('R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7', 'base64');
const MAX_REFUSALS_LISTED = 20;

const byPixel = new WeakSet<Row>();
export const transportOf = (row: Row): Transport => (byPixel.has(row) ? 'pixel' : 'post');

function rowsOf(batch: Batch): Row[] {
  const [refusal] = batch.refused;
  if (refusal && !batch.events.length) {
    throw new HttpError(400, `No event could be read. Event ${refusal.index}: ${refusal.reason}.`);
  }
  return toRows(batch, Date.now());
}

async function post({ request, response, origins, commits }: Exchange): Promise<void> {
  origins.check(request);
  const body = await readBody(request);
  const batch = /^(payload|events)(\[|%5B)/i.test(body) ? decodePixel(body) : decodePost(body);
  const rows = rowsOf(batch);
  const { length } = batch.refused;
  const answer = { accepted: rows.length, refused: length, reasons: batch.refused.slice(0, MAX_REFUSALS_LISTED) };
  if (rows.length) await commits.add(rows);
  sendJson(response, 200, answer);
}

async function pixel({ request, response, query, origins, commits }: Exchange): Promise<void> {
  origins.check(request);
  const rows = rowsOf(decodePixel(query));
  for (const row of rows) byPixel.add(row);
  // A link checker's HEAD is no visit.
  if (request.method === 'GET') await commits.add(rows);
  send(response, 200, 'image/gif', GIF, { 'Cross-Origin-Resource-Policy': 'cross-origin' });
}

async function health({ response, store, commits }: Exchange): Promise<void> {
  if (commits.failing) throw unavailable('The last write to the store failed.');
  await store.ping();
  sendJson(response, 200, { ok: true });
}

// A sink's `transport` is its own choice, whatever the endpoint is called.
export const ingestRoutes: Routes = {
  '/collect': { POST: post, GET: pixel },
  '/track.gif': { POST: post, GET: pixel },
  '/health': { GET: health },
};
