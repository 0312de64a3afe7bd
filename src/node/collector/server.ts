import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type Collector, type CollectorOptions, createCollector } from './collector.js';

export interface ServerOptions extends CollectorOptions {
  /** Default 8787; 0 takes any free port. */
  port?: number;
  /** Default `127.0.0.1`. */
  host?: string;
}

export interface CollectorServer extends Omit<Collector, 'handle'> {
  /** Without a slash at the end. */
  readonly url: string;
  /** The report's address, with the token. */
  readonly reportUrl: string;
}

/** Runs a collector on a server of its own. */
export async function startCollector(options: ServerOptions = {}): Promise<CollectorServer> {
  const { port = 8787, host = '127.0.0.1', prefix = '' } = options;
  const { handle, ...collector } = await createCollector(options);
  const server = createServer(
    {
      // A `wt` client does not split a long pixel.
      maxHeaderSize: 64 * 1024,
      requestTimeout: 60_000,
      // Longer than the usual idle time of a proxy, which would otherwise send into a closing connection.
      keepAliveTimeout: 65_000,
    },
    handle,
  );
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    await collector.close();
    const { code, message } = cause as NodeJS.ErrnoException;
    throw new Error(`Cannot listen on ${host}:${port}: ${code === 'EADDRINUSE' ? 'the port is taken.' : message}`, {
      cause,
    });
  }

  const authority = `${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
  const url = `http://${`${authority}/${prefix}`.replace(/\/+/g, '/').replace(/\/$/, '')}`;
  return {
    ...collector,
    url,
    // A fragment reaches no server's log.
    reportUrl: `${url}/report#token=${encodeURIComponent(collector.token)}`,
    async close() {
      server.close();
      await collector.close();
      server.closeAllConnections();
    },
  };
}
