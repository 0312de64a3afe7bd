import { randomUUID } from 'node:crypto';
import type { Data } from '../core/event.js';
import { type Batch, isRecord, type ReceivedEvent } from '../wire/decode-event.js';
import { encodeStep } from './form-step.js';
import { siteOf } from './site.js';

/** The columns that schema version 2 added. They come last, where a migration puts them. */
export const ADDED_COLUMNS = {
  /** 0 for an event without a visit. */
  visit_hash: 'integer',
  /** 1 for a visit's earliest event of each page view in a batch. These few rows tell when every view began. */
  leads_view: 'integer',
  /** Empty unless it is a form's event. See `FormStep`. */
  form_step: 'text',
  /** -1 when none was measured. */
  hesitation: 'integer',
  site: 'text',
  // Nothing fills the rest yet. They are here so that filling them will need no second migration.
  device: 'text',
  browser: 'text',
  bot: 'integer',
  source: 'text',
  campaign: 'text',
  /** For the type of each of `data_values`, which their text does not keep. */
  data_types: 'text',
} as const;

/** The columns of the events table. Only `json` is the record; the others are cut from it for the queries. */
export const COLUMNS = {
  id: 'text',
  id_hash: 'integer',
  /** The collector's clock on arrival. */
  received: 'integer',
  /** `ts`, corrected. Never later than `received`. */
  time: 'integer',
  /** Orders the events of one browser: a thousand times `ts`, plus the place among those that share it. */
  turn: 'integer',
  view_hash: 'integer',
  kind: 'text',
  name: 'text',
  page: 'text',
  scope: 'text',
  visitor: 'text',
  section: 'text',
  field: 'text',
  error: 'text',
  /** -1 when no time was measured. */
  ms: 'integer',
  /** Every field that the event shows to have been on screen. */
  fields: 'list',
  data_keys: 'list',
  data_values: 'list',
  json: 'text',
  ...ADDED_COLUMNS,
} as const;

export type ColumnType = (typeof COLUMNS)[keyof typeof COLUMNS];
export type Row = {
  -readonly [Name in keyof typeof COLUMNS]: { text: string; integer: number; list: string[] }[(typeof COLUMNS)[Name]];
};

export const TURNS_PER_MS = 1000;
/** A difference between the clocks up to this size is taken for the time that the request travelled. */
const TRANSIT_MS = 2000;
const EARLIEST = Date.UTC(2000, 0);
export const MAX_TEXT = 500;
const MAX_FIELDS = 500;
/** Dotted keys repeat their prefix, so a small event could otherwise make a very large row. */
const MAX_DATA_TEXT = 16_000;
const ITEM_COST = 32;
/** Much quicker than `UNFIT`, which most text then skips. */
const BEYOND_ASCII = /[^ -~]/;
const UNFIT = /[\p{Cc}\p{Cs}]/gu;

/** Text as a column holds it. Without control characters and half surrogates, no store refuses it or cuts it short. */
export function columnText(value: unknown): string {
  if (value === undefined || value === '') return '';
  const text = (typeof value === 'string' ? value : JSON.stringify(value)).slice(0, MAX_TEXT);
  return BEYOND_ASCII.test(text) ? text.replace(UNFIT, ' ') : text;
}

/** 53 bits, so that it is exact as a number. Stored rows depend on it: a change needs a new schema version. */
function hash(text: string): number {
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

/** The path of an address, with the route of a hash router. */
function pageOf(url = ''): string {
  const [, origin, path, route = ''] = /^([a-z][\w+.-]*:\/\/[^/?#]*)?([^?#]*)[^#]*(#!?\/[^?]*)?/i.exec(url) ?? [];
  const page = (path || (origin ? '/' : '')) + route;
  try {
    return page.includes('%') ? decodeURI(page) : page;
  } catch {
    return page;
  }
}

/** Lists nested records under dotted keys, as `product.id`. */
function flatten(
  data: Data,
  prefix = '',
  flat = { keys: [] as string[], values: [] as string[], room: MAX_DATA_TEXT },
) {
  for (const [name, value] of Object.entries(data)) {
    if (flat.room <= 0) break;
    if (isRecord(value)) flatten(value, `${prefix}${name}.`.slice(0, MAX_TEXT), flat);
    else {
      const [key, text] = [columnText(prefix + name), columnText(value)];
      flat.keys.push(key);
      flat.values.push(text);
      flat.room -= key.length + text.length + ITEM_COST;
    }
  }
  return flat;
}

const toSpan = (ms: unknown) => (typeof ms === 'number' && ms >= 0 && ms < 2 ** 31 ? Math.round(ms) : -1);

function toRow(event: ReceivedEvent, received: number, time: number, turn: number): Row {
  // Nothing has checked the facts' types.
  const facts: Data = { ...event.facts };
  const { section, field, error, fields } = facts;
  const listed = Array.isArray(fields) ? fields.filter(isRecord).slice(0, MAX_FIELDS) : [];
  const form = {
    section: columnText(section ?? ''),
    field: columnText(field ?? ''),
    error: columnText(error ?? ''),
    fields: field ? [columnText(field)] : listed.map(({ name }) => columnText(name ?? '')),
  };
  const data = flatten(event.data);
  // Two events without ids may be equal and both real, so neither is a repeat.
  const id = columnText(event.id) || randomUUID();
  return {
    id,
    id_hash: hash(id),
    received,
    time,
    turn,
    view_hash: hash(event.view || event.visit || event.visitor || id),
    kind: columnText(event.kind),
    name: columnText(event.name),
    page: columnText(pageOf(event.url)),
    scope: columnText(event.scope.join(' › ')),
    visitor: columnText(event.visitor),
    section: form.section,
    field: form.field,
    error: form.error,
    ms: toSpan(facts.ms),
    fields: form.fields,
    data_keys: data.keys,
    data_values: data.values,
    json: JSON.stringify(event),
    visit_hash: event.visit ? hash(event.visit) || 1 : 0,
    leads_view: 0,
    form_step: encodeStep(event.kind, form, facts),
    hesitation: toSpan(facts.hesitation),
    site: columnText(siteOf(event.url)),
    device: '',
    browser: '',
    bot: 0,
    source: '',
    campaign: '',
    data_types: '',
  };
}

function markLeads(rows: Row[]): void {
  const leads = new Map<number, Row>();
  for (const row of rows) {
    // A page that stays open may see one visit end and another begin.
    const key = row.view_hash - row.visit_hash;
    if (row.visit_hash && row.turn < (leads.get(key)?.turn ?? Infinity)) leads.set(key, row);
  }
  for (const row of leads.values()) row.leads_view = 1;
}

export function toRows({ events, rts }: Pick<Batch, 'events' | 'rts'>, received: number): Row[] {
  const skew = rts === undefined || Math.abs(received - rts) <= TRANSIT_MS ? 0 : received - rts;
  let previous = NaN;
  let place = 0;
  const rows = events.map((event) => {
    const ts = Math.round(event.ts ?? NaN);
    const corrected = Math.round(ts + skew);
    // A time that is missing or cannot be true gives way to the time of arrival.
    const time = corrected >= EARLIEST && corrected <= received ? corrected : received;
    // The correction differs from batch to batch; the client's own clock keeps its events in order.
    const clock = ts > 0 && Number.isSafeInteger((ts + 2) * TURNS_PER_MS) ? ts : time;
    place = clock === previous ? Math.min(place + 1, TURNS_PER_MS - 1) : 0;
    previous = clock;
    return toRow(event, received, time, clock * TURNS_PER_MS + place);
  });
  markLeads(rows);
  return rows;
}

/** Roughly what a row takes of the heap, with the event that it was made from. */
export const rowBytes = ({ json, form_step, data_keys, fields }: Row): number =>
  700 +
  2 * json.length +
  form_step.length +
  data_keys.reduce((sum, key) => sum + key.length + ITEM_COST, fields.length * ITEM_COST);
