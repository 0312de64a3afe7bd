// The thread on which events are parsed and visits derived, so that the one that takes events stays free.
import { parentPort } from 'node:worker_threads';
import { groupBy } from '../../../common/lists.js';
import { encodeForClickHouse } from '../stores/clickhouse-rows.js';
import { encodeForDuckDb } from '../stores/duckdb-lines.js';
import type { Encoded, Store } from '../stores/store.js';
import { deriveGroup } from '../visits/derive-group.js';
import type { RuleOptions } from '../visits/derive-visit.js';
import type { DerivedGroup } from '../visits/tables.js';
import type { VisitEvent } from '../visits/visit-event.js';
import { keyOfLine, readLine } from './lines.js';

export interface Job {
  /** The events of some groups, as `lineOfEvent` gives them. */
  lines: string[];
  /** All those groups. One that has no line has been deleted. */
  keys: number[];
  isCut: boolean;
  options: RuleOptions;
  engine: Store['engine'];
  version: number;
}

/** ClickHouse holds a repeated event until it merges, and then keeps the first to arrive. */
function eventsOf(lines: string[]): VisitEvent[] {
  const copies = new Map<string, ReturnType<typeof readLine>>();
  for (const copy of lines.map(readLine))
    if (copy.received < (copies.get(copy.id)?.received ?? Infinity)) copies.set(copy.id, copy);
  return [...copies.values()];
}

/** One group at a time, so that its events are garbage while they are still cheap to collect. */
function* deriveEach({ lines, keys, isCut, options }: Job): Iterable<[number, DerivedGroup | undefined]> {
  const linesByKey = groupBy(lines, keyOfLine);
  for (const key of keys) {
    const own = linesByKey.get(String(key));
    yield [key, own && deriveGroup(key, eventsOf(own), options, isCut)];
  }
}

const run = (job: Job): Encoded =>
  job.engine === 'duckdb' ? encodeForDuckDb(deriveEach(job)) : encodeForClickHouse(deriveEach(job), job.version);

parentPort?.on('message', (job: Job) => parentPort?.postMessage(run(job)));
