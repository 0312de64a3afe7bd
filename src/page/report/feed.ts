import type { ReactiveController, ReactiveControllerHost } from 'lit';
import type { LiveEvent } from '../../common/answers.js';
import { apiPath } from './api.js';
import type { Session } from './session.js';

const INTERVAL_MS = 2000;
const LENGTH = 20;

type Host = ReactiveControllerHost & { session?: Session; refresh(): void };

/**
 * Polls for the latest events while the tab is visible, and refreshes the figures when there are new ones.
 * A pushed stream would show only what reached one collector of several.
 */
export class Feed implements ReactiveController {
  error = '';
  #latest: LiveEvent[] | undefined;
  /** The list as it was when the reader paused it. The figures go on. */
  #held: LiveEvent[] | undefined;
  readonly #host: Host;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #request: AbortController | undefined;
  #asked = '';
  #seen: string | undefined;
  #stale = false;

  constructor(host: Host) {
    this.#host = host;
    host.addController(this);
  }

  get events(): LiveEvent[] | undefined {
    return this.#held ?? this.#latest;
  }

  get paused(): boolean {
    return !!this.#held;
  }

  hostConnected(): void {
    document.addEventListener('visibilitychange', this.#tick);
  }

  hostDisconnected(): void {
    document.removeEventListener('visibilitychange', this.#tick);
    this.#stop();
  }

  hostUpdate(): void {
    const { session } = this.#host;
    const asked = session ? apiPath('latest', session.filter) : '';
    if (asked === this.#asked) return;
    this.#asked = asked;
    // Forgotten, so that the next poll does not refresh figures that are being fetched already.
    this.#seen = undefined;
    void this.#poll();
  }

  toggle(): void {
    this.#held = this.paused ? undefined : (this.#latest ?? []);
    this.#host.requestUpdate();
  }

  #tick = (): void => {
    if (document.hidden) this.#stop();
    else void this.#poll();
  };

  #stop(): void {
    clearTimeout(this.#timer);
    this.#request?.abort();
  }

  async #poll(): Promise<void> {
    this.#stop();
    const { session } = this.#host;
    if (!session) return;
    const { signal } = (this.#request = new AbortController());
    const { rested } = session.api;
    const start = performance.now();
    const outcome = await session.api
      .ask('latest', { ...session.filter, limit: LENGTH }, signal)
      .catch((error: Error) => error);
    // Someone's first test may come from a headless browser, which counts as a bot. The report should still appear
    // then.
    const isBlank = Array.isArray(outcome) && !outcome.length && session.filter.bots !== 'include';
    const ofBots =
      isBlank &&
      (await session.api.ask('latest', { ...session.filter, bots: 'include', limit: 1 }, signal).catch(() => []));
    if (signal.aborted) return;

    this.error = outcome instanceof Error ? outcome.message : '';
    if (!(outcome instanceof Error)) this.#latest = outcome;
    // An error counts as a change, so that the figures come back with the collector.
    const seen = this.error || JSON.stringify([ofBots || outcome, session.api.deriving]);
    this.#stale ||= seen !== (this.#seen ?? seen);
    this.#seen = seen;
    if (this.#stale && rested && !this.error) {
      this.#stale = false;
      this.#host.refresh();
    }
    this.#host.requestUpdate();
    const rest = this.error ? 0 : 11 * (performance.now() - start);
    this.#timer = setTimeout(this.#tick, Math.max(INTERVAL_MS, rest));
  }
}
