import { sum } from '../lists.js';
import { limiter } from '../stores/limiter.js';
import type { Store } from '../stores/store.js';
import type { RuleOptions } from '../visits/derive-visit.js';
import { VISIT_KEY } from '../visits/tables.js';
import { lineOfEvent } from './lines.js';
import { DerivingThread } from './thread.js';

/** A visit that is out of date, and where some of its events lie. */
export interface Stale {
  visit_key: number;
  total: number;
  began: number;
  ended: number;
  first_stored: number;
  last_stored: number;
}

/** What is read and derived at once. A visit that has more than this by itself is cut there. */
const EVENTS_AT_ONCE = 8000;
const MAX_CHARACTERS = 32_000_000;
/** One job can be read and another written while a third is derived. */
const JOBS_AT_ONCE = 3;
const MAX_RANGES = 8;
const RANGE_GAP_MS = 3_600_000;

/** SQL for the visits of the events that meet a condition, as `Stale`. */
export const visitsOfEvents = ({ dialect }: Store, condition: string): string =>
  `SELECT ${VISIT_KEY} AS visit_key, count(*) AS total, min(time) AS began, max(time) AS ended,
    min(stored) AS first_stored, max(stored) AS last_stored
  FROM ${dialect.arrivals} WHERE ${condition} GROUP BY visit_key ORDER BY began, visit_key`;

/** The stretches of the store that hold these visits' events. Those that lie close together become one. */
function storedRanges(visits: Stale[], margin: number): [number, number][] {
  for (let gap = RANGE_GAP_MS; ; gap *= 8) {
    const ranges: [number, number][] = [];
    for (const { first_stored, last_stored } of visits.toSorted(
      (one, other) => one.first_stored - other.first_stored,
    )) {
      const last = ranges.at(-1);
      if (last && first_stored - margin <= last[1] + gap) last[1] = Math.max(last[1], last_stored + margin);
      else ranges.push([first_stored - margin, last_stored + margin]);
    }
    if (ranges.length <= MAX_RANGES) return ranges;
  }
}

/** Derives visits from their events, and puts the rows in the place of those that they had. */
export class VisitWriter {
  readonly #store: Store;
  readonly #options: RuleOptions;
  readonly #signal: AbortSignal;
  readonly #thread = new DerivingThread();
  #version = 0;

  constructor(store: Store, options: RuleOptions, signal: AbortSignal) {
    this.#store = store;
    this.#options = options;
    this.#signal = signal;
  }

  /** Returns a version that every row which it replaced is older than. */
  async derive(stale: Stale[]): Promise<number> {
    const version = (this.#version = Math.max(this.#version + 1, Date.now()));
    const jobs: Stale[][] = [];
    let room = 0;
    for (const visit of stale) {
      if (room <= 0) [room, jobs[jobs.length]] = [EVENTS_AT_ONCE, []];
      jobs.at(-1)?.push(visit);
      room -= Math.max(visit.total, 1);
    }
    const limited = limiter(JOBS_AT_ONCE);
    const results = await Promise.allSettled(jobs.map((visits) => limited(() => this.#deriveSome(visits, version))));
    for (const result of results) if (result.status === 'rejected') throw result.reason;
    return version;
  }

  close(): Promise<unknown> {
    return this.#thread.close();
  }

  async #deriveSome(visits: Stale[], version: number): Promise<void> {
    const store = this.#store;
    const keys = visits.map(({ visit_key }) => visit_key);
    // A visit's row says where the rest of its events are.
    const known = await store.query<Stale>(
      `SELECT visit_key, events AS total, began, ended, first_stored, last_stored FROM ${store.dialect.table('visits')}
        WHERE visit_key IN (${store.dialect.integers(keys)})`,
      this.#signal,
    );
    const { lines, isCut } = await this.#read(keys, [...visits, ...known]);
    if (isCut && visits.length > 1) {
      // Halves by their size, so that one very large visit is soon alone.
      const sizes = new Map(known.map(({ visit_key, total }) => [visit_key, total]));
      const sizeOf = ({ visit_key, total }: Stale) => total + (sizes.get(visit_key) ?? 0);
      const sorted = visits.toSorted((one, other) => sizeOf(other) - sizeOf(one));
      let rest = sum(sorted, sizeOf) / 2;
      const middle = Math.min(sorted.findIndex((visit) => (rest -= sizeOf(visit)) <= 0) + 1, sorted.length - 1);
      lines.length = 0;
      for (const half of [sorted.slice(0, middle), sorted.slice(middle)]) await this.#deriveSome(half, version);
      return;
    }
    const rows = await this.#thread.run({ lines, keys, isCut, options: this.#options, engine: store.engine, version });
    await store.replaceVisits(known, rows);
  }

  async #read(keys: number[], extents: Stale[]): Promise<{ lines: string[]; isCut: boolean }> {
    const { dialect, settleMs } = this.#store;
    const began = extents.reduce((least, visit) => Math.min(least, visit.began), Infinity) - settleMs;
    const ended = extents.reduce((most, visit) => Math.max(most, visit.ended), 0) + settleMs;
    const lines: string[] = [];
    let room = MAX_CHARACTERS;
    for (const [from, to] of storedRanges(extents, settleMs)) {
      const sql = `SELECT ${lineOfEvent(dialect)} AS line FROM ${dialect.arrivals}
        WHERE stored BETWEEN ${from} AND ${to} AND received >= ${began} AND time BETWEEN ${began} AND ${ended}
        AND ${VISIT_KEY} IN (${dialect.integers(keys)})`;
      for await (const rows of this.#store.stream<{ line: string }>(sql, this.#signal)) {
        for (const { line } of rows) {
          if ((room -= line.length) < 0) return { lines, isCut: true };
          lines.push(line);
        }
      }
    }
    return { lines, isCut: false };
  }
}
