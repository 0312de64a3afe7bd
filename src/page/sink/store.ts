import { now } from '../../common/now.js';
import { stringify } from '../core/built-ins.js';
import type { TrackDetail } from '../../common/event.js';
import { uuid } from '../core/uuid.js';
import { createEntry, type Entry } from './entry.js';
import { MAX_AGE_MS, MAX_STORED_BYTES, REQUEST_TIMEOUT_MS } from './limits.js';

const VERSION = 1;
const PREFIX = 'track-elements:queue ';
/**
 * How long a page's stored events are its own. Longer than a request, so that no other tab takes over a batch in
 * flight.
 */
const LEASE_MS = REQUEST_TIMEOUT_MS + 2000;

/** One page's unsent events, under the key `PREFIX + endpoint + ' ' + a random id`. */
interface StoredQueue {
  v: number;
  /** Until then, the page that wrote it is taken to be alive and sending. */
  until: number;
  events: TrackDetail[];
  /** Ids of the events that the server may have already. Absent when there are none. */
  unconfirmed?: string[];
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
export const isLeftByClosedPage = ({ key, newValue }: StorageEvent): boolean =>
  !!key?.startsWith(PREFIX) && Number(/"until":(\d+)/.exec(newValue ?? '')?.[1]) <= Date.now();

/**
 * Keeps unsent events in `localStorage`. Each page writes only a key of its own, so tabs cannot overwrite each other. A
 * record has a lease, a time after which other tabs may take it over. A Web Lock would be exact, but would keep the
 * page out of the back/forward cache.
 */
export class Store {
  /** The key that holds this page's events, while one does. */
  #key = '';
  #until = 0;

  /** Writes the newest entries that fit, and marks them as saved. A page that is `leaving` gives up its lease. */
  save(endpoint: string, entries: Entry[], leaving: boolean): void {
    const start = `${PREFIX}${endpoint} `;
    const key = this.#key.startsWith(start) || !entries.length ? this.#key : start + uuid();
    this.#until = now() + (leaving ? 0 : LEASE_MS);
    // The old record goes last, since a closing tab's script may be ended at any point.
    const written = (entries.length && quietly(() => this.#write(key, endpoint, entries))) || 0;
    if (this.#key && (!written || key !== this.#key)) remove(this.#key);
    this.#key = written ? key : '';
    entries.forEach((entry, index) => (entry.saved = index >= entries.length - written));
  }

  /** Returns how many entries fitted. */
  #write(key: string, endpoint: string, entries: Entry[]): number {
    let room = MAX_STORED_BYTES - key.length - 100;
    for (const other of keysFor(endpoint + ' ')) {
      if (other !== key) room -= other.length + (localStorage.getItem(other)?.length ?? 0);
    }
    const sizeOf = ({ id, bytes, unconfirmed }: Entry) => bytes + 1 + (unconfirmed ? id.length + 3 : 0);
    const fitting = entries.slice(entries.findLastIndex((entry) => (room -= sizeOf(entry)) < 0) + 1);
    const ids = fitting.filter(({ unconfirmed }) => unconfirmed).map(({ id }) => id);
    const events = `"events":[${fitting.map(({ json }) => json)}]`;
    const unconfirmed = ids.length ? `,"unconfirmed":${stringify(ids)}` : '';
    if (fitting.length) localStorage.setItem(key, `{"v":${VERSION},"until":${this.#until},${events}${unconfirmed}}`);
    return fitting.length;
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
        // Another endpoint's record is removed once it has expired, since no sink may ever come for it.
        if (lease < -MAX_AGE_MS) remove(key);
      } else if (lease > 0 && lease <= LEASE_MS && !eagerly) retryIn = lease;
      else {
        remove(key);
        const events = quietly(() => record?.events.filter((event) => event?.id && event.kind)) ?? [];
        const ids = quietly(() => new Set(record?.unconfirmed));
        entries = entries.concat(events.map((event) => ({ ...createEntry(event), unconfirmed: ids?.has(event.id) })));
      }
    }
    return [entries, retryIn];
  }

  /** Removes what every page has stored for the endpoint. */
  erase(endpoint: string): void {
    keysFor(endpoint + ' ').forEach(remove);
  }
}
