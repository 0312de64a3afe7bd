import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Checker } from '../../plan/checker.js';
import type { Deriver } from '../derive/deriver.js';
import type { GroupCommit } from '../group-commit.js';
import type { Tokens } from '../http/access.js';
import type { Origins } from '../http/cors.js';
import type { RateLimit } from '../http/rate-limit.js';
import type { ServerVisits } from '../server-visits.js';
import type { Store } from '../stores/store.js';

/** One request, and what answering it may use. */
export interface Exchange extends Tokens {
  request: IncomingMessage;
  response: ServerResponse;
  /** Below the prefix. */
  path: string;
  /** Undecoded, without the `?`. */
  query: string;
  store: Store;
  commits: GroupCommit;
  deriver: Deriver;
  checker: Checker | undefined;
  serverVisits: ServerVisits | undefined;
  origins: Origins;
  rateLimit: RateLimit | undefined;
  label: string;
  /** Whether bots count in the figures when a request does not say. */
  countsBots: boolean;
  warn(message: string): void;
}

export type Handler = (exchange: Exchange) => Promise<void> | void;

/** Handlers by path, then by method. A path that ends in `/*` takes any last segment. */
export type Routes = Record<string, Record<string, Handler>>;
