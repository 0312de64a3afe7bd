import type { IncomingMessage } from 'node:http';
import { BlockList, isIP } from 'node:net';

/** Where a site's own proxy would be: this machine or a private network. */
const NEARBY = new BlockList();
for (const range of '127.0.0.0/8 10.0.0.0/8 172.16.0.0/12 192.168.0.0/16 100.64.0.0/10 ::1/128 fc00::/7'.split(' ')) {
  const [network = '', length] = range.split('/');
  NEARBY.addSubnet(network, Number(length), isIP(network) === 6 ? 'ipv6' : 'ipv4');
}
const PROXY_HEADERS = ['x-forwarded-for', 'forwarded', 'x-real-ip', 'x-forwarded-proto', 'x-forwarded-host', 'via'];

/** The address without brackets, port or the prefix of IPv4 within IPv6. Undefined when the text holds none. */
function plain(text = ''): string | undefined {
  const bare = /^\[(.*)\](?::\d+)?$/.exec(text)?.[1] ?? text;
  const address = /^(?:::ffff:)?(\d+\.\d+\.\d+\.\d+)(?::\d+)?$/i.exec(bare)?.[1] ?? bare.replace(/%.*/, '');
  return isIP(address) ? address : undefined;
}

/** One subscriber has a whole /64 of IPv6, and could take a new address for each request. */
function subscriberOf(address: string): string {
  if (!address.includes(':')) return address;
  const [head = [], tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0'), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => parseInt(group, 16))
    .join();
}

/** The client's address by the proxy's header. Only the last entry is the proxy's; a client can forge the others. */
function forwardedFor({ headers }: IncomingMessage): string | undefined {
  const last = (name: string) =>
    String(headers[name] ?? '')
      .split(',')
      .at(-1)
      ?.trim();
  return plain(last('x-forwarded-for') || last('x-real-ip') || /\bfor="?([^";]+)/i.exec(last('forwarded') ?? '')?.[1]);
}

/** Who sent a request. Undefined when it came through a proxy and that cannot be known. */
export function clientOf(request: IncomingMessage, trustProxy: boolean): string | undefined {
  const address = trustProxy ? forwardedFor(request) : plain(request.socket.remoteAddress);
  if (!address) return undefined;
  // nginx adds no header unless it is told to, and then speaks HTTP/1.0, which no browser does.
  const isForwarded = request.httpVersion === '1.0' || PROXY_HEADERS.some((name) => name in request.headers);
  const isProxy = !trustProxy && isForwarded && NEARBY.check(address, isIP(address) === 6 ? 'ipv6' : 'ipv4');
  return isProxy ? undefined : subscriberOf(address);
}
