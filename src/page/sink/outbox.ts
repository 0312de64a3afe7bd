import type { Fate } from '../../common/fate.js';
import { later, type Timer } from '../core/guard.js';
import { among, type Entry } from './entry.js';
import { MAX_QUEUED_EVENTS } from './limits.js';
import type { SinkContext } from './sink-context.js';
import { Sender, type Queue } from './sender.js';
import { Store } from './store.js';

const SAVE_DELAY_MS = 500;

/**
 * The queue for one endpoint. Each event that leaves it is reported as sent or dropped, unless another tab took it
 * over.
 */
export class Outbox implements Queue {
  readonly #sink: SinkContext;
  readonly #store = new Store();
  readonly #sender: Sender;
  entries: Entry[] = [];
  #left = false;
  #saveTimer: Timer;
  #adoptTimer: Timer;

  constructor(sink: SinkContext) {
    this.#sink = sink;
    this.#sender = new Sender(sink, this);
  }

  add(entry: Entry): void {
    this.#sink.account([entry], 'waiting');
    if (this.entries.push(entry) > MAX_QUEUED_EVENTS) this.#sink.account(this.entries.splice(0, 1), 'queue-full');
    if (this.#left) return this.leave();
    this.saveSoon();
    this.#sender.schedule();
  }

  flush(): Promise<void> {
    return this.#sender.flush();
  }

  /** Takes over what earlier pages left, and sends what waits: at the start, on consent, and when the page or the network is back. */
  resume(): void {
    const { endpoint, persist, idempotent } = this.#sink.settings;
    this.#left = false;
    clearTimeout(this.#adoptTimer);
    if (!this.#canSend) return;
    this.forgetTakenOver();
    if (persist) {
      const [found, retryIn] = this.#store.adopt(endpoint, idempotent);
      if (retryIn) this.#adoptTimer = later(() => this.resume(), retryIn);
      if (found.length) {
        this.#sender.health.trusted = false;
        const entries = [...new Map([...found, ...this.entries].map((entry) => [entry.id, entry])).values()];
        this.entries = entries.sort((a, b) => a.ts - b.ts);
        this.settle('queue-full', among(entries.slice(0, -MAX_QUEUED_EVENTS)));
      }
    }
    this.#save();
    if (this.entries.length) this.#sender.sendIn(0);
  }

  /** The tab is hidden, and may never be shown again. */
  hide(): void {
    this.#save();
    // The send waits for a timer. If the page is in fact closing, `leave` runs first, and can detect a refused request.
    if (!this.#sender.health.failures && this.entries.length) this.#sender.sendIn(0);
  }

  /** Called on `beforeunload`, after which the page may still stay. */
  expectLeaving(): void {
    this.#sender.health.expectLeaving();
  }

  /** The page is going. No answer will come, so each event is handed to the browser, stored, or both. */
  leave(): void {
    const { settings } = this.#sink;
    this.#left = true;
    this.#sender.health.left();
    if (!this.#canSend) return;
    // Saved with its lease still running, or another tab could take over the events that are about to be sent.
    this.#save(false);
    // An endpoint that is not idempotent must get no repeats. So unless it has been failing, events that the browser
    // accepts count as sent and are not stored.
    const trusted = !settings.idempotent && this.#sender.health.trusted && navigator.onLine;
    this.#sender.handOver(this.entries.filter(({ saved }) => settings.idempotent || trusted || !saved));
    if (trusted) this.settle('sent', ({ sending }) => sending === 'keepalive');
    this.#save();
    this.settle('not-stored', ({ saved }) => !saved);
  }

  /** Consent was denied. */
  erase(): void {
    this.settle('consent-denied', () => true);
    this.#store.erase(this.#sink.settings.endpoint);
  }

  get #canSend(): boolean {
    const { consent, endpoint } = this.#sink.settings;
    return consent === 'granted' && !!endpoint;
  }

  get isOpen(): boolean {
    return this.#canSend && !this.#left;
  }

  settle(fate: Fate, applies: (entry: Entry) => boolean): void {
    const settled: Entry[] = [];
    this.entries = this.entries.filter((entry) => !(applies(entry) && settled.push(entry)));
    if (!settled.length) return;
    if (this.entries.length) this.saveSoon();
    else {
      this.#sender.rest();
      this.#save();
    }
    this.#sink.account(settled, fate);
  }

  forgetTakenOver(): void {
    if (this.#canSend && this.#store.wasTakenOver()) this.entries = this.entries.filter(({ saved }) => !saved);
  }

  saveSoon(): void {
    this.#saveTimer ??= later(() => this.#save(), SAVE_DELAY_MS);
  }

  #save(leaving = this.#left): void {
    const { endpoint, persist } = this.#sink.settings;
    clearTimeout(this.#saveTimer);
    this.#saveTimer = undefined;
    this.forgetTakenOver();
    // Removing this page's record is allowed without consent; writing one is not.
    if (this.#canSend || !this.entries.length) this.#store.save(endpoint, persist ? this.entries : [], leaving);
  }
}
