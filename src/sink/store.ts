import type { TrackDetail } from '../core/event.js';
import { uuid } from '../core/uuid.js';
import { createEntry, type Entry } from './entry.js';
import { MAX_AGE_MS, MAX_STORED_BYTES, REQUEST_TIMEOUT_MS } from './limits.js';

const VERSION = 1;
const PREFIX = 'track-elements:queue ';
/** Longer than a request, so that a batch in flight is not taken over. */
const LEASE_MS = REQUEST_TIMEOUT_MS + 2000;

/** One page's unsent events, under the key `PREFIX + endpoint + ' ' + a random id`. */
interface StoredQueue {
  v: number;
  /** Until then, the page that wrote it is taken to be alive and sending. */
  until: number;
  events: TrackDetail[];
}

/** Storage may be forbidden, full or garbled. The queue then works from memory. */
export function quietly<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

const keysFor = (start: string): string[] =>
  quietly(() => Object.keys(localStorage).filter((key) => key.startsWith(PREFIX + start))) ?? [];

const remove = (key: string) => quietly(() => localStorage.removeItem(key));

/** Whether another page has just stored events as it closed. It may do so after the next page has started. */
export const isBequest = ({ key, newValue }: StorageEvent): boolean =>
  !!key?.startsWith(PREFIX) && Number(/"until":(\d+)/.exec(newValue ?? '')?.[1]) <= Date.now();

/**
 * Keeps unsent events in `localStorage`. Each page writes only a key of its own, so tabs cannot overwrite
 * each other. A lease tells whose events are orphans; a Web Lock would keep the page out of the back/forward cache.
 */
export class Store {
  /** The key that holds this page's events, while one does. */
  #key = '';
  #until = 0;

  /** Writes the newest entries that fit, and marks them as saved. A page that is `leaving` gives up its lease. */
  save(endpoint: string, entries: Entry[], leaving: boolean): void {
    const key = this.#key.startsWith(`${PREFIX}${endpoint} `) ? this.#key : `${PREFIX}${endpoint} ${uuid()}`;
    if (this.#key) remove(this.#key);
    this.#key = '';
    if (!entries.length) return;
    let room = MAX_STORED_BYTES - key.length - 100;
    for (const other of keysFor(endpoint + ' ')) room -= other.length + (localStorage.getItem(other)?.length ?? 0);
    const fitting = entries.slice(entries.findLastIndex(({ bytes }) => (room -= bytes + 1) < 0) + 1);
    this.#until = Date.now() + (leaving ? 0 : LEASE_MS);
    entries.forEach((entry) => (entry.saved = false));
    quietly(() => {
      localStorage.setItem(
        key,
        `{"v":${VERSION},"until":${this.#until},"events":[${fitting.map(({ json }) => json)}]}`,
      );
      this.#key = key;
      fitting.forEach((entry) => (entry.saved = true));
    });
  }

  /** Whether another page has taken over what this one saved, while it was frozen or waiting out a long backoff. */
  wasTakenOver(): boolean {
    return !!this.#key && Date.now() >= this.#until && quietly(() => localStorage.getItem(this.#key)) === null;
  }

  /**
   * Takes the events that other pages left.
   * @param eagerly take those under a lease too, where a duplicate does no harm.
   * @returns the entries, and whether any are still under a lease.
   */
  adopt(endpoint: string, eagerly: boolean): [entries: Entry[], retryIn?: number] {
    let entries: Entry[] = [];
    let retryIn: number | undefined;
    for (const key of keysFor('')) {
      const record = quietly(() => JSON.parse(localStorage.getItem(key) as string) as StoredQueue | null);
      // A newer release's record is left for that release.
      if (key === this.#key || (record && record.v > VERSION)) continue;
      const lease = Number(record?.until) - Date.now();
      if (!key.startsWith(`${PREFIX}${endpoint} `)) {
        // No sink may ever come for another endpoint's.
        if (lease < -MAX_AGE_MS) remove(key);
      } else if (lease > 0 && lease <= LEASE_MS && !eagerly) retryIn = lease;
      else {
        remove(key);
        const events = quietly(() => record?.events.filter((event) => event?.id && event.kind)) ?? [];
        entries = entries.concat(events.map(createEntry));
      }
    }
    return [entries, retryIn];
  }

  /** Removes what every page has stored for the endpoint. */
  erase(endpoint: string): void {
    keysFor(endpoint + ' ').forEach(remove);
  }
}
