import type { Data, TrackDetail } from '../event.js';

/** An event as a server gets it. Clients other than the sink leave out most keys. */
export type ReceivedEvent = Partial<TrackDetail> & Pick<TrackDetail, 'kind' | 'scope' | 'data' | 'facts'>;

/** An event that could not be read, by its place in the batch. */
export interface Refusal {
  index: number;
  reason: string;
}

export interface Batch {
  events: ReceivedEvent[];
  /** The client's clock when it sent the batch. */
  rts: number | undefined;
  refused: Refusal[];
}

/** The request as a whole cannot be read. The message is meant for its sender. */
export class WireError extends Error {}

/** Well above the sink's own limit, and well below what would overflow a stack. */
export const MAX_DEPTH = 32;
export const TOO_DEEP = `nested deeper than the limit of ${MAX_DEPTH} levels`;
const MAX_ID_LENGTH = 256;

export const isRecord = (value: unknown): value is Data =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function isTooDeep(value: unknown, levels = MAX_DEPTH): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((item) => isTooDeep(item, levels - 1));
}

export function toNumber(value: unknown): number | undefined {
  const number = typeof value === 'string' && /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(value) ? Number(value) : value;
  return typeof number === 'number' && Number.isFinite(number) ? number : undefined;
}

const toText = (value: unknown) => (typeof value === 'string' || typeof value === 'number' ? String(value) : undefined);
const toRecord = (value: unknown) => (isRecord(value) ? value : undefined);
const toFlag = (value: unknown) =>
  value === true || value === 'true' ? true : value === false || value === 'false' ? false : undefined;
const toNames = (value: unknown) =>
  Array.isArray(value) && value.every((name) => typeof name === 'string') ? value : undefined;

/** For each of the event's own keys: the value in its proper type, or `undefined` when it has none. */
const READERS = new Map<string, (value: unknown) => unknown>(
  Object.entries({
    id: toText,
    kind: toText,
    name: toText,
    ts: toNumber,
    url: toText,
    referrer: toText,
    view: toText,
    scope: toNames,
    interactive: toFlag,
    data: toRecord,
    facts: toRecord,
    visitor: toText,
    visit: toText,
  } satisfies Record<keyof TrackDetail, unknown>),
);

/** The event, or the reason why it is none. */
export function decodeEvent(raw: unknown): ReceivedEvent | string {
  if (!isRecord(raw)) return 'not an object';
  if (isTooDeep(raw)) return TOO_DEEP;

  const event: Partial<ReceivedEvent> & Data = {};
  const others: [string, unknown][] = [];
  for (const key of Object.keys(raw)) {
    const read = READERS.get(key);
    const value = read?.(raw[key]);
    if (value !== undefined) event[key] = value;
    // A `wt` page may use a name such as `scope` for a value of its own, so a misfit is kept like an unknown key.
    else if (!read || raw[key] !== null) others.push([key, raw[key]]);
  }
  if (!event.kind) return 'has no "kind"';
  if (event.id && event.id.length > MAX_ID_LENGTH) return `its "id" is over the limit of ${MAX_ID_LENGTH} characters`;

  // Spreading defines keys where assigning would call a setter, so `__proto__` stays an ordinary key.
  if (others.length) event.data = { ...Object.fromEntries(others), ...event.data };
  event.scope ??= [];
  event.data ??= {};
  event.facts ??= {};
  return event as ReceivedEvent;
}

/** Reads each item alone, so that a bad one does not cost the others. */
export function decodeBatch(items: unknown[], rts: unknown): Batch {
  const batch: Batch = { events: [], rts: toNumber(rts), refused: [] };
  items.forEach((item, index) => {
    const event = decodeEvent(item);
    if (typeof event === 'string') batch.refused.push({ index, reason: event });
    else batch.events.push(event);
  });
  return batch;
}
