import { WireError } from '../../common/wire/decode-event.js';
import { HttpError, sendJson, unavailable } from './http/answer.js';
import { PREFLIGHT_HEADERS } from './http/cors.js';
import { eventRoutes } from './routes/events.js';
import { figureRoutes } from './routes/figures.js';
import { ingestRoutes } from './routes/ingest.js';
import { journeyRoutes } from './routes/journeys.js';
import { queryRoutes } from './routes/query.js';
import { reportRoutes } from './routes/report.js';
import type { Exchange, Handler, Routes } from './routes/route.js';
import { scriptRoutes } from './routes/scripts.js';
import { confinedTo } from './stores/confined.js';

const routes = new Map(
  Object.entries({
    ...ingestRoutes,
    ...eventRoutes,
    ...queryRoutes,
    ...figureRoutes,
    ...journeyRoutes,
    ...reportRoutes,
    ...scriptRoutes,
  }),
);

/** Every route's path and methods. */
export const listRoutes = (): [string, string[]][] => Array.from(routes, ([path, route]) => [path, Object.keys(route)]);

/** The handler for a path and method, or `undefined` when the path is not the collector's. */
export function findHandler(path: string, method = 'GET'): Handler | undefined {
  const route: Routes[string] | undefined = routes.get(path) ?? routes.get(`${path.slice(0, path.lastIndexOf('/'))}/*`);
  if (!route) return undefined;
  if (method === 'OPTIONS') return ({ response }) => void response.writeHead(204, PREFLIGHT_HEADERS).end();
  const methods = Object.keys(route).join(', ');
  const handler = route[method === 'HEAD' ? 'GET' : method];
  if (!handler) return refusing(new HttpError(405, `${path} takes ${methods}.`, { Allow: methods }));
  // A journey's id is its secret.
  return path.startsWith('/api/') && route !== routes.get('/api/journeys/*') ? withToken(handler) : handler;
}

/** Runs a handler only for a request with a token. To a site token it gives a store that holds only that site. */
function withToken(handler: Handler): Handler {
  return (exchange) => {
    const { request, path, query, gate, store } = exchange;
    const access = gate.admit(request, path === '/api/events' ? new URLSearchParams(query).get('ticket') : null);
    const dialect = access.site === undefined ? store.dialect : confinedTo(access.site, store.dialect);
    return handler({ ...exchange, access, store: { ...store, dialect } });
  };
}

export function refusing(error: HttpError): Handler {
  return () => {
    throw error;
  };
}

/** Runs a handler, and turns whatever it throws into an answer. */
export async function answer(handler: Handler, exchange: Exchange, onError: (error: unknown) => void): Promise<void> {
  const { request, response, origins } = exchange;
  try {
    response.setHeader('Cache-Control', 'no-store');
    response.setHeader('X-Content-Type-Options', 'nosniff');
    origins.setHeaders(request, response);
    await handler(exchange);
  } catch (error) {
    let refusal;
    if (error instanceof HttpError) refusal = error;
    else if (error instanceof WireError) refusal = new HttpError(400, error.message);
    else {
      // The cause may name files and hosts, so it goes to the operator and not to the client.
      // A query that was stopped because its reader had gone is no failure.
      const wasStopped = response.destroyed && /abort|interrupt|premature|cancel/i.test(String(error));
      if (!wasStopped) onError(error);
      refusal = unavailable("The store failed. The collector's log has the cause.");
    }
    // Breaking the connection is the only way left to say that an export is incomplete.
    if (response.headersSent) response.destroy();
    else sendJson(response, refusal.status, { error: refusal.message }, refusal.headers);
  }
}
