import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Checker } from '../../plan/checker.js';
import type { Agent } from '../agent.js';
import type { Deriver } from '../derive/deriver.js';
import type { GroupCommit } from '../group-commit.js';
import type { Access, Gate } from '../http/access.js';
import type { Origins } from '../http/cors.js';
import type { RateLimit } from '../http/rate-limit.js';
import type { FilterSettings } from '../http/read-filter.js';
import type { ServerVisits } from '../server-visits.js';
import type { Store } from '../stores/store.js';

/** One request, and what answering it may use. */
export interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  /** Below the prefix. */
  path: string;
  /** Undecoded, without the `?`. */
  query: string;
  gate: Gate;
  /** What its token allows. Absent on a route that needs none. */
  access?: Access;
  /** For a site token, its dialect shows only that site's rows. */
  store: Store;
  commits: GroupCommit;
  deriver: Deriver;
  checker: Checker | undefined;
  serverVisits: ServerVisits | undefined;
  senderOf(request: IncomingMessage): Agent;
  origins: Origins;
  rateLimit: RateLimit | undefined;
  label: string;
  settings: FilterSettings;
  warn(message: string): void;
}

export type Handler = (exchange: Exchange) => Promise<void> | void;

/** Handlers by path, then by method. A path that ends in `/*` takes any last segment. */
export type Routes = Record<string, Record<string, Handler>>;
