import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { decodePixel } from '../../dist/lib/common/wire/decode-pixel.js';
import { decodeWt } from '../../dist/lib/common/wire/decode-wt.js';
import { until } from './wait.js';

const TYPES = { js: 'text/javascript', css: 'text/css', webm: 'video/webm', wav: 'audio/wav' };

function eventsIn(url, body) {
  if (url.pathname.endsWith('.gif')) return decodePixel(url.search.slice(1)).events;
  if (url.pathname === '/wt/t') return decodeWt(String(body)).events;
  return JSON.parse(body[0] === 0x1f ? gunzipSync(body) : body).events;
}

/**
 * A real server on loopback. It serves `pages` (text, or a request handler) and the built files under /dist/,
 * and keeps what is sent to any path that starts with /collect or ends in .gif.
 *
 * Set `answer` to fail on purpose. It gets the request's record and returns `{ status, headers, store, reply }`:
 * `store` says whether the events are kept, and `reply` may be 'never' or 'cut'.
 */
export async function startSite(pages = {}) {
  const site = {
    pages,
    /** Every request that carried events, kept or not. */
    requests: [],
    /** The events that were kept, duplicates and all. */
    events: [],
    answer: () => ({}),
    ids: () => new Set(site.events.map(({ id }) => id)),
    ofKind: (kind) => site.events.filter((event) => event.kind === kind),
    received: (count) => until(() => site.ids().size >= count, `${count} events`),
  };

  async function collect(request, response, url) {
    if (request.method === 'GET' && !url.search) return response.writeHead(405).end();
    const body = await buffer(request);
    const record = {
      url,
      method: request.method,
      headers: request.headers,
      body,
      events: eventsIn(url, body),
      at: Date.now(),
    };
    site.requests.push(record);
    const {
      status = 204,
      headers = { 'Access-Control-Allow-Origin': '*' },
      store = status < 300,
      reply,
    } = site.answer(record) ?? {};
    if (store) site.events.push(...record.events);
    if (reply === 'cut') request.socket.destroy();
    else if (reply !== 'never') response.writeHead(status, headers).end();
  }

  async function serve(request, response) {
    const url = new URL(request.url, site.url);
    if (/^\/(collect|wt\/t)|\.gif$/.test(url.pathname)) return collect(request, response, url);
    const built = /^\/dist\/[\w./-]+$/.test(url.pathname) && new URL(`../..${url.pathname}`, import.meta.url);
    const page = pages[url.pathname] ?? (built ? await readFile(built) : pages['*']);
    if (typeof page === 'function') return page(request, response);
    const type = TYPES[url.pathname.split('.').pop()] ?? 'text/html';
    response.writeHead(page === undefined ? 404 : 200, { 'Content-Type': `${type}; charset=utf-8` }).end(page);
  }

  const server = createServer((request, response) => serve(request, response).catch(() => request.socket.destroy()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  site.url = `http://127.0.0.1:${server.address().port}`;
  site.close = () => server.close().closeAllConnections();
  return site;
}
