import { setTimeout as sleep } from 'node:timers/promises';
import type { Row } from './columns.js';
import { unavailable } from './http/answer.js';
import { rowBytes } from './row.js';
import type { Store } from './stores/store.js';

/** What may wait for the store or be on its way there. */
const MAX_BYTES = 48 * 2 ** 20;
/** A write that has run this long is stuck, and queueing behind it helps nobody. */
const STUCK_MS = 5000;
const FAILURE_MEMORY_MS = 10_000;

interface Waiter {
  rows: Row[];
  bytes: number;
  resolve(stored: Row[]): void;
  reject(error: unknown): void;
}

/** Writes all the batches that arrived during one commit in the next, so that they share a sync to disk. */
export class GroupCommit {
  readonly #store: Pick<Store, 'append' | 'writeInterval'>;
  readonly #onStored: (rows: Row[]) => void;
  #waiting: Waiter[] = [];
  #bytes = 0;
  #running: Promise<void> | undefined;
  #startedAt = -Infinity;
  #failedAt = -Infinity;

  constructor(store: Pick<Store, 'append' | 'writeInterval'>, onStored: (rows: Row[]) => void = () => undefined) {
    this.#store = store;
    this.#onStored = onStored;
  }

  /** True from a failed write until one succeeds, or until it is old news. */
  get failing(): boolean {
    return performance.now() - this.#failedAt < FAILURE_MEMORY_MS;
  }

  /** Resolves once the rows are stored, with all that their commit added. Rejects at once when too much is waiting. */
  add(rows: Row[]): Promise<Row[]> {
    const bytes = rows.reduce((sum, row) => sum + rowBytes(row), 0);
    if (this.#running && (this.#bytes + bytes > MAX_BYTES || performance.now() - this.#startedAt > STUCK_MS)) {
      return Promise.reject(unavailable('The store is not keeping up.'));
    }
    this.#bytes += bytes;
    return new Promise((resolve, reject) => {
      this.#waiting.push({ rows, bytes, resolve, reject });
      this.#running ??= this.#run();
    });
  }

  async #run(): Promise<void> {
    while (this.#waiting.length) {
      const pause = this.#startedAt + this.#store.writeInterval - performance.now();
      this.#startedAt = performance.now() + Math.max(pause, 0);
      if (pause > 0) await sleep(pause);
      await this.#commit(this.#waiting.splice(0));
    }
    this.#running = undefined;
  }

  async #commit(group: Waiter[]): Promise<void> {
    try {
      const stored = await this.#store.append(group.flatMap(({ rows }) => rows));
      this.#onStored(stored);
      this.#failedAt = -Infinity;
      for (const waiter of group) waiter.resolve(stored);
    } catch (error) {
      this.#failedAt = performance.now();
      for (const waiter of group) waiter.reject(error);
    }
    for (const { bytes } of group) this.#bytes -= bytes;
  }
}
