import type { Page, Request } from 'playwright-core';
import type { Ask } from './probe-client.js';

const POLL_MS = 50;
/**
 * This much of a recorded pause is always waited, for work that cannot be seen from outside: a worker, a socket, a
 * clock.
 */
const ALWAYS_WAIT_MS = 1000;
/** How many times as long as the person's whole pause a request may take on the site under test. */
const SLOWER = 3;

/** Keeps the person's pauses for as long as the page needs them. */
export class Pace {
  readonly #requests = new Set<Request>();
  #actedAt = performance.now();

  constructor(
    page: Page,
    readonly ask: Ask,
    readonly timeout: number,
  ) {
    page.on('request', (request) => /^(fetch|xhr|script)$/.test(request.resourceType()) && this.#requests.add(request));
    page.on('requestfinished', (request) => this.#requests.delete(request));
    page.on('requestfailed', (request) => this.#requests.delete(request));
  }

  /** Forgets the requests that are open before a step. They are long-lived connections, and are not waited for. */
  beforeStep(): void {
    this.#requests.clear();
  }

  afterStep(): void {
    this.#actedAt = performance.now();
  }

  /** @param pause how long the person waited after the last step. */
  async keep(pause: number, wait: (ms: number) => Promise<void>): Promise<void> {
    const elapsed = () => performance.now() - this.#actedAt;
    const mostForRequests = Math.min(Math.max(SLOWER * pause, ALWAYS_WAIT_MS), this.timeout);
    // Time spent on requests extends the pause, so the page still gets as long as it had to handle the response.
    for (let onRequests = 0; ;) {
      const began = performance.now();
      const isFetching = this.#requests.size > 0;
      const left = pause + Math.min(onRequests, mostForRequests) - elapsed();
      if (!isFetching || onRequests >= mostForRequests) {
        if (left <= 0) return;
        if (!isFetching && elapsed() >= Math.min(pause, ALWAYS_WAIT_MS) && !(await this.ask('isBusy', pause))) return;
      }
      await wait(isFetching ? POLL_MS : Math.min(left, POLL_MS));
      if (isFetching) onRequests += performance.now() - began;
    }
  }
}
