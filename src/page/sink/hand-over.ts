import type { Batch } from './batch.js';
import type { Entry } from './entry.js';
import type { Settings } from './settings.js';
import { canOutlivePage, isOwnOrigin, send } from './transport.js';

/** Sends a closing page's events in requests that the browser finishes after the page has gone. */
export class HandOver {
  /**
   * The latest batch, and whether the browser accepted it. They are fields, since Firefox may abort `run` midway and
   * the repeated call must not send that batch twice.
   */
  #batch?: Batch;
  #taken = false;

  /** Marks each entry that the browser takes as `keepalive`. */
  run(settings: Settings, entries: Entry[], size: number, batchOf: (waiting: Entry[]) => Batch): void {
    this.#mark();
    let waiting = entries.filter(({ sending }) => sending !== 'keepalive');
    // The browser refuses requests past 64 KiB for the whole page, so after a refusal a smaller batch may still fit.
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
    // `sendBeacon` reports a refusal at once, which `fetch` cannot. But it always sends cookies and the full Referer.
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
