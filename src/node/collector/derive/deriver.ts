// Figures are counted from derived rows, such as one for each visit, and not from the events themselves. The deriver
// finds the visits that have new or deleted events, has their rows made again by the rules in `visits`, and replaces
// them in the store.

import { setTimeout as sleep } from 'node:timers/promises';
import { DAY_MS } from '../../../common/zone.js';
import { sum } from '../../../common/lists.js';
import { limiter } from '../stores/limiter.js';
import { DERIVED_STATE, type Store } from '../stores/store.js';
import { describeRules } from '../visits/derive-group.js';
import type { RuleOptions } from '../visits/derive-visit.js';
import { miscountedGroups } from './audit.js';
import { derivedGroups, groupsOfEvents, GroupWriter, type Stale } from './group-writer.js';

/**
 * How far deriving has come: the events stored between `from` and `until` are done. After a change of rules the span is
 * empty. It then grows backwards as well as forwards, so that recent figures are right first.
 */
interface Progress extends RuleOptions {
  rules: string;
  /** 0 once all earlier events are done. */
  from: number;
  until: number;
  /** The store's `deletionMark` when nothing was last known to be left of deleted events. */
  cleanAt: string;
}

/** The events that were stored in one millisecond. */
type Commit = { stored: number; total: number };

const EVENTS_A_ROUND = 120_000;
const COMMITS_A_ROUND = 30_000;
/** A query waits for up to this much to be derived, and for this long. Otherwise it says that it is incomplete. */
const MOST_TO_WAIT_FOR = 200_000;
const LONGEST_WAIT_MS = 20_000;
/**
 * Fewer new events than this are left until a query needs them, since each deriving of a visit leaves dead rows behind.
 */
const FEW_EVENTS = 10_000;
const LONGEST_DELAY_MS = 60_000;
const LOOK_EVERY_MS = 1000;

/** Keeps a store's derived rows up to date with its events. */
export class Deriver {
  readonly #store: Store;
  readonly #writer: GroupWriter;
  readonly #closing = new AbortController();
  readonly #oneAtATime = limiter(1);
  #progress: Progress;
  /** Commits after `until` that have been derived, with their sizes then. Another collector may yet add to them. */
  readonly #unsettled = new Map<number, number>();
  #running?: Promise<void>;
  /** Events that this collector has stored since it last derived. */
  #fresh = 0;

  /** @param options absent to go on with those that the store was last derived with. */
  static async open(store: Store, options?: RuleOptions): Promise<Deriver> {
    const saved = JSON.parse((await store.readState(DERIVED_STATE)) ?? 'null') as Progress | null;
    const { pageParams = [] } = options ?? saved ?? {};
    const rules = describeRules({ pageParams });
    if (saved?.rules === rules) return new Deriver(store, saved);
    const until = store.settledUntil();
    const progress = {
      rules,
      pageParams,
      from: until + 1,
      until,
      cleanAt: saved?.cleanAt ?? (await store.deletionMark()),
    };
    await store.writeState(DERIVED_STATE, JSON.stringify(progress));
    return new Deriver(store, progress);
  }

  private constructor(store: Store, progress: Progress) {
    this.#store = store;
    this.#progress = progress;
    this.#writer = new GroupWriter(store, { pageParams: progress.pageParams }, this.#closing.signal);
  }

  /** Works in the background until it is closed. */
  start(onError: (error: unknown) => void): void {
    const { signal } = this.#closing;
    const run = async () => {
      let lastRun = -Infinity;
      let isAudited = false;
      while (!signal.aborted) {
        await sleep(LOOK_EVERY_MS, undefined, { signal, ref: false }).catch(() => undefined);
        if (this.#fresh < FEW_EVENTS && performance.now() - lastRun < LONGEST_DELAY_MS) continue;
        lastRun = performance.now();
        try {
          await this.finish();
          // Rows may have been deleted by hand while no collector ran.
          await this.#audit(!isAudited);
          isAudited = true;
        } catch (error) {
          if (!signal.aborted) onError(error);
        }
      }
    };
    this.#running = run();
  }

  noteStored(events: number): void {
    this.#fresh += events;
  }

  /** Derives all that was stored before the call. */
  async finish(): Promise<void> {
    const until = this.#store.lastStored();
    for (let hasMore = true; hasMore;) {
      hasMore = await this.#oneAtATime(() => this.#deriveNewer(until));
      hasMore = (await this.#oneAtATime(() => this.#deriveOlder())) || hasMore;
    }
  }

  /** Makes the rows fit for a query. If that would take long, it returns the share of events that are done, below 1. */
  async catchUp(): Promise<number> {
    const waiting = await this.#countWaiting();
    if (waiting > MOST_TO_WAIT_FOR) return this.#shareDone(waiting);
    const work = async () => {
      if (waiting) await this.finish();
      if ((await this.#store.deletionMark()) !== this.#progress.cleanAt) await this.#audit();
      return true;
    };
    const timer = new AbortController();
    const isDone = await Promise.race([work(), sleep(LONGEST_WAIT_MS, false, timer)]).finally(() => timer.abort());
    return isDone ? 1 : this.#shareDone(waiting || 1);
  }

  /**
   * Deletes events, with all that was derived from them. If it is killed between the two, the store's mark no longer
   * matches `cleanAt`, and the next query has the rest done first.
   * @param before where that is the whole condition.
   */
  deleteEvents(condition: string, before?: number): Promise<void> {
    const store = this.#store;
    return this.#oneAtATime(async () => {
      const wasClean = (await store.deletionMark()) === this.#progress.cleanAt;
      const touched = await store.query<Stale>(
        before === undefined
          ? groupsOfEvents(store, condition)
          : derivedGroups(store, `group_began < ${before} AND ended >= ${before}`),
      );
      await store.remove('track_events', condition);
      const cleanAt = await store.deletionMark();
      const version = await this.#writer.derive(touched);
      if (before !== undefined) await store.removeGroupsBegunBefore(before);
      else await store.eraseReplaced(touched, version);
      if (wasClean) await this.#save({ cleanAt });
    });
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await this.#running;
    await this.#oneAtATime(() => this.#writer.close());
  }

  #query<Result>(sql: string): Promise<Result[]> {
    return this.#store.query(sql, this.#closing.signal);
  }

  async #count(condition: string): Promise<number> {
    const sql = `SELECT count(*) AS total FROM ${this.#store.dialect.arrivals} WHERE ${condition}`;
    return (await this.#query<{ total: number }>(sql))[0]?.total ?? 0;
  }

  async #countWaiting(): Promise<number> {
    const { from, until } = this.#progress;
    const older = from ? await this.#count(`stored < ${from}`) : 0;
    if (!this.#store.settleMs)
      return older + (this.#store.lastStored() > until ? await this.#count(`stored > ${until}`) : 0);
    // On ClickHouse, merging repeats shrinks a commit. So commits are compared one by one, and not by their total.
    const commits = await this.#query<Commit>(`SELECT stored, count(*) AS total FROM ${this.#store.dialect.arrivals}
      WHERE stored > ${until} GROUP BY stored`);
    return older + sum(commits.filter(this.#isNew), ({ total }) => total);
  }

  async #shareDone(waiting: number): Promise<number> {
    return Math.max(0, 1 - waiting / Math.max(await this.#count('1 = 1'), 1));
  }

  readonly #isNew = ({ stored, total }: Commit): boolean => total > (this.#unsettled.get(stored) ?? 0);

  /** The next commits beyond a time, in the direction of `sign`. They are looked for a day at a time. */
  async #commitsBeyond(time: number, sign: 1 | -1): Promise<Commit[]> {
    const { arrivals } = this.#store.dialect;
    const within = async (start: number) => {
      const [low, high] = sign > 0 ? [start, start + DAY_MS] : [start - DAY_MS, start];
      return this
        .#query<Commit>(`SELECT stored, count(*) AS total FROM ${arrivals} WHERE stored BETWEEN ${low} AND ${high}
        GROUP BY stored ORDER BY stored ${sign > 0 ? 'ASC' : 'DESC'} LIMIT ${COMMITS_A_ROUND + this.#unsettled.size}`);
    };
    const near = await within(time + sign);
    if (near.some(this.#isNew)) return near;
    const beyond = near.at(-1)?.stored ?? time;
    const [next] = await this.#query<{
      first: number;
      total: number;
    }>(`SELECT ${sign > 0 ? 'min' : 'max'}(stored) AS first, count(*) AS total
      FROM ${arrivals} WHERE stored ${sign > 0 ? '>' : '<'} ${beyond}`);
    return next?.total ? [...near, ...(await within(next.first))] : near;
  }

  /** Derives the visits of as many of these commits as make a round, and returns those. */
  async #deriveRound(commits: Commit[]): Promise<Commit[]> {
    const taken: Commit[] = [];
    let room = EVENTS_A_ROUND;
    for (const commit of commits) {
      if (room <= 0) break;
      taken.push(commit);
      if (this.#isNew(commit)) room -= commit.total;
    }
    const times = taken.filter(this.#isNew).map(({ stored }) => stored);
    if (!times.length) return taken;
    const [low, high] = [times[0], times.at(-1)].sort((one = 0, other = 0) => one - other);
    const listed = this.#unsettled.size ? ` AND stored IN (${times.join()})` : '';
    await this.#writer.derive(
      await this.#query<Stale>(groupsOfEvents(this.#store, `stored BETWEEN ${low} AND ${high}${listed}`)),
    );
    return taken;
  }

  /** Derives one round of new events. Returns whether any that were stored by `goal` may be left. */
  async #deriveNewer(goal: number): Promise<boolean> {
    if (this.#progress.until >= goal) return false;
    const settled = this.#store.settledUntil();
    this.#fresh = 0;
    const taken = await this.#deriveRound(await this.#commitsBeyond(this.#progress.until, 1));
    const hadNew = taken.some(this.#isNew);
    for (const { stored, total } of taken) this.#unsettled.set(stored, total);
    const reached = hadNew ? (taken.at(-1)?.stored ?? 0) : Infinity;
    const until = Math.max(this.#progress.until, Math.min(reached, settled));
    for (const stored of this.#unsettled.keys()) if (stored <= until) this.#unsettled.delete(stored);
    if (taken.length) await this.#save({ until });
    else this.#progress.until = until;
    return reached < goal;
  }

  async #deriveOlder(): Promise<boolean> {
    if (!this.#progress.from) return false;
    const taken = await this.#deriveRound(await this.#commitsBeyond(this.#progress.from, -1));
    await this.#save({ from: taken.at(-1)?.stored ?? 0 });
    return taken.length > 0;
  }

  /** Mends the rows of groups that have lost events. It reads every event, so it runs only when some may have. */
  #audit(isForced = false): Promise<void> {
    return this.#oneAtATime(async () => {
      const cleanAt = await this.#store.deletionMark();
      if (cleanAt === this.#progress.cleanAt && !isForced) return;
      for await (const groups of miscountedGroups(this.#store, this.#closing.signal))
        await this.#store.eraseReplaced(groups, await this.#writer.derive(groups));
      if (cleanAt !== this.#progress.cleanAt) await this.#save({ cleanAt });
    });
  }

  async #save(change: Partial<Progress>): Promise<void> {
    const progress = { ...this.#progress, ...change };
    await this.#store.writeState(DERIVED_STATE, JSON.stringify(progress));
    this.#progress = progress;
  }
}
