import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { DAY_MS, parseTime } from '../../common/zone.js';
import { Deriver } from '../collector/derive/deriver.js';
import { prune, type Pruned, type PruneOptions } from '../collector/prune.js';
import { DEFAULT_DB, type StoreOptions } from '../collector/stores/open.js';
import { counted } from './counted.js';
import { eventsRoute, openUnheld, URL_HELP } from './running-collector.js';
import { STORE_FLAGS, STORE_HELP, storeOptions } from './store-options.js';

const HELP = `Usage: track-elements prune [--older-than AGE | --before DATE] [--visitor ID] [options]

  --older-than AGE   delete events and shared journeys older than this: 36h, 90d, 12w, 2y
  --before DATE      or from before this date (UTC) or ISO time
  --visitor ID       delete this visitor's events; with an age, only the older ones
${STORE_HELP}
${URL_HELP}`;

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
  const store = await openUnheld(options);
  let deriver;
  try {
    deriver = await Deriver.open(store);
    return await prune(store, deriver, what);
  } finally {
    await deriver?.close();
    await store.close();
  }
}

async function pruneThrough(
  url: string,
  flags: { token?: string; db?: string },
  { before, visitor }: PruneOptions,
): Promise<Pruned> {
  const query = new URLSearchParams();
  if (before !== undefined) query.set('before', String(before));
  if (visitor !== undefined) query.set('visitor', visitor);
  return (await eventsRoute<Pruned>(url, flags, 'events'))(query, { method: 'DELETE' });
}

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
    ? await pruneThrough(flags.url, flags, what)
    : await pruneStore(storeOptions(flags), what);
  console.log(`Deleted ${counted(events, 'event')}${journeys ? ` and ${counted(journeys, 'journey')}` : ''}.`);
  return 0;
}
