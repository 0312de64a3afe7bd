// Who may do what. The router asks here before any route under `/api/` runs, so a new route is closed by default.

import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { domainToASCII } from 'node:url';
import { MAX_LABELS } from '../visits/readers.js';
import { HttpError } from './answer.js';

const TICKET_MS = 60_000;

/** What a token allows. */
export interface Access {
  /** It may store and delete too. */
  mayWrite: boolean;
  /** It sees only this host and its subdomains. */
  site?: string;
}

export interface Tokens {
  token: string;
  readToken?: string;
  /** By host. */
  siteTokens?: Record<string, string>;
}

const digest = (text: string) => createHash('sha256').update(text).digest();
const same = (one: string, other: string) => timingSafeEqual(digest(one), digest(other));

function readHost(given: string): string {
  const [, name = '', port = ''] = /^(.*?)(:\d+)?$/s.exec(given) ?? [];
  const host = /[/*?#@\\]/.test(name) ? '' : domainToASCII(name);
  if (/^([\w-]+(\.[\w-]+)*|\[[\da-f:]+\])$/.test(host) && host.split('.').length <= MAX_LABELS) return host + port;
  throw new Error(
    `A site token is for a host such as shop.example, with no scheme, path or *, and not for "${given}".`,
  );
}

/** Throws if a token or a host cannot be used. No message holds a token. */
export function grantsOf({ token, readToken, siteTokens = {} }: Partial<Tokens>): (Access & { secret: string })[] {
  const grants = [
    { secret: token, called: 'token', mayWrite: true },
    { secret: readToken, called: 'read token', mayWrite: false },
    ...Object.entries(siteTokens).map(([host, secret]) => ({
      secret: secret ?? '',
      called: `site token for ${host}`,
      mayWrite: false,
      site: readHost(host),
    })),
  ].flatMap(({ secret, ...rest }) => (secret === undefined ? [] : { secret, ...rest }));
  for (const grant of grants) {
    if (typeof grant.secret !== 'string' || !/^[!-~]+$/.test(grant.secret))
      throw new Error(`The ${grant.called} must be printable ASCII without spaces, and not empty.`);
    const first = grants.find(({ secret }) => secret === grant.secret);
    if (first !== grant)
      throw new Error(`The ${grant.called} must differ from the ${first?.called}, or it could do all that one can.`);
  }
  return grants;
}

export class Gate {
  readonly #token: string;
  readonly #grants: ReturnType<typeof grantsOf>;

  constructor(tokens: Tokens) {
    this.#token = tokens.token;
    this.#grants = grantsOf(tokens);
  }

  /** What the request's token, or else this ticket, allows. Throws if that is nothing, or not the request's method. */
  admit({ headers, method = 'GET' }: IncomingMessage, ticket: string | null): Access {
    const given = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1];
    const isReading = method === 'GET' || method === 'HEAD';
    const grant =
      this.#grants.find(({ secret }) => given && same(given, secret)) ?? (isReading && ticket && this.#redeem(ticket));
    if (!grant) {
      const message = given ? 'The token is wrong.' : 'This needs the token, as "Authorization: Bearer TOKEN".';
      throw new HttpError(401, message, { 'WWW-Authenticate': 'Bearer' });
    }
    if (!isReading && !grant.mayWrite)
      throw new HttpError(403, 'This token only reads. Storing and deleting need the other one.');
    return { mayWrite: grant.mayWrite, site: grant.site };
  }

  /**
   * A browser streams a download to disk only from a plain link, which carries no header. A ticket stands in for the
   * token there, so that no log or history holds the token. It is signed, so any collector with that token honours it.
   */
  issueTicket({ site }: Access, expiry = Date.now() + TICKET_MS): string {
    const signed = `export ${site === undefined ? '' : `${site} `}until ${expiry}`;
    return `${expiry}.${createHmac('sha256', this.#token).update(signed).digest('hex')}`;
  }

  #redeem(ticket: string): Access | undefined {
    const expiry = parseInt(ticket);
    const grant = this.#grants.find((each) => expiry > Date.now() && same(ticket, this.issueTicket(each, expiry)));
    return grant && { mayWrite: false, site: grant.site };
  }
}
