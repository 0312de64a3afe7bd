import { readFile } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { MmdbReader } from '#collector-libraries';
import { type Agent, agentOf } from './agent.js';
import { addressRanges, checkHeaderName, type Clients } from './http/client-address.js';

export interface SenderOptions {
  /** The header in which a CDN gives the visitor's country, such as `CF-IPCountry`. Default: no country is stored. */
  countryHeader?: string;
  /** An MMDB file in which to look the country up, where that header gives none. */
  countryDb?: string;
  /** Addresses or ranges, such as `192.0.2.0/24`. Their events are stored, and marked as a bot's are. */
  ignoreAddress?: string | readonly string[];
}

/** MaxMind's and DB-IP's records have the first of these, and the free files on npm the second. */
type Place = { country?: { iso_code?: string } | string; country_code?: string };

/** `XX` and `ZZ` are what CDNs give when they do not know. */
const asCountry = (text: unknown): string =>
  typeof text === 'string' && /^(?!XX|ZZ)[A-Z]{2}$/i.test(text.trim()) ? text.trim().toUpperCase() : '';

/** Addresses of long standing, of which any file of countries has some. */
const WELL_KNOWN = ['8.8.8.8', '81.2.69.142', '2001:4860:4860::8888', '2001:218::'];

async function openCountries(file: string): Promise<(address: string) => string> {
  const unfit = (reason: string, cause?: unknown) =>
    new Error(`--country-db ${file} cannot be used: ${reason}.`, { cause });
  const bytes = await readFile(file).catch((cause: NodeJS.ErrnoException) => {
    throw unfit(
      { ENOENT: 'there is no such file', EISDIR: 'it is a folder' }[cause.code ?? ''] ?? cause.message,
      cause,
    );
  });
  try {
    const reader = new MmdbReader(bytes);
    const placeOf = (address: string) =>
      // In a file of IPv4 alone, an IPv6 address would be looked up by its first 32 bits.
      reader.metadata.ipVersion === 4 && address.includes(':') ? null : (reader.get(address) as Place | null);
    const countryOf = (address: string) => {
      const { country, country_code } = placeOf(address) ?? {};
      return asCountry(typeof country === 'object' ? country.iso_code : (country_code ?? country));
    };
    const known = WELL_KNOWN.filter(placeOf);
    if (!known.length || known.some(countryOf)) return countryOf;
  } catch (cause) {
    throw unfit('it is no whole MMDB file. If it is an archive, unpack it', cause);
  }
  throw unfit('its records have no country');
}

/** Returns the function that says all that is kept of a request's sender. Its address goes no further than this. */
export async function senderReader(
  options: SenderOptions,
  clients: Clients,
): Promise<(request: IncomingMessage) => Agent> {
  const { countryHeader, countryDb, ignoreAddress = [] } = options;
  checkHeaderName(countryHeader, '--country-header');
  const ranges = [ignoreAddress].flat();
  const isIgnored = addressRanges(ranges);
  const countryOf = countryDb === undefined ? undefined : await openCountries(countryDb);
  const needing = [countryOf && '--country-db', ranges.length && '--ignore-address'].filter(Boolean).join(' and ');
  return (request) => {
    const agent = agentOf(request.headers['user-agent']);
    const address = needing && clients.addressOf(request, `so ${needing} cannot tell where they are from.`);
    const stated = countryHeader && asCountry(request.headers[countryHeader.toLowerCase()]);
    return {
      ...agent,
      country: stated || (address && countryOf?.(address)) || '',
      bot: address && isIgnored(address) ? 1 : agent.bot,
    };
  };
}
