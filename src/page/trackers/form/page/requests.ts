// The app's own request says how a try at sending went, in any library and language. It is read from Resource Timing,
// so `fetch` is not wrapped. Addresses are only compared, and never leave the page.

import { parseAddress } from '../../../core/built-ins.js';
import { guarded } from '../../../core/guard.js';

/** A request belongs to a try if it begins this soon after the press, or after another of the try's requests has ended. */
const FOLLOWS_MS = 500;
const MAX_ADDRESSES = 500;

/** What each address has answered outside any try. A poll that answers the same during one is no evidence. */
const usual = new Map<string, { hasFailed: boolean; isRepeated: boolean }>();
const followed = new Set<Requests>();
let observer: PerformanceObserver | undefined;

const withoutQuery = (address: string): string => address.replace(/[?#].*/, '');

const isSinks = (address: string): boolean =>
  [...document.getElementsByTagName('track-sink')].some(
    ({ endpoint }: Element & { endpoint?: string }) =>
      withoutQuery(parseAddress(endpoint || '/track.gif').href) === address,
  );

function take(entries: PerformanceEntry[]): void {
  for (const entry of entries as PerformanceResourceTiming[]) {
    const address = withoutQuery(entry.name);
    // The status is 0 or absent where the browser does not tell it.
    if (!/^(fetch|xmlhttprequest)$/.test(entry.initiatorType) || !entry.responseStatus || isSinks(address)) continue;
    const hasFailed = entry.responseStatus >= 400;
    if ([...followed].filter((requests) => requests.add(entry, address, hasFailed)).length) continue;
    if (usual.size > MAX_ADDRESSES) usual.clear();
    usual.set(address, { hasFailed, isRepeated: usual.has(address) });
  }
}

/** Begins to learn what the page requests by itself, and takes in what the observer has yet to report. */
export function readRequests(): void {
  if (!observer) {
    observer = new PerformanceObserver(guarded((list) => take(list.getEntries())));
    observer.observe({ type: 'resource', buffered: true });
  }
  take(observer.takeRecords());
}

/** The requests of one try. */
export class Requests {
  /** Called when one has ended. */
  onEnd?: () => void;
  /** The last to end, unless it succeeded. */
  failure?: { address: string; endedAt: number };
  hasSucceeded = false;
  readonly #began = performance.now();
  #followsUntil = 0;

  get exist(): boolean {
    return this.hasSucceeded || !!this.failure;
  }

  /** The person has pressed, perhaps again while the first request is under way. */
  follow(): void {
    readRequests();
    this.#followsUntil = performance.now() + FOLLOWS_MS;
    followed.add(this);
  }

  stop(): void {
    followed.delete(this);
  }

  /** Returns whether the request belongs to this try. */
  add({ startTime, responseEnd }: PerformanceResourceTiming, address: string, hasFailed: boolean): boolean {
    const before = usual.get(address);
    const isUsual = before?.hasFailed === hasFailed && (hasFailed || before.isRepeated);
    const isRetry = address === this.failure?.address;
    if (!isRetry && (isUsual || startTime < this.#began || startTime > this.#followsUntil)) return false;
    this.#followsUntil = Math.max(this.#followsUntil, responseEnd + FOLLOWS_MS);
    this.failure = hasFailed ? { address, endedAt: responseEnd } : undefined;
    this.hasSucceeded ||= !hasFailed;
    this.onEnd?.();
    return true;
  }
}
