import { readFile } from 'node:fs/promises';
import { DERIVING_HEADER } from '../../common/answers.js';
import { FileInUseError } from '../collector/stores/duckdb-file.js';
import { DEFAULT_DB, openStore, type StoreOptions } from '../collector/stores/open.js';
import type { Store } from '../collector/stores/store.js';

export const URL_HELP = `  --url URL          have the collector that runs there do it, since it holds its DuckDB file
  --token TOKEN      its token (or set TRACK_ELEMENTS_TOKEN; default: the one kept beside --db)`;

/** Opens a store, or says how to reach one that a running collector holds. */
export const openUnheld = (options: StoreOptions): Promise<Store> =>
  openStore(options).catch((cause: unknown) => {
    if (!(cause instanceof FileInUseError)) throw cause;
    throw new Error(`${cause.message} Stop the collector, or add its address: --url http://127.0.0.1:8787`, { cause });
  });

/** The collector answered 503, and the same request may succeed later. */
export class BusyError extends Error {}

export async function findToken(given: string | undefined, db = DEFAULT_DB): Promise<string> {
  const token = given || process.env.TRACK_ELEMENTS_TOKEN || (await readFile(`${db}.token`, 'utf8').catch(() => ''));
  if (!token.trim()) throw new Error(`--url needs the token: give --token, or the --db that it is kept beside.`);
  return token.trim();
}

/**
 * Calls a route under `/api/` of a running collector.
 * @param key a true answer has a number under it.
 */
export async function requestJson(
  url: string,
  token: string,
  route: string,
  init: RequestInit = {},
  key?: PropertyKey,
) {
  const headers = { Authorization: `Bearer ${token}` };
  const response = await fetch(`${url.replace(/\/$/, '')}/api/${route}`, { ...init, headers }).catch((cause: Error) => {
    throw new Error(`Cannot reach ${url}: ${((cause.cause ?? cause) as Error).message}`, { cause });
  });
  const answer = (await response.json().catch(() => undefined)) as Record<PropertyKey, unknown> | undefined;
  if (response.ok && answer && (key === undefined || typeof answer[key] === 'number'))
    return { answer: answer as unknown, isDeriving: response.headers.has(DERIVING_HEADER) };
  const message = `${url} answered ${response.status}: ${answer?.error ?? 'it does not seem to be a collector.'}`;
  throw response.status === 503 ? new BusyError(message) : new Error(message);
}

/** Returns a function that calls `/api/events`. */
export async function eventsRoute<Answer>(url: string, flags: { token?: string; db?: string }, key: keyof Answer) {
  const token = await findToken(flags.token, flags.db);
  return async (query: URLSearchParams, init: RequestInit) =>
    (await requestJson(url, token, `events?${query}`, init, key)).answer as Answer;
}
