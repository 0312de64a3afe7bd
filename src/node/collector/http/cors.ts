import type { IncomingMessage, ServerResponse } from 'node:http';
import { HttpError } from './answer.js';

export const PREFLIGHT_HEADERS = {
  'Access-Control-Allow-Methods': 'GET, POST',
  'Access-Control-Allow-Headers': 'Authorization, Content-Type, Content-Encoding',
  'Access-Control-Max-Age': '86400',
};

const parse = (address = '') => (URL.canParse(address) ? new URL(address) : undefined);

/** Which sites' pages may use the collector. */
export class Origins {
  /** Undefined admits all. */
  readonly #allowed: Set<string> | undefined;

  constructor(origins: readonly string[] = []) {
    if (!origins.length || origins.includes('*')) return;
    this.#allowed = new Set(
      origins.map((origin) => {
        const url = parse(origin);
        if (url?.host && !url.host.includes('*')) return `${url.protocol}//${url.host}`;
        throw new Error(`"${origin}" is not an origin. Write each one in full, as in https://shop.example.`);
      }),
    );
  }

  setHeaders({ headers: { origin } }: IncomingMessage, response: ServerResponse): void {
    // Without this, a page on another origin cannot read how long to wait.
    response.setHeader('Access-Control-Expose-Headers', 'Retry-After');
    if (!this.#allowed) return void response.setHeader('Access-Control-Allow-Origin', '*');
    response.appendHeader('Vary', 'Origin');
    if (!origin || !this.#allowed.has(origin)) return;
    response.setHeader('Access-Control-Allow-Origin', origin);
    response.setHeader('Access-Control-Allow-Credentials', 'true');
  }

  /** Checks a request that brings events, and lets its page read the answer even if it came with cookies. */
  admit(request: IncomingMessage, response: ServerResponse): void {
    this.#check(request);
    const { origin } = request.headers;
    // A browser takes no "*" for a request with credentials, and the page would send its batch again.
    if (this.#allowed || !origin) return;
    response.appendHeader('Vary', 'Origin');
    response.setHeader('Access-Control-Allow-Origin', origin);
    response.setHeader('Access-Control-Allow-Credentials', 'true');
  }

  /** A browser sends a plain POST or an image request without asking first, so the server has to refuse it. */
  #check({ headers }: IncomingMessage): void {
    if (!this.#allowed || headers['sec-fetch-site'] === 'same-origin') return;
    const origin = headers.origin ?? parse(headers.referer)?.origin;
    if (!origin || this.#allowed.has(origin) || parse(origin)?.host === headers.host) return;
    throw new HttpError(403, `The origin ${origin} is not one that this collector accepts.`);
  }
}
