// Posts Health's new findings to a chat. What has been posted is remembered in the store, so that a restart or a second
// collector does not post it again. `formats.ts` writes each service's messages.

import { setTimeout as sleep } from 'node:timers/promises';
import { distinct } from '../../../common/lists.js';
import { DAY_MS } from '../../../common/zone.js';
import type { Checker } from '../../plan/checker.js';
import { health } from '../health/health.js';
import { planBreaches } from '../health/plan-breaches.js';
import type { Filter } from '../queries/filter.js';
import { hash } from '../row.js';
import { newSecret, type Reader, type Store } from '../stores/store.js';
import { type Hook, POST_TIMEOUT_MS } from './hook.js';
import { type Alert, alertsOf, ofBreach, ofLeftOut } from './sentences.js';

const FIRST_LOOK_MS = 1000;
const LOOK_EVERY_MS = 10_000;
/** Silence and changed keys need weeks of events, so that search gets at most this share of the time. */
const HEALTH_SHARE = 1 / 15;
/** An event may be stored this long after it was received. */
const WRITE_MARGIN_MS = 60_000;
const RETRY_FOR_MS = 3_600_000;
/** A finding that comes back after this long without being seen is a new one. */
const NEW_AFTER_MS = 7 * DAY_MS;
/** Of collectors that share a store, one posts in each such period. */
const LEASE_MS = 120_000;

export interface AlertSettings {
  hook: Hook;
  checker?: Checker;
  /** The events that count when a request says nothing. */
  filter: Filter;
  /** Resolves once the derived rows have every event. */
  derive(): Promise<void>;
  onError(error: unknown): void;
}

type Waiting = { text: string; found: number };

/** Looks for findings in the background, and posts the new ones together to an incoming hook. */
export class Alerter {
  readonly #store: Store;
  readonly #settings: AlertSettings;
  readonly #closing = new AbortController();
  readonly #id = newSecret();
  /** The alerts that are still to be posted, by the name of the state that says when each was last seen. */
  readonly #waiting = new Map<string, Waiting>();
  readonly #running: Promise<void>;
  #checkedUntil = Date.now() - DAY_MS;
  #nextHealth = 0;

  constructor(store: Store, settings: AlertSettings) {
    this.#store = store;
    this.#settings = settings;
    this.#running = this.#run();
  }

  close(): Promise<void> {
    this.#closing.abort();
    return this.#running;
  }

  async #run(): Promise<void> {
    const { signal } = this.#closing;
    const report = (error: unknown) => signal.aborted || this.#settings.onError(error);
    for (let pause = FIRST_LOOK_MS; ; pause = LOOK_EVERY_MS) {
      await sleep(pause, undefined, { signal, ref: false }).catch(() => undefined);
      if (signal.aborted) return;
      await this.#look().catch(report);
      await this.#postWaiting().catch(report);
    }
  }

  async #look(): Promise<void> {
    const { checker, filter, hook } = this.#settings;
    const { quote } = hook.format;
    const [store, { signal }, now] = [this.#store, this.#closing, Date.now()];
    const reader: Reader = {
      dialect: store.dialect,
      query: (sql) => store.query(sql, signal),
      stream: (sql) => store.stream(sql, signal),
    };
    // A filter on sources would pass over the events whose visit is still to be derived.
    if (filter.conditions.length) await this.#settings.derive();
    if (checker) {
      const where = `received >= ${this.#checkedUntil - WRITE_MARGIN_MS}`;
      const leftOut: string[] = [];
      const breaches = await planBreaches(reader, checker, { ...filter, where }, leftOut);
      await this.#note([
        ...breaches.map((breach) => ofBreach(breach, quote)),
        ...distinct(leftOut).map((sentence) => ofLeftOut(sentence, quote)),
      ]);
      this.#checkedUntil = now;
    }
    if (now < this.#nextHealth) return;
    // Forms are judged by their derived rows.
    await this.#settings.derive();
    const found = await health(reader, { ...filter, from: now - 16 * DAY_MS }, 0);
    this.#nextHealth = now + (Date.now() - now) / HEALTH_SHARE;
    await this.#note(alertsOf(found, quote));
  }

  async #lastSeen(name: string): Promise<number> {
    return Number((await this.#store.readState(name)) ?? 0);
  }

  async #note(alerts: Alert[]): Promise<void> {
    for (const { cause, text } of alerts) {
      const name = `alert-${hash(JSON.stringify(cause))}`;
      const age = Date.now() - (await this.#lastSeen(name));
      if (age > NEW_AFTER_MS) this.#waiting.set(name, this.#waiting.get(name) ?? { text, found: Date.now() });
      else if (age > DAY_MS) await this.#store.writeState(name, String(Date.now()));
    }
  }

  /** No post is begun that could still be under way when another collector's period starts. */
  async #mayPost(): Promise<boolean> {
    if (!this.#store.settleMs) return true;
    const period = Math.floor(Date.now() / LEASE_MS);
    const holder = await this.#store.agree(`alerts-${period}`, this.#id);
    return holder === this.#id && Date.now() + POST_TIMEOUT_MS < (period + 1) * LEASE_MS;
  }

  /** The oldest alerts that fit in one message. Another collector may have posted some meanwhile. */
  async #nextMessage(): Promise<Map<string, Waiting>> {
    const message = new Map<string, Waiting>();
    let room = this.#settings.hook.format.maxLength + 1;
    for (const [name, alert] of this.#waiting) {
      if (Date.now() - (await this.#lastSeen(name)) < NEW_AFTER_MS) this.#waiting.delete(name);
      else if ((room -= alert.text.length + 1) >= 0 || !message.size) message.set(name, alert);
      else break;
    }
    return message;
  }

  /** Closing waits for a post that is under way, or an alert that had arrived could be posted again. */
  async #postWaiting(): Promise<void> {
    const { hook, onError } = this.#settings;
    const { signal } = this.#closing;
    while (this.#waiting.size && hook.readyAt < Date.now() + LOOK_EVERY_MS) {
      await sleep(Math.max(0, hook.readyAt - Date.now()), undefined, { signal, ref: false });
      const message = await this.#nextMessage();
      if (!message.size || signal.aborted || !(await this.#mayPost())) return;
      const failure = await hook.post([...message.values()].map(({ text }) => text));
      for (const [name, { text, found }] of message) {
        if (failure && Date.now() - found < RETRY_FOR_MS) continue;
        if (failure) onError(new Error(`An alert was given up after an hour: ${failure}. It said: ${text}`));
        await this.#store.writeState(name, String(Date.now()));
        this.#waiting.delete(name);
      }
      if (failure && this.#waiting.size)
        throw new Error(`An alert could not be posted, and will be tried again: ${failure}.`);
    }
  }
}
