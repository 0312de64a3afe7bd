import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';

/** A refusal. Its message is sent to the client. */
export class HttpError extends Error {
  readonly status: number;
  readonly headers: OutgoingHttpHeaders;

  constructor(status: number, message: string, headers: OutgoingHttpHeaders = {}) {
    super(message);
    this.status = status;
    this.headers = headers;
  }
}

export const unavailable = (message: string): HttpError => new HttpError(503, message, { 'Retry-After': '2' });

export const JSON_TYPE = 'application/json; charset=utf-8';

export function send(
  response: ServerResponse,
  status: number,
  type: string,
  body: string | Buffer,
  headers: OutgoingHttpHeaders = {},
): void {
  response.writeHead(status, { 'Content-Type': type, 'Content-Length': Buffer.byteLength(body), ...headers });
  response.end(body);
}

export function sendJson(
  response: ServerResponse,
  status: number,
  value: unknown,
  headers?: OutgoingHttpHeaders,
): void {
  send(response, status, JSON_TYPE, JSON.stringify(value), headers);
}
