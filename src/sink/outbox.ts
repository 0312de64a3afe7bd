import type { Fate } from '../core/fate.js';
import { warn } from '../core/warn.js';
import type { Entry } from './entry.js';
import { MAX_AGE_MS, MAX_QUEUED_EVENTS } from './limits.js';
import type { Owner } from './owner.js';
import { Store } from './store.js';
import { canOutlivePage, createBatch, gzip, handOver, send, type Batch } from './transport.js';

const SAVE_DELAY_MS = 500;
const MAX_BACKOFF_MS = 30_000;
const MAX_RETRY_AFTER_MS = 3600_000;

type Timer = ReturnType<typeof setTimeout> | undefined;

function among(entries: Entry[]): (entry: Entry) => boolean {
  const set = new Set(entries);
  return (entry) => set.has(entry);
}

/** The queue for one endpoint. An event leaves it with its fate told, unless another page has taken it over. */
export class Outbox {
  readonly #owner: Owner;
  readonly #store = new Store();
  #entries: Entry[] = [];
  /** Events added since the last flush. */
  #fresh = 0;
  #failures = 0;
  /** False from a failure, or from finding events that an earlier page could not send, until an acknowledgement. */
  #healthy = true;
  /** Lowered when the server finds a batch too large. */
  #maxCount = Infinity;
  #left = false;
  #draining?: Promise<void>;
  #sendTimer: Timer;
  #saveTimer: Timer;
  #adoptTimer: Timer;

  constructor(owner: Owner) {
    this.#owner = owner;
  }

  add(entry: Entry): void {
    const { batchSize, batchWait } = this.#owner.settings;
    this.#owner.account([entry], 'waiting');
    if (this.#entries.push(entry) > MAX_QUEUED_EVENTS) this.#owner.account(this.#entries.splice(0, 1), 'queue-full');
    if (this.#left) return this.leave();
    this.#saveSoon();
    // A hidden page may be ended without notice. Even a full batch waits for a timer, to stay off the click's path.
    if (!this.#failures && (++this.#fresh === batchSize || document.hidden)) this.#sendIn(0);
    else if (!this.#sendTimer) this.#sendIn(batchWait);
  }

  /** Resolves when all that waits has been sent, or has failed once more. */
  flush(): Promise<void> {
    clearTimeout(this.#sendTimer);
    this.#sendTimer = undefined;
    this.#fresh = 0;
    this.#entries.forEach((entry) => (entry.due = true));
    return (this.#draining ??= this.#drain().finally(() => {
      this.#draining = undefined;
      // A listener to the last lifecycle event may have flushed again.
      if (!this.#sendTimer && this.#canSend && !this.#left && this.#entries.length) return this.flush();
    }));
  }

  /** Takes over what earlier pages left, and sends what waits: at the start, on consent, and when the page or the network is back. */
  resume(): void {
    const { endpoint, persist, idempotent } = this.#owner.settings;
    this.#left = false;
    clearTimeout(this.#adoptTimer);
    if (!this.#canSend) return;
    this.#forgetTakenOver();
    if (persist) {
      const [found, retryIn] = this.#store.adopt(endpoint, idempotent);
      if (retryIn) this.#adoptTimer = setTimeout(() => this.resume(), retryIn);
      if (found.length) {
        this.#healthy = false;
        const entries = [...new Map([...found, ...this.#entries].map((entry) => [entry.id, entry])).values()];
        this.#entries = entries.sort((a, b) => a.ts - b.ts);
        this.#settle('queue-full', among(entries.slice(0, -MAX_QUEUED_EVENTS)));
      }
    }
    this.#save();
    if (this.#entries.length) this.#sendIn(0);
  }

  /** The tab is hidden, and may never be shown again. */
  hide(): void {
    this.#save();
    // If the page is in fact closing, `leave` comes before this timer, and it can tell when the browser refuses.
    if (!this.#failures && this.#entries.length) this.#sendIn(0);
  }

  /** The page is going. No answer will come, so each event is handed to the browser, stored, or both. */
  leave(): void {
    const { settings } = this.#owner;
    this.#left = true;
    if (!this.#canSend) return;
    this.#save();
    // A plain server must see no doubles, so what the browser takes from a healthy page counts as sent.
    const trusted = !settings.idempotent && this.#healthy && navigator.onLine;
    let waiting = this.#entries.filter(
      ({ sending, saved }) => sending !== 'keepalive' && (settings.idempotent || trusted || !saved),
    );
    // The allowance is shared with the whole page, so after a refusal a smaller batch may still fit.
    for (let count = this.#batchSize; count >= 1 && waiting.length;) {
      const batch = this.#batchOf(waiting.slice(0, count));
      const { length } = batch.entries;
      if (length && !handOver(settings, batch)) count = length / 2;
      else {
        batch.entries.forEach((entry) => (entry.sending = 'keepalive'));
        waiting = waiting.slice(length || 1);
      }
    }
    if (trusted) this.#settle('sent', ({ sending }) => sending === 'keepalive');
    this.#save();
    this.#settle('not-stored', ({ saved }) => !saved);
  }

  /** Consent was denied. */
  erase(): void {
    this.#settle('consent-denied', () => true);
    this.#store.erase(this.#owner.settings.endpoint);
  }

  get #canSend(): boolean {
    const { consent, endpoint } = this.#owner.settings;
    return consent === 'granted' && !!endpoint;
  }

  get #batchSize(): number {
    return Math.min(this.#owner.settings.batchSize, this.#maxCount);
  }

  #batchOf(waiting: Entry[]): Batch {
    const batch = createBatch(this.#owner.settings, waiting);
    if (!batch.entries.length) this.#settle('too-large', (entry) => entry === waiting[0]);
    return batch;
  }

  async #drain(): Promise<void> {
    const owner = this.#owner;
    // Not before `#draining` is set, or a listener that flushes would start a second run.
    await undefined;
    this.#forgetTakenOver();
    this.#settle('expired', ({ ts }) => Date.now() - ts > MAX_AGE_MS);
    while (this.#canSend && !this.#left && this.#entries[0]?.due) {
      const batch = this.#batchOf(this.#entries.slice(0, this.#batchSize));
      const { entries, body } = batch;
      const count = entries.length;
      if (!count) continue;
      if (body && owner.settings.compress && globalThis.CompressionStream) batch.body = await gzip(body as string);
      owner.announce('send:started', { count });
      // Consent may have gone, or the page, in the meantime.
      if (!this.#canSend || this.#left) return;
      // The failure may have been the browser refusing keepalive, so a retry goes without.
      const keepalive = !this.#failures && canOutlivePage(batch);
      entries.forEach((entry) => (entry.sending = keepalive ? 'keepalive' : 'plain'));
      this.#saveSoon();
      const { status, retryAfterMs } = await send(owner.settings, batch, keepalive);
      entries.forEach((entry) => (entry.sending = undefined));
      if (status >= 200 && status < 300) {
        this.#failures = 0;
        this.#healthy = true;
        this.#settle('sent', among(entries));
        owner.announce('send:completed', { count, status });
      } else {
        owner.announce('send:failed', { count, status });
        if (!status || status === 408 || status === 429 || status >= 500) return this.#backOff(retryAfterMs);
        this.#failures = 0;
        this.#refused(entries, status);
      }
      owner.announce(this.#entries.length ? 'queue:continued' : 'queue:completed');
    }
  }

  #refused(entries: Entry[], status: number): void {
    // 414 and 431 say of a pixel's URL what 413 says of a body.
    const tooLarge = [413, 414, 431].includes(status);
    if (!tooLarge) warn(`<track-sink> got ${status} from ${this.#owner.settings.endpoint} and dropped the batch`);
    if (tooLarge && entries.length > 1) this.#maxCount = Math.ceil(entries.length / 2);
    else this.#settle(tooLarge ? 'too-large' : 'rejected', among(entries));
  }

  #backOff(retryAfterMs?: number): void {
    // Jitter keeps every visitor from coming back at the same moment.
    const backoff = Math.min(1000 * 2 ** this.#failures++, MAX_BACKOFF_MS) * (0.5 + Math.random() / 2);
    this.#healthy = false;
    this.#sendIn(Math.max(backoff, Math.min(retryAfterMs || 0, MAX_RETRY_AFTER_MS)));
  }

  #sendIn(ms: number): void {
    clearTimeout(this.#sendTimer);
    this.#sendTimer = setTimeout(() => this.flush(), ms);
  }

  #settle(fate: Fate, applies: (entry: Entry) => boolean): void {
    const settled: Entry[] = [];
    this.#entries = this.#entries.filter((entry) => !(applies(entry) && settled.push(entry)));
    if (!settled.length) return;
    if (this.#entries.length) this.#saveSoon();
    else {
      clearTimeout(this.#sendTimer);
      this.#sendTimer = undefined;
      this.#fresh = 0;
      this.#save();
    }
    this.#owner.account(settled, fate);
  }

  #forgetTakenOver(): void {
    if (this.#canSend && this.#store.wasTakenOver()) this.#entries = this.#entries.filter(({ saved }) => !saved);
  }

  #saveSoon(): void {
    this.#saveTimer ??= setTimeout(() => this.#save(), SAVE_DELAY_MS);
  }

  #save(): void {
    const { endpoint, persist } = this.#owner.settings;
    clearTimeout(this.#saveTimer);
    this.#saveTimer = undefined;
    this.#forgetTakenOver();
    // Removing this page's record is allowed without consent; writing one is not.
    if (this.#canSend || !this.#entries.length) this.#store.save(endpoint, persist ? this.#entries : [], this.#left);
  }
}
