import { randomUUID } from 'node:crypto';
import { UNKNOWN } from '../../common/dimensions.js';
import type { Data } from '../../common/event.js';
import type { Batch, ReceivedEvent } from '../../common/wire/decode-event.js';
import { addressColumns } from './address.js';
import type { Agent } from './agent.js';
import { SEQUENCE_PER_MS } from '../../common/fills/ordered-event.js';
import { columnText } from '../../common/column-text.js';
import { type Row, UNKNOWN_SENDER } from './columns.js';
import { flatten, ITEM_COST } from './flat-data.js';

export const EARLIEST = Date.UTC(2000, 0);
/** A difference between the clocks up to this size is taken for the time that the request travelled. */
const TRANSIT_MS = 2000;
/** Twice the sink's limit. DuckDB handles 2,048 rows at a time, and they must fit in its memory together. */
const MAX_EVENT_BYTES = 64 * 1024;
export const OVERSIZED = `over the limit of ${MAX_EVENT_BYTES / 1024} KB for one event`;

const NO_AGENT: Agent = { ...UNKNOWN_SENDER, bot: 0 };

/** An event, and what the collector knows of it besides. */
export interface Arrival {
  event: ReceivedEvent;
  received: number;
  time: number;
  agent: Agent;
  /** For an event without an id. Default: a random one. */
  spareId?: string;
  /** It comes from a store of schema version 1, which did not know where visitors came from. */
  isSourceUnknown?: boolean;
}

/** 53 bits, so that it is exact as a number. Stored rows depend on it: a change needs a new schema version. */
export function hash(text: string): number {
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x85ebca6b);
    low ^= low >>> 15;
    high = Math.imul(high + low, 0xc2b2ae35);
    high ^= high >>> 13;
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

const scalarsOf = (facts: Data): Data =>
  Object.values(facts).some((value) => typeof value === 'object')
    ? Object.fromEntries(Object.entries(facts).filter(([, value]) => typeof value !== 'object'))
    : facts;

export const visitHashOf = (visit?: string): number => (visit ? hash(visit) || 1 : 0);

function toRow({ event, received, time, agent, spareId, isSourceUnknown }: Arrival, sequence: number): Row {
  const data = flatten(event.data);
  // Two events without ids may be equal and both real, so neither is a repeat.
  const id = columnText(event.id) || spareId || randomUUID();
  const address = addressColumns(event.url, event.referrer);
  return {
    id,
    id_hash: hash(id),
    received,
    time,
    turn: sequence,
    view_hash: hash(event.view || event.visit || event.visitor || id),
    kind: columnText(event.kind),
    name: columnText(event.name),
    page: address.page,
    scope: columnText(event.scope.join(' › ')),
    visitor: columnText(event.visitor),
    data_keys: data.keys,
    data_values: data.values,
    json: JSON.stringify(event),
    visit_hash: visitHashOf(event.visit),
    site: address.site,
    source: isSourceUnknown ? UNKNOWN : address.source,
    campaign: isSourceUnknown ? UNKNOWN : address.campaign,
    data_types: data.types,
    stored: 0,
    facts: `"facts":${JSON.stringify(scalarsOf(event.facts as Data))}`,
    sender: 0,
    server_visit: '',
    ...agent,
  };
}

/** The rows of events that came together, in this order. */
export function rowsOf(arrivals: Arrival[]): Row[] {
  let previous = NaN;
  let place = 0;
  return arrivals.map((arrival) => {
    const ts = Math.round(arrival.event.ts ?? NaN);
    // The correction differs from batch to batch; the client's own clock keeps its events in order.
    const clock = ts > 0 && Number.isSafeInteger((ts + 2) * SEQUENCE_PER_MS) ? ts : arrival.time;
    place = clock === previous ? Math.min(place + 1, SEQUENCE_PER_MS - 1) : 0;
    previous = clock;
    return toRow(arrival, clock * SEQUENCE_PER_MS + place);
  });
}

/** The rows of a client's batch, with its clock corrected. */
export function toRows({ events, rts }: Pick<Batch, 'events' | 'rts'>, received: number, agent = NO_AGENT): Row[] {
  const skew = rts === undefined || Math.abs(received - rts) <= TRANSIT_MS ? 0 : received - rts;
  return rowsOf(
    events.map((event) => {
      const corrected = Math.round(Math.round(event.ts ?? NaN) + skew);
      // A time that is missing or cannot be true gives way to the time of arrival.
      const time = corrected >= EARLIEST && corrected <= received ? corrected : received;
      return { event, received, time, agent };
    }),
  );
}

export const isOversized = ({ json }: Row): boolean =>
  json.length > MAX_EVENT_BYTES / 3 && Buffer.byteLength(json) > MAX_EVENT_BYTES;

/** Roughly what a row takes of the heap, with the event that it was made from. */
export const rowBytes = ({ json, facts, data_keys, data_types }: Row): number =>
  700 + 2 * json.length + facts.length + 2 * data_types.length + data_keys.length * ITEM_COST;
