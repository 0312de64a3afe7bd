import { setTimeout as sleep } from 'node:timers/promises';
import type { Page, Request } from 'playwright-core';
import { Dismisser } from '../verify/dismiss.js';
import { PROBE } from '../verify/probe-client.js';

export const READER = "globalThis[Symbol.for('track-elements:reader')]";
const LOOK_MS = 40;
const IDLE_WAIT_MS = 250;
/** A page whose timers and changes never end, such as a slide show's, is read after this long. */
const RENDER_MS = 3000;
/** A request that takes longer may be a stream, or never be answered. */
const REQUEST_MS = 5000;
export const MAX_SCREENS = 20;

/** Follows what a tab's page has under way, to know when it can be read. */
export class Settler {
  readonly #page: Page;
  readonly #dismisser: Dismisser;
  readonly #requests = new Map<Request, number>();
  #hasSocket = false;
  #screens = 0;

  constructor(page: Page, dismiss: string[]) {
    this.#page = page;
    this.#dismisser = new Dismisser(page, dismiss);
    page.on('request', (request) => {
      if (/^(script|xhr|fetch|document|eventsource)$/.test(request.resourceType()))
        this.#requests.set(request, performance.now());
    });
    page.on('requestfinished', (request) => this.#requests.delete(request));
    page.on('requestfailed', (request) => this.#requests.delete(request));
    page.on('websocket', () => (this.#hasSocket = true));
  }

  /** Whether the page was not scrolled to its end. */
  get isCutShort(): boolean {
    return this.#screens >= MAX_SCREENS;
  }

  beginPage(): void {
    this.#requests.clear();
    this.#hasSocket = false;
    this.#screens = 0;
  }

  /** A number that differs once the page has changed. */
  changes(): Promise<number> {
    return this.#page.evaluate<number>(`${READER}.reader.changes`);
  }

  /** Whether anything is under way that could still change the page within this time. */
  async mayChangeWithin(ms: number): Promise<boolean> {
    if (this.#requests.size > 0 || this.#hasSocket) return true;
    return this.#page.evaluate<boolean>(
      `${READER}.reader.isIdle(${IDLE_WAIT_MS}).then((isIdle) => !isIdle || ${PROBE}.isBusy(${ms}))`,
    );
  }

  /** Waits for an app to render, and scrolls down so that what it renders only on sight is there too. */
  async settle(deadline: number): Promise<void> {
    const began = performance.now();
    const waits = () =>
      [...this.#requests.values()].some(
        (since) => since > performance.now() - REQUEST_MS && since < began + REQUEST_MS,
      );
    let renderEnd = began + RENDER_MS;
    for (let last = -1; performance.now() < deadline; await sleep(LOOK_MS)) {
      await this.#dismisser.dismiss([]);
      const look = `${READER}.reader.isIdle(${IDLE_WAIT_MS}).then((isIdle) => {
        const top = scrollY;
        if (isIdle && ${!this.isCutShort}) scrollBy({ top: innerHeight, behavior: 'instant' });
        return [isIdle, ${READER}.reader.changes, ${PROBE}.hasTimeoutWithin(${renderEnd - performance.now()}), scrollY !== top];
      })`;
      const [isIdle, changes = -1, hasTimeout, moved] = waits()
        ? []
        : await this.#page.evaluate<[boolean, number, boolean, boolean]>(look);
      // On a busy machine the same work takes longer, so time in which the page is working does not count.
      if (!isIdle) renderEnd = Math.max(renderEnd, performance.now() + RENDER_MS / 3);
      else if (moved) this.#screens++;
      else if (performance.now() >= renderEnd || (changes === last && !hasTimeout && !waits())) return;
      last = !isIdle || moved || hasTimeout ? -1 : changes;
    }
  }
}
