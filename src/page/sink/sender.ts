import type { Fate } from '../../common/fate.js';
import { guarded, later, reportFault, type Timer } from '../core/guard.js';
import { requestPart } from '../core/registry.js';
import { warn } from '../core/warn.js';
import { createBatch, formatOf, gzip, type Batch } from './batch.js';
import { among, type Entry } from './entry.js';
import type { Format } from './formats/format.js';
import { HandOver } from './hand-over.js';
import { Health } from './health.js';
import { MAX_AGE_MS } from './limits.js';
import type { SinkContext } from './sink-context.js';
import { canOutlivePage, isAnswering, send, type Reply } from './transport.js';

/** What a sender needs of the queue that it empties. */
export interface Queue {
  readonly entries: Entry[];
  /** There is consent and an endpoint, and the page has not gone. */
  readonly isOpen: boolean;
  settle(fate: Fate, applies: (entry: Entry) => boolean): void;
  saveSoon(): void;
  forgetTakenOver(): void;
}

/** Sends a queue's events, one batch at a time, and acts on each answer. */
export class Sender {
  readonly health = new Health();
  readonly #handOver = new HandOver();
  readonly #sink: SinkContext;
  readonly #queue: Queue;
  /** Events added since the last flush. */
  #fresh = 0;
  /** Lowered when the server finds a batch too large. */
  #maxCount = Infinity;
  #draining?: Promise<void>;
  #timer: Timer;

  constructor(sink: SinkContext, queue: Queue) {
    this.#sink = sink;
    this.#queue = queue;
  }

  /** Called for each new event. Sets the timer for its batch. */
  schedule(): void {
    const { batchSize, batchWait } = this.#sink.settings;
    // A hidden page may be ended without notice. Even a full batch waits for a timer, to stay off the click's path.
    if (!this.health.failures && (++this.#fresh === batchSize || document.hidden)) this.sendIn(0);
    else if (!this.#timer) this.sendIn(batchWait);
  }

  rest(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#fresh = 0;
  }

  /** Resolves when all that waits has been sent, or has failed once more. */
  flush(): Promise<void> {
    this.rest();
    this.#queue.entries.forEach((entry) => (entry.due = true));
    return (this.#draining ??= this.#drain()
      .catch((error) => (reportFault(error), this.#backOff()))
      .finally(() => {
        this.#draining = undefined;
        // A listener to the last lifecycle event may have flushed again.
        if (!this.#timer && this.#queue.isOpen && this.#queue.entries.length) return this.flush();
      }));
  }

  handOver(entries: Entry[]): void {
    const { settings } = this.#sink;
    const format = formatOf(settings);
    // If the transport has not been fetched yet, the events stay in storage for the next page.
    if (format) this.#handOver.run(settings, entries, this.#batchSize, (waiting) => this.#batchOf(format, waiting));
  }

  get #batchSize(): number {
    return Math.min(this.#sink.settings.batchSize, this.#maxCount);
  }

  #batchOf(format: Format, waiting: Entry[]): Batch {
    const batch = createBatch(format, this.#sink.settings.endpoint, waiting);
    if (!batch.entries.length) this.#queue.settle('too-large', (entry) => entry === waiting[0]);
    return batch;
  }

  async #drain(): Promise<void> {
    const sink = this.#sink;
    const isUnconfirmed = ({ unconfirmed }: Entry) => unconfirmed;
    // The first `await` also lets the caller set `#draining`, so that a listener that flushes starts no second run.
    await requestPart('transport', sink.settings.transport);
    this.#queue.forgetTakenOver();
    this.#queue.settle('expired', ({ ts }) => Date.now() - ts > MAX_AGE_MS);
    // A server whose answers cannot be read may be storing all that it gets, so it is asked with no events first.
    const known = formatOf(sink.settings);
    if (
      known &&
      this.#queue.isOpen &&
      this.#queue.entries.some(isUnconfirmed) &&
      (await isAnswering(sink.settings, known))
    ) {
      this.#queue.entries.forEach((entry) => (entry.unconfirmed = false));
    }
    while (this.#queue.isOpen) {
      const waiting = this.#queue.entries.filter((entry) => !entry.unconfirmed).slice(0, this.#batchSize);
      if (!waiting[0]?.due) return this.#queue.entries.some(isUnconfirmed) ? this.#backOff() : undefined;
      const format = formatOf(sink.settings);
      if (!format) return this.#backOff();
      const batch = this.#batchOf(format, waiting);
      const reply = batch.entries.length ? await this.#send(batch) : undefined;
      if (reply && !this.#takeReply(batch.entries, reply)) return this.#backOff(reply.retryAfterMs);
    }
  }

  /** Resolves to undefined if leaving the page cut the request off, which is not the server's failure. */
  async #send(batch: Batch): Promise<Reply | undefined> {
    const sink = this.#sink;
    const { entries, body } = batch;
    if (body && sink.settings.compress && globalThis.CompressionStream)
      batch.body = (await guarded(gzip)(body as string)) ?? body;
    sink.announce('send:started', { count: entries.length });
    // Consent may have gone, or the page, in the meantime.
    if (!this.#queue.isOpen) return;
    // The failure may have been the browser refusing keepalive, so a retry goes without.
    const keepalive = !this.health.failures && canOutlivePage(batch);
    entries.forEach((entry) => (entry.sending = keepalive ? 'keepalive' : 'plain'));
    this.#queue.saveSoon();
    const reply = await this.health.unlessCutOff(send(sink.settings, batch, keepalive));
    // A keepalive request that was cut off is still finished by the browser. Its entries stay marked, so they are not
    // sent again.
    if (reply) entries.forEach((entry) => (entry.sending = undefined));
    return reply;
  }

  /** Returns whether the next batch may go at once. */
  #takeReply(entries: Entry[], { status, unconfirmed, advice }: Reply): boolean {
    const sink = this.#sink;
    const count = entries.length;
    if (advice) warn(advice);
    if (status >= 200 && status < 300) {
      this.health.acknowledged();
      this.#queue.settle('sent', among(entries));
      sink.announce('send:completed', { count, status });
    } else {
      sink.announce('send:failed', { count, status });
      if (unconfirmed) {
        entries.forEach((entry) => (entry.unconfirmed = true));
        this.health.trusted = false;
        this.#queue.saveSoon();
        return true;
      }
      if (status < 400 || status === 408 || status === 429 || status >= 500) return false;
      this.health.failures = 0;
      this.#refused(entries, status);
    }
    sink.announce(this.#queue.entries.length ? 'queue:continued' : 'queue:completed');
    return true;
  }

  #refused(entries: Entry[], status: number): void {
    // 414 and 431 say of a pixel's URL what 413 says of a body.
    const tooLarge = [413, 414, 431].includes(status);
    if (!tooLarge) warn(`<track-sink> got ${status} from ${this.#sink.settings.endpoint} and dropped the batch`);
    if (tooLarge && entries.length > 1) this.#maxCount = Math.ceil(entries.length / 2);
    else this.#queue.settle(tooLarge ? 'too-large' : 'rejected', among(entries));
  }

  #backOff(retryAfterMs?: number): void {
    this.sendIn(this.health.failed(retryAfterMs));
  }

  sendIn(ms: number): void {
    clearTimeout(this.#timer);
    this.#timer = later(() => this.flush(), ms);
  }
}
