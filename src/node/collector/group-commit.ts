import { setTimeout as sleep } from 'node:timers/promises';
import type { Row } from './columns.js';
import { unavailable } from './http/answer.js';
import { rowBytes } from './row.js';
import type { Store } from './stores/store.js';

/** What may wait for the store or be on its way there. */
const MAX_BYTES = 48 * 2 ** 20;
/** A write that has run this long is stuck, and queueing behind it helps nobody. */
const STUCK_MS = 5000;
/** A batch this large may take only half of the room, so that ordinary ones still get in. */
const LARGE_BYTES = 2 ** 20;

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
  /** The size of the last write, if it failed. */
  failedBytes = 0;

  constructor(store: Pick<Store, 'append' | 'writeInterval'>, onStored: (rows: Row[]) => void = () => undefined) {
    this.#store = store;
    this.#onStored = onStored;
  }

  /** Resolves once the rows are stored, with all that their commit added. Rejects at once when too much is waiting. */
  add(rows: Row[]): Promise<Row[]> {
    const bytes = rows.reduce((sum, row) => sum + rowBytes(row), 0);
    const room = bytes > LARGE_BYTES ? MAX_BYTES / 2 : MAX_BYTES;
    if (this.#running && (this.#bytes + bytes > room || performance.now() - this.#startedAt > STUCK_MS)) {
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
      this.failedBytes = 0;
      for (const waiter of group) waiter.resolve(stored);
    } catch (error) {
      this.failedBytes = group.reduce((sum, { bytes }) => sum + bytes, 0);
      for (const waiter of group) waiter.reject(error);
    }
    for (const { bytes } of group) this.#bytes -= bytes;
  }
}
