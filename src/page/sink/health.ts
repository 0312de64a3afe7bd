import { later } from '../core/guard.js';
import type { Reply } from './transport.js';

const MAX_BACKOFF_MS = 30_000;
const MAX_RETRY_AFTER_MS = 3600_000;
/** How long a closing page may take from `beforeunload` to `pagehide`. */
const LEAVING_MS = 2000;

/**
 * Tracks whether the endpoint is failing, and when to retry. A request that is cut off by leaving the page is no
 * failure.
 */
export class Health {
  /** Failures in a row. */
  failures = 0;
  /**
   * Whether a closing page may count a request as delivered. False after a failure, or after finding events that an
   * earlier page could not send, until the next acknowledgement.
   */
  trusted = true;
  #timesLeft = 0;
  #mayBeLeaving = false;

  acknowledged(): void {
    this.failures = 0;
    this.trusted = true;
  }

  /** Returns the wait before the next try. */
  failed(retryAfterMs?: number): number {
    // Jitter keeps every visitor from coming back at the same moment.
    const backoff = Math.min(1000 * 2 ** this.failures++, MAX_BACKOFF_MS) * (0.5 + Math.random() / 2);
    this.trusted = false;
    return Math.max(backoff, Math.min(retryAfterMs || 0, MAX_RETRY_AFTER_MS));
  }

  expectLeaving(): void {
    this.#mayBeLeaving = true;
  }

  left(): void {
    this.#timesLeft++;
  }

  /**
   * A browser reports a network error for the requests of a page that is going, even for those that it goes on to
   * finish, and may do so just before `pagehide`. Such an error is believed only if the page is still there after it.
   */
  async unlessCutOff(request: Promise<Reply>): Promise<Reply | undefined> {
    const timesLeft = this.#timesLeft;
    this.#mayBeLeaving = false;
    const reply = await request;
    if (reply.status) return reply;
    await new Promise<void>((resolve) => later(resolve, this.#mayBeLeaving ? LEAVING_MS : 0));
    return timesLeft === this.#timesLeft ? reply : undefined;
  }
}
