import fc from 'fast-check';
import { encodePixelEvent, EVENT_KEY, pixelUrl } from '../../dist/lib/common/wire/pixel.js';
import { encodeWt, encodeWtEvent } from '../../dist/lib/common/wire/wt.js';

const awkward = fc.constantFrom(...'&;=+%#?[]"\'\\/ \n\r\t\0é😀a0');
const text = fc.oneof(fc.string({ unit: awkward, maxLength: 6 }), fc.string({ unit: 'binary', maxLength: 6 }));
const takenKey = fc.constantFrom(
  'kind',
  'id',
  'data',
  'ts',
  'scope',
  'rts',
  'payload',
  'pageName',
  'metadata',
  '__proto__',
  'constructor',
);
const anyKey = fc.oneof(takenKey, text, fc.constantFrom('0', '1'));
/** Keys that the pixel carries unchanged, and that cannot be mistaken for a list's indices. */
const plainKey = fc.oneof(takenKey, text).filter((key) => !/[[\]\r\n]|^\d*$/.test(key));

function record(key, scalar, least) {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      scalar,
      fc.array(tie('value'), { minLength: least, maxLength: 3 }),
      fc.dictionary(key, tie('value'), { minKeys: least, maxKeys: 3 }),
    ),
  }));
  return fc.dictionary(key, value, { maxKeys: 4 });
}

function batchesWith(data) {
  const facts = fc.record(
    {
      href: text,
      field: fc.constantFrom('007', '1e3', 'true'),
      ms: fc.nat(),
      position: fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }),
      fields: fc.array(fc.record({ name: text, type: text }), { minLength: 1, maxLength: 12 }),
    },
    { requiredKeys: [] },
  );
  const event = fc.record({
    id: fc.uuid(),
    kind: text.filter(Boolean),
    name: text,
    ts: fc.integer({ min: 0, max: 2e12 }),
    url: text,
    referrer: text,
    view: fc.uuid(),
    scope: fc.array(text, { maxLength: 3 }),
    interactive: fc.boolean(),
    data,
    facts,
  });
  return fc.array(event, { minLength: 1, maxLength: 5 }).map((batch) => JSON.parse(JSON.stringify(batch)));
}

/** Batches whose `data` is any JSON. */
export const anyBatch = batchesWith(record(anyKey, fc.oneof(text, fc.integer(), fc.boolean(), fc.constant(null)), 0));

/** Batches of which the pixel loses nothing: text and null for values, and no empty list or record inside `data`. */
export const losslessBatch = batchesWith(record(plainKey, fc.option(text), 1));

/** The query as a server gets it, after the browser's URL parser. */
export const queryOf = (batch) =>
  new URL(pixelUrl('http://127.0.0.1/track.gif', batch.map(encodePixelEvent), 'Agent (a; b)')).search.slice(1);

function asParameters(value) {
  if (value === null) return null;
  if (typeof value !== 'object') return String(value);
  const scalars = Array.isArray(value) && value.every((item) => item === null || typeof item !== 'object');
  if (scalars) return value.length ? value.map(asParameters) : undefined;
  const safe = new Map(Object.entries(value).map(([key, item]) => [key.replace(/[[\]\r\n]/g, '_') || '_', item]));
  const entries = [...safe].map(([key, item]) => [key, asParameters(item)]).filter(([, item]) => item !== undefined);
  return entries.length ? Object.fromEntries(entries) : undefined;
}

/** What a Rails controller should find in `params[:payload]` for this event. */
export function asRailsSeesIt({ data, ...event }) {
  const part = (taken) => Object.fromEntries(Object.entries(data).filter(([key]) => EVENT_KEY.test(key) === taken));
  return { ...asParameters({ ...event, data: part(true) }), ...asParameters(part(false)) };
}

export const wtFormOf = (batch) =>
  encodeWt(batch.map(encodeWtEvent), { agent: 'Agent (a; b)', dimensions: { width: 1 } });

/** What a server for wt should find in `params[:events]` for this event. */
export function asWtSeesIt({ kind, url, referrer, view, ts, data: { pageName, ...data }, ...rest }) {
  const isWts = Object(pageName) !== pageName && pageName !== undefined;
  const metadata = asRailsSeesIt({ ...rest, data: isWts || pageName === undefined ? data : { pageName, ...data } });
  return {
    ...asParameters({ kind, url, referrer, page_uuid: view, ts, ...(isWts && { page_name: pageName }) }),
    metadata,
  };
}
