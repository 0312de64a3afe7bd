import { parseHost } from '#collector-libraries';
import { MAX_DEPTH } from '../../common/wire/decode-event.js';

/** An address up to its host, which is the one group. JavaScript and the stores read this pattern alike. */
const HOST = String.raw`[A-Za-z][\w+.-]*://(?:[^/?#"\\]*@)?([^/?#"\\]*)`;
const STARTS_WITH_HOST = new RegExp(`^${HOST}`);

/** The host of an address, with its port. Empty when it has none. */
export const siteOf = (url = ''): string => STARTS_WITH_HOST.exec(url)?.[1]?.toLowerCase() ?? '';

/** What a host's subdomains have in common: `shop.co.uk` of `www.shop.co.uk:8443`. An address or a bare name is its own. */
export const domainOf = (site: string): string =>
  parseHost(site, { allowPrivateDomains: true }).domain ?? site.replace(/:\d+$/, '');

/** One character or string of JSON, or a whole record up to this depth. */
export const jsonPiece = (depth: number): string =>
  String.raw`(?:[^"{}]|"(?:[^"\\]|\\.)*"${depth ? String.raw`|\{${jsonPiece(depth - 1)}*\}` : ''})`;

/**
 * Finds the host in a stored event's JSON, past any `url` in its `data`. It is a pattern because ClickHouse 18 cannot
 * parse JSON, and DuckDB's parser refuses the half surrogates that an event may hold.
 */
export const SITE_IN_JSON = String.raw`^\{${jsonPiece(MAX_DEPTH)}*?"url":"${HOST}`;

/** Does the same several times as fast, and finds nothing unless `url` comes before `data`, as the sink has it. */
export const SITE_EARLY_IN_JSON = String.raw`^\{[^{]*?"url":"${HOST}`;
