import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { parseArgs } from 'node:util';
import { DAY_MS, parseTime } from '../collector/queries/filter.js';
import { prune, type Pruned, type PruneOptions } from '../collector/queries/prune.js';
import { FileInUseError } from '../collector/stores/duckdb-file.js';
import { DEFAULT_DB, openStore, type StoreOptions } from '../collector/stores/open.js';
import { STORE_FLAGS, STORE_HELP, storeOptions } from './store-options.js';

const HELP = `Usage: track-elements prune [--older-than AGE | --before DATE] [--visitor ID] [options]

  --older-than AGE   delete events and shared journeys older than this: 36h, 90d, 12w, 2y
  --before DATE      or from before this date (UTC) or ISO time
  --visitor ID       delete this visitor's events; with an age, only the older ones
${STORE_HELP}
  --url URL          have the collector that runs there do it, since it holds its DuckDB file
  --token TOKEN      its token (or set TRACK_ELEMENTS_TOKEN; default: the one kept beside --db)`;

const UNIT_MS: Record<string, number> = { h: DAY_MS / 24, d: DAY_MS, w: 7 * DAY_MS, y: 365 * DAY_MS };

function cutOff(age: string | undefined, date: string | undefined): number | undefined {
  if (age !== undefined && date !== undefined) throw new Error('Give --older-than or --before, not both.');
  if (date !== undefined) {
    const time = parseTime(date);
    if (time === undefined) throw new Error(`--before must be a date such as 2025-03-31, not "${date}".`);
    return time;
  }
  if (age === undefined) return undefined;
  const [, amount, unit = 'd'] = /^(\d+(?:\.\d+)?) ?(?:(h|d|w|y)(?:(?:our|ay|eek|ear)s?)?)?$/.exec(age) ?? [];
  if (!amount) throw new Error(`--older-than must be an age such as 36h, 90d, 12w or 2y, not "${age}".`);
  return Math.max(0, Math.round(Date.now() - Number(amount) * (UNIT_MS[unit] ?? DAY_MS)));
}

async function pruneStore(options: StoreOptions, what: PruneOptions): Promise<Pruned> {
  const { db = DEFAULT_DB, clickhouse } = options;
  // Opening would make an empty store, and a mistyped name would pass for success.
  if (clickhouse === undefined && !existsSync(db)) throw new Error(`There is no store at ${db}. Name it with --db.`);
  const store = await openStore(options).catch((cause: unknown) => {
    if (!(cause instanceof FileInUseError)) throw cause;
    throw new Error(`${cause.message} Stop the collector, or add its address: --url http://127.0.0.1:8787`, { cause });
  });
  try {
    return await prune(store, what);
  } finally {
    await store.close();
  }
}

async function pruneThrough(url: string, token: string, { before, visitor }: PruneOptions): Promise<Pruned> {
  const query = new URLSearchParams();
  if (before !== undefined) query.set('before', String(before));
  if (visitor !== undefined) query.set('visitor', visitor);
  const request = { method: 'DELETE', headers: { Authorization: `Bearer ${token}` } };
  const response = await fetch(`${url.replace(/\/$/, '')}/api/events?${query}`, request).catch((cause: Error) => {
    throw new Error(`Cannot reach ${url}: ${((cause.cause ?? cause) as Error).message}`, { cause });
  });
  const answer = (await response.json().catch(() => undefined)) as (Pruned & { error?: string }) | undefined;
  if (response.ok && typeof answer?.events === 'number') return answer;
  throw new Error(`${url} answered ${response.status}: ${answer?.error ?? 'it does not seem to be a collector.'}`);
}

async function findToken(given: string | undefined, db = DEFAULT_DB): Promise<string> {
  const token = given || process.env.TRACK_ELEMENTS_TOKEN || (await readFile(`${db}.token`, 'utf8').catch(() => ''));
  if (!token.trim()) throw new Error(`--url needs the token: give --token, or the --db that it is kept beside.`);
  return token.trim();
}

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

export async function run(args: string[]): Promise<number> {
  const text = { type: 'string' } as const;
  const options = { ...STORE_FLAGS, 'older-than': text, before: text, visitor: text, url: text };
  const { values: flags } = parseArgs({ args, options });
  if (flags.help) {
    console.log(HELP);
    return 0;
  }
  const what = { before: cutOff(flags['older-than'], flags.before), visitor: flags.visitor };
  if (what.visitor === '') throw new Error('--visitor needs an id.');
  if ((what.before ?? what.visitor) === undefined) throw new Error(`Say what to delete.\n\n${HELP}`);

  const { events, journeys } = flags.url
    ? await pruneThrough(flags.url, await findToken(flags.token, flags.db), what)
    : await pruneStore(storeOptions(flags), what);
  console.log(`Deleted ${counted(events, 'event')}${journeys ? ` and ${counted(journeys, 'journey')}` : ''}.`);
  return 0;
}
