import { stringify } from '../core/built-ins.js';
import { uuid } from '../core/uuid.js';
import { VISIT_IDLE_MS } from '../core/view.js';
import { quietly } from './store.js';

const VERSION = 1;
const KEY = 'track-elements:visit';
/** A burst of events writes to storage once. */
const WRITE_EVERY_MS = 1000;

interface Visit {
  v: number;
  id: string;
  /** The times of its first and latest events. */
  first: number;
  last: number;
}

/** The page's copy of its latest visit. All its sinks share it, and it is the only copy where storage is off. */
let own: Visit | undefined;

function read(): Visit | undefined {
  const visit = quietly(() => JSON.parse(localStorage.getItem(KEY) as string) as Visit | null);
  return visit?.v === VERSION && /^[\da-f-]{36}$/.test(visit.id) && visit.last >= visit.first ? visit : undefined;
}

/** The id of the visit that an event at this time belongs to. The event keeps the visit alive. */
export function visitId(ts: number, persist: boolean): string {
  const stored = persist ? read() : undefined;
  // An idle tab may raise an event dated before another tab began a new visit. That event belongs to the old visit.
  if (own && stored && ts < stored.first && ts - own.last < VISIT_IDLE_MS) return own.id;
  // Another tab may have kept the visit alive, or this one may have since it last wrote.
  const known = stored && (stored.id !== own?.id || stored.last > own.last) ? stored : own;
  own =
    known && ts - known.last < VISIT_IDLE_MS && known.first - ts < VISIT_IDLE_MS
      ? { ...known, last: Math.max(known.last, ts) }
      : { v: VERSION, id: uuid(), first: ts, last: ts };
  if (persist && (own.id !== stored?.id || own.last - stored.last >= WRITE_EVERY_MS)) {
    quietly(() => localStorage.setItem(KEY, stringify(own)));
  }
  return own.id;
}

export function forgetVisit(): void {
  own = undefined;
  quietly(() => localStorage.removeItem(KEY));
}
