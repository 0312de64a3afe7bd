// The collector takes batches of events over HTTP, stores them, and answers questions about them. This file puts its
// pieces together: a store (`stores`), the writer that commits batches in groups, the deriver that turns events into
// rows of visits (`derive`), and the router, which checks tokens and calls `routes`.

import type { IncomingMessage, ServerResponse } from 'node:http';
import { Checker } from '../plan/checker.js';
import { readPlan } from '../plan/read-plan.js';
import { Alerter } from './alerts/alerter.js';
import { Hook } from './alerts/hook.js';
import type { Row } from './columns.js';
import { Deriver } from './derive/deriver.js';
import { GroupCommit } from './group-commit.js';
import { Gate, grantsOf } from './http/access.js';
import { HttpError, unavailable } from './http/answer.js';
import { Clients, type ProxyOptions } from './http/client-address.js';
import { Origins } from './http/cors.js';
import { RateLimit } from './http/rate-limit.js';
import { readFilter } from './http/read-filter.js';
import { type StoredEvent, toStoredEvent } from './queries/events.js';
import { prune, type Pruned, type PruneOptions } from './prune.js';
import { answer, findHandler, refusing } from './router.js';
import { type Transport, transportOf } from './routes/ingest.js';
import { type SenderOptions, senderReader } from './senders.js';
import { ServerVisits } from './server-visits.js';
import { openStore, type StoreOptions } from './stores/open.js';

/** How long `close()` lets a slow upload or export go on. */
const GRACE_MS = 5000;

export interface CollectorOptions extends StoreOptions, ProxyOptions, SenderOptions {
  /** Guards reading and deleting. Default: `TRACK_ELEMENTS_TOKEN`, or else one that is made and kept with the data. */
  token?: string;
  /** A second token, which can read and cannot delete or store. Default: `TRACK_ELEMENTS_READ_TOKEN`, or else none. */
  readToken?: string;
  /** For each host, a read token that sees it and its subdomains, and nothing of any other. */
  siteTokens?: Record<string, string>;
  /** Events a second from one address, past which the answer is 429. Default: no limit. */
  rate?: number;
  /** Sources whose visits are left out of the figures as those of bots are, in earlier days too. */
  ignoreSource?: string | readonly string[];
  /** Give a visit to events that have none, by their site, address and user agent. None of those is stored. */
  serverVisits?: boolean;
  /** The query parameters that name a page, such as `p` in `/?p=12`. Collectors that share a store need the same. */
  pageParams?: readonly string[];
  /** A tracking plan's file. The report's Health tab then lists the events that break it. */
  plan?: string;
  /** An incoming hook, such as Slack's, to which each new finding of that tab is posted once. */
  alert?: string;
  /** The service that the hook belongs to. Default: `slack`, which suits Mattermost too. */
  alertFormat?: 'slack' | 'discord' | 'teams';
  /** With `include`, bots count in the figures unless a request says `bots=exclude`. */
  bots?: 'include' | 'exclude';
  /** The sites whose pages may send events. Default: any. */
  origins?: readonly string[];
  /** The path under which the routes sit, unless the host server strips it, as Express's `app.use(path, …)` does. */
  prefix?: string;
  /** Shown at the top of the report, to tell one store from another. */
  label?: string;
  /** Called for each event once it is stored. On ClickHouse, which merges repeats later, also for a repeat. */
  onStored?(event: StoredEvent, transport: Transport): void;
  /** Called when the store or `onStored` fails. Default: a line on standard error. */
  onError?(error: unknown): void;
  /** Called for an unknown filter, or a proxy that hides its clients. Default: a line on standard error. */
  onWarning?(message: string): void;
}

export interface Collector {
  /** A listener for `node:http`, and middleware for Express or Connect. Other paths go to `next`, or get 404. */
  readonly handle: (request: IncomingMessage, response: ServerResponse, next?: () => void) => void;
  readonly token: string;
  /** What was understood of the plan, if there is one. */
  readonly planUnderstood?: string;
  prune(options: PruneOptions): Promise<Pruned>;
  /** Refuses new requests, finishes those under way, and closes the store. */
  close(): Promise<void>;
}

/** A failing store fails every request, so a repeated message is logged once in ten seconds. */
function errorLog(): (error: unknown) => void {
  let last = { line: '', time: 0 };
  return (error) => {
    const line = `track-elements: ${(error instanceof Error && error.message) || String(error)}`;
    if (line === last.line && Date.now() - last.time < 10_000) return;
    last = { line, time: Date.now() };
    console.error(line);
  };
}

export async function createCollector(options: CollectorOptions = {}): Promise<Collector> {
  const {
    label = '',
    onStored,
    rate,
    pageParams = [],
    siteTokens,
    onError = errorLog(),
    onWarning: warn = errorLog(),
  } = options;
  const prefix = `/${options.prefix ?? ''}/`.replace(/\/+/g, '/');
  const unfit = pageParams.find((name) => !/^[^\s&=#?]+$/.test(name));
  if (unfit !== undefined)
    throw new Error(`A page's parameter is given by its name alone, such as p, and not as "${unfit}".`);
  const origins = new Origins(options.origins);
  const given = options.token ?? (process.env.TRACK_ELEMENTS_TOKEN || undefined);
  const readToken = options.readToken ?? (process.env.TRACK_ELEMENTS_READ_TOKEN || undefined);
  // A bad option is refused before a store is made or migrated.
  grantsOf({ token: given, readToken, siteTokens });
  const clients = new Clients(options, warn);
  const rateLimit = rate === undefined ? undefined : new RateLimit(rate, clients);
  const senderOf = await senderReader(options, clients);
  const ignoredSources = [options.ignoreSource ?? []].flat().map((source) => source.trim());
  if (ignoredSources.includes('')) throw new Error('--ignore-source needs the name of a source, such as spam.example.');
  const settings = { countsBots: options.bots === 'include', pageParams, ignoredSources };

  const checker = options.plan === undefined ? undefined : new Checker(await readPlan(options.plan));
  if (options.alertFormat && !options.alert) throw new Error('--alert-format needs --alert.');
  const hook = options.alert === undefined ? undefined : new Hook(options.alert, options.alertFormat, onError);

  const store = await openStore(options);
  let token: string;
  let gate: Gate;
  let deriver: Deriver;
  try {
    token = given ?? (await store.token());
    gate = new Gate({ token, readToken, siteTokens });
    deriver = await Deriver.open(store, { pageParams });
  } catch (error) {
    await store.close();
    throw error;
  }

  // The events are stored by now, so a listener that throws or rejects must not fail their request.
  const announce = async (row: Row) => onStored?.(toStoredEvent(row), transportOf(row));
  const serverVisits = options.serverVisits ? new ServerVisits(store, clients) : undefined;
  async function append(rows: Row[]): Promise<Row[]> {
    await serverVisits?.assign(rows);
    return store.append(rows);
  }
  const commits = new GroupCommit({ append, writeInterval: store.writeInterval }, (rows) => {
    deriver.noteStored(rows.length);
    if (onStored) for (const row of rows) announce(row).catch(onError);
  });
  const forgetting = ServerVisits.forgetOldSalts(store).catch(onError);
  deriver.start(onError);
  const filter = readFilter(new URLSearchParams(), settings);
  const alerter = hook && new Alerter(store, { hook, checker, filter, derive: () => deriver.finish(), onError });
  const shared = {
    checker,
    store,
    commits,
    deriver,
    serverVisits,
    origins,
    rateLimit,
    gate,
    senderOf,
    label,
    settings,
    warn,
  };
  const active = new Map<ServerResponse, Promise<unknown>>();
  let closing: Promise<void> | undefined;

  function handle(request: IncomingMessage, response: ServerResponse, next?: () => void): void {
    const [, address = '', query = ''] = /^([^?]*)\??(.*)/s.exec(request.url ?? '') ?? [];
    const path = address.startsWith(prefix) ? address.slice(prefix.length - 1) : '';
    let handler = findHandler(path, request.method);
    if (!handler && next) return next();
    handler ??= refusing(new HttpError(404, `No such route. The report is at ${prefix}report.`));
    if (closing) handler = refusing(unavailable('The collector is shutting down.'));

    const exchange = { request, response, path, query, ...shared };
    active.set(
      response,
      answer(handler, exchange, onError).finally(() => active.delete(response)),
    );
  }

  async function drain(): Promise<void> {
    serverVisits?.close();
    const timer = setTimeout(() => {
      [...active.keys()].forEach((response) => response.destroy());
      void deriver.close();
    }, GRACE_MS);
    await Promise.allSettled([...active.values(), forgetting, alerter?.close()]);
    clearTimeout(timer);
    await deriver.close();
    await store.close();
  }

  return {
    handle,
    token,
    planUnderstood: checker && [checker.plan.understood, ...checker.plan.unclear].join('\n  '),
    prune: (what) => prune(store, deriver, what),
    close: () => (closing ??= drain()),
  };
}
