import type { IncomingMessage } from 'node:http';
import { BlockList, isIP } from 'node:net';

const familyOf = (address: string) => (isIP(address) === 6 ? 'ipv6' : 'ipv4');

/** Reads addresses and ranges such as `192.0.2.0/24`, and returns the test of whether an address is among them. */
export function addressRanges(ranges: readonly string[]): (address: string) => boolean {
  const list = new BlockList();
  for (const range of ranges) {
    const [, network = '', length] = /^([^/]*)(?:\/(\d+))?$/.exec(range.trim()) ?? [];
    const bits = isIP(network) === 6 ? 128 : 32;
    if (!isIP(network) || Number(length ?? bits) > bits)
      throw new Error(
        `"${range}" is no address or range to ignore. Write it as 192.0.2.7, 192.0.2.0/24 or 2001:db8::/32.`,
      );
    list.addSubnet(network, Number(length ?? bits), familyOf(network));
  }
  return (address) => list.check(address, familyOf(address));
}

/** Where a site's own proxy would be: this machine or a private network. */
const isNearby = addressRanges(
  '127.0.0.0/8 10.0.0.0/8 172.16.0.0/12 192.168.0.0/16 100.64.0.0/10 ::1 fc00::/7'.split(' '),
);
const PROXY_HEADERS = ['x-forwarded-for', 'forwarded', 'x-real-ip', 'x-forwarded-proto', 'x-forwarded-host', 'via'];
/** The hosts of a site that is being developed, whose visitors are rightly nearby. */
const LOCAL_SITE = /^([^.]*|[\d.:]+|.*\.(localhost|local|test|internal)(:\d+)?)$/;

/** The address without brackets, port or the prefix of IPv4 within IPv6. Undefined when the text holds none. */
function plain(text = ''): string | undefined {
  const bare = /^\[(.*)\](?::\d+)?$/.exec(text)?.[1] ?? text;
  const address = /^(?:::ffff:)?(\d+\.\d+\.\d+\.\d+)(?::\d+)?$/i.exec(bare)?.[1] ?? bare.replace(/%.*/, '');
  return isIP(address) ? address : undefined;
}

/** One subscriber has a whole /64 of IPv6, and could take a new address for each request. */
export function subscriberOf(address: string): string {
  if (!address.includes(':')) return address;
  const [head = [], tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0'), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => parseInt(group, 16))
    .join();
}

/** A header's entry, counted from its end. Only the last is the proxy's own word; a client can forge the others. */
const entryOf = ({ headers }: IncomingMessage, name: string, place = -1) =>
  String(headers[name] ?? '')
    .split(',')
    .at(place)
    ?.trim();

export function checkHeaderName(name: string | undefined, option: string): void {
  if (name !== undefined && !/^[\w-]+$/.test(name))
    throw new Error(`${option} takes a header's name alone, and not "${name}".`);
}

export interface ProxyOptions {
  /** Take a client's address from the proxy's header. */
  trustProxy?: boolean;
  /** With `trustProxy`, the header that has it, such as `Fly-Client-IP`. Default: the last in `X-Forwarded-For`. */
  addressHeader?: string;
}

/** Tells who sent a request, and warns once of each way in which a proxy hides that. */
export class Clients {
  readonly #trustProxy: boolean;
  readonly #header: string | undefined;
  readonly #warn: (message: string) => void;
  readonly #warned = new Set<string>();
  /** The last two entries of the first `X-Forwarded-For`, until some request ends in another address. */
  #firstChain: { last: string; before?: string } | 'varies' | undefined;

  constructor({ trustProxy = false, addressHeader }: ProxyOptions, warn: (message: string) => void) {
    checkHeaderName(addressHeader, '--address-header');
    if (addressHeader && !trustProxy)
      throw new Error('--address-header needs --trust-proxy, since any client can send a header.');
    this.#trustProxy = trustProxy;
    this.#header = addressHeader;
    this.#warn = warn;
  }

  /**
   * The client's address. Undefined when the request came through a proxy and that cannot be known.
   * @param otherwise what then follows, for the warning.
   */
  addressOf(request: IncomingMessage, otherwise: string): string | undefined {
    const address = this.#trustProxy ? this.#forwarded(request) : this.#direct(request);
    const mend = this.#trustProxy ? `Have the proxy set ${this.#header ?? 'X-Forwarded-For'}.` : 'Add --trust-proxy.';
    if (!address) this.#warnOnce(`Requests come through a proxy, ${otherwise} ${mend}`);
    return address;
  }

  /**
   * Warns if the address looks like a proxy's although nothing says so. That cannot be certain, so it is still used.
   * @param site the host of the page that sent the request.
   */
  doubt(request: IncomingMessage, address: string, site: string, consequence: string): void {
    const chain = { last: address, before: entryOf(request, 'x-forwarded-for', -2) };
    const first = (this.#firstChain ??= chain);
    if (first !== 'varies' && first.last !== chain.last) this.#firstChain = 'varies';
    const isLastAlwaysSame = first !== 'varies' && first.last === chain.last && first.before !== chain.before;
    if (!(isNearby(address) && !LOCAL_SITE.test(site)) && !(this.#trustProxy && !this.#header && isLastAlwaysSame))
      return;
    const mend = this.#trustProxy
      ? "Name the header that has the visitor's address with --address-header."
      : 'Have the proxy set X-Forwarded-For, and add --trust-proxy.';
    this.#warnOnce(`Requests seem to have a proxy's address and not their visitor's, ${consequence} ${mend}`);
  }

  #forwarded(request: IncomingMessage): string | undefined {
    const last = (name: string) => entryOf(request, name);
    if (this.#header) return plain(last(this.#header.toLowerCase()));
    return plain(
      last('x-forwarded-for') || last('x-real-ip') || /\bfor="?([^";]+)/i.exec(last('forwarded') ?? '')?.[1],
    );
  }

  #direct({ socket, httpVersion, headers }: IncomingMessage): string | undefined {
    const address = plain(socket.remoteAddress);
    // nginx adds no header unless it is told to. Before 1.29.7 it then speaks HTTP/1.0, which no browser does.
    const isForwarded = httpVersion === '1.0' || PROXY_HEADERS.some((name) => name in headers);
    return address && isForwarded && isNearby(address) ? undefined : address;
  }

  #warnOnce(message: string): void {
    if (!this.#warned.has(message)) this.#warn(message);
    this.#warned.add(message);
  }
}
