import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { HttpError } from './answer.js';

const TICKET_MS = 60_000;

const digest = (text: string) => createHash('sha256').update(text).digest();
const same = (one: string, other: string) => timingSafeEqual(digest(one), digest(other));
const sign = (token: string, expiry: number) =>
  `${expiry}.${createHmac('sha256', token).update(`export until ${expiry}`).digest('hex')}`;

export interface Tokens {
  token: string;
  /** Reads, and neither stores nor deletes. */
  readToken: string | undefined;
}

export function checkTokenForm(token: string, called = 'token'): void {
  if (!/^[!-~]+$/.test(token)) throw new Error(`The ${called} must be printable ASCII without spaces, and not empty.`);
}

const bearerOf = ({ headers }: IncomingMessage) => /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1];

export function hasToken(request: IncomingMessage, token: string | undefined): boolean {
  const given = token && bearerOf(request);
  return given ? same(given, token) : false;
}

/** Admits either token. */
export function requireReader(request: IncomingMessage, { token, readToken }: Tokens): void {
  if (!hasToken(request, readToken)) requireToken(request, token);
}

export function requireToken(request: IncomingMessage, token: string): void {
  const given = bearerOf(request);
  if (given && same(given, token)) return;
  const message = given ? 'The token is wrong.' : 'This needs the token, as "Authorization: Bearer TOKEN".';
  throw new HttpError(401, message, { 'WWW-Authenticate': 'Bearer' });
}

/**
 * A browser streams a download to disk only from a plain link, which carries no header. A ticket stands in for the
 * token there, so that no log or history holds the token. It is signed, so any collector with that token honours it.
 */
export const issueTicket = (token: string): string => sign(token, Date.now() + TICKET_MS);

export function isValidTicket(ticket: string | null, token: string): boolean {
  const expiry = parseInt(ticket ?? '');
  return ticket !== null && expiry > Date.now() && same(ticket, sign(token, expiry));
}
