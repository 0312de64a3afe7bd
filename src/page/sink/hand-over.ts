import type { Batch } from './batch.js';
import type { Entry } from './entry.js';
import type { Settings } from './settings.js';
import { canOutlivePage, isOwnOrigin, send } from './transport.js';

/** Gives the browser the events of a page that is going, to send after it has gone. */
export class HandOver {
  /** The latest batch, and whether the browser took it. They outlast an interrupted call: see `onLeave`. */
  #batch?: Batch;
  #taken = false;

  /** Marks each entry that the browser takes as `keepalive`. */
  run(settings: Settings, entries: Entry[], size: number, batchOf: (waiting: Entry[]) => Batch): void {
    this.#mark();
    let waiting = entries.filter(({ sending }) => sending !== 'keepalive');
    // The allowance is shared with the whole page, so after a refusal a smaller batch may still fit.
    for (let count = size; count >= 1 && waiting.length;) {
      const batch = (this.#batch = batchOf(waiting.slice(0, count)));
      const { length } = batch.entries;
      if (length) this.#offer(settings, batch);
      if (length && !this.#taken) count = length / 2;
      else waiting = waiting.slice(length || 1);
      this.#mark();
    }
  }

  #offer(settings: Settings, batch: Batch): void {
    // Only a beacon says at once that the page's allowance is used up, but it always has cookies and the full Referer.
    const cookiesFit = settings.credentials || isOwnOrigin(batch.url);
    if (batch.body && cookiesFit && navigator.sendBeacon && settings.redact(location.href) === location.href) {
      this.#taken = navigator.sendBeacon(
        batch.url,
        batch.type === 'text/plain' ? batch.body : new Blob([batch.body], { type: batch.type }),
      );
    } else if (canOutlivePage(batch)) {
      this.#taken = true;
      void send(settings, batch, true);
    }
  }

  #mark(): void {
    if (this.#taken) this.#batch?.entries.forEach((entry) => (entry.sending = 'keepalive'));
    this.#taken = false;
  }
}
