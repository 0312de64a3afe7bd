import { sum } from '../../../common/lists.js';
import { limiter } from '../stores/limiter.js';
import type { Store } from '../stores/store.js';
import type { RuleOptions } from '../visits/derive-visit.js';
import { GROUP_KEY } from '../visits/tables.js';
import { lineOfEvent } from './lines.js';
import { DerivingThread } from './thread.js';

/** A group that is out of date, and where some of its events lie. */
export interface Stale {
  group_key: number;
  total: number;
  group_began: number;
  ended: number;
  first_stored: number;
  last_stored: number;
}

/** What is read and derived at once. A group that has more than this by itself is cut there. */
const EVENTS_AT_ONCE = 8000;
const MAX_CHARACTERS = 32_000_000;
/** One job can be read and another written while a third is derived. */
const JOBS_AT_ONCE = 3;
const MAX_RANGES = 8;
const RANGE_GAP_MS = 3_600_000;

/** SQL for the groups of the events that meet a condition, as `Stale`. */
export const groupsOfEvents = ({ dialect }: Store, condition: string): string =>
  `SELECT ${GROUP_KEY} AS group_key, count(*) AS total, min(time) AS group_began, max(time) AS ended,
    min(stored) AS first_stored, max(stored) AS last_stored
  FROM ${dialect.arrivals} WHERE ${condition} GROUP BY group_key ORDER BY group_began, group_key`;

/** SQL for the derived groups that meet a condition, as `Stale` with `cut`. */
export const derivedGroups = ({ dialect }: Store, condition: string): string =>
  `SELECT group_key, total, group_began, ended, first_stored, last_stored, cut FROM ${dialect.groups} WHERE ${condition}`;

/** The stretches of the store that hold these groups' events. Those that lie close together become one. */
function storedRanges(groups: Stale[], margin: number): [number, number][] {
  for (let gap = RANGE_GAP_MS; ; gap *= 8) {
    const ranges: [number, number][] = [];
    for (const { first_stored, last_stored } of groups.toSorted(
      (one, other) => one.first_stored - other.first_stored,
    )) {
      const last = ranges.at(-1);
      if (last && first_stored - margin <= last[1] + gap) last[1] = Math.max(last[1], last_stored + margin);
      else ranges.push([first_stored - margin, last_stored + margin]);
    }
    if (ranges.length <= MAX_RANGES) return ranges;
  }
}

/** Derives groups from their events, and puts the rows in the place of those that they had. */
export class GroupWriter {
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
    if (!stale.length) return version;
    // A group's row says where the rest of its events are. The lookup reads every key, so it is made once for all jobs.
    const keys = this.#store.dialect.integers(stale.map(({ group_key }) => group_key));
    const found = await this.#store.query<Stale>(derivedGroups(this.#store, `group_key IN (${keys})`), this.#signal);
    const earlier = new Map(found.map((group) => [group.group_key, group]));
    const jobs: Stale[][] = [];
    let room = 0;
    for (const group of stale) {
      if (room <= 0) [room, jobs[jobs.length]] = [EVENTS_AT_ONCE, []];
      jobs.at(-1)?.push(group);
      room -= Math.max(group.total, 1);
    }
    const limited = limiter(JOBS_AT_ONCE);
    const results = await Promise.allSettled(
      jobs.map((groups) => limited(() => this.#deriveSome(groups, earlier, version))),
    );
    for (const result of results) if (result.status === 'rejected') throw result.reason;
    return version;
  }

  close(): Promise<unknown> {
    return this.#thread.close();
  }

  async #deriveSome(groups: Stale[], earlier: Map<number, Stale>, version: number): Promise<void> {
    const store = this.#store;
    const keys = groups.map(({ group_key }) => group_key);
    const known = keys.flatMap((key) => earlier.get(key) ?? []);
    const { lines, isCut } = await this.#read(keys, [...groups, ...known]);
    if (isCut && groups.length > 1) {
      // Halves by their size, so that one very large group is soon alone.
      const sizeOf = ({ group_key, total }: Stale) => total + (earlier.get(group_key)?.total ?? 0);
      const sorted = groups.toSorted((one, other) => sizeOf(other) - sizeOf(one));
      let rest = sum(sorted, sizeOf) / 2;
      const middle = Math.min(sorted.findIndex((group) => (rest -= sizeOf(group)) <= 0) + 1, sorted.length - 1);
      lines.length = 0;
      for (const half of [sorted.slice(0, middle), sorted.slice(middle)])
        await this.#deriveSome(half, earlier, version);
      return;
    }
    const rows = await this.#thread.run({ lines, keys, isCut, options: this.#options, engine: store.engine, version });
    await store.replaceGroups(known, rows);
  }

  async #read(keys: number[], extents: Stale[]): Promise<{ lines: string[]; isCut: boolean }> {
    const { dialect, settleMs } = this.#store;
    const began = extents.reduce((least, group) => Math.min(least, group.group_began), Infinity) - settleMs;
    const ended = extents.reduce((most, group) => Math.max(most, group.ended), 0) + settleMs;
    const lines: string[] = [];
    let room = MAX_CHARACTERS;
    for (const [from, to] of storedRanges(extents, settleMs)) {
      const sql = `SELECT ${lineOfEvent(dialect)} AS line FROM ${dialect.arrivals}
        WHERE stored BETWEEN ${from} AND ${to} AND received >= ${began} AND time BETWEEN ${began} AND ${ended}
        AND ${GROUP_KEY} IN (${dialect.integers(keys)})`;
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
