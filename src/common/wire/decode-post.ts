import { type Batch, decodeBatch, isRecord, isTooDeep, TOO_DEEP, WireError } from './decode-event.js';
import { WIRE_VERSION } from './post.js';

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new WireError(text ? `The body is not JSON: ${(error as Error).message}` : 'The body is empty.');
  }
}

/** Reads the body of a POST. A `wt` client sends the same shape without `v`. */
export function decodePost(text: string): Batch {
  const body = parseJson(text);
  const { v = WIRE_VERSION, rts, payload, events = payload } = isRecord(body) ? body : {};
  if (v === WIRE_VERSION && Array.isArray(events)) return decodeBatch(events, rts);

  if (isTooDeep(body)) throw new WireError(`The body is ${TOO_DEEP}.`);
  if (v === WIRE_VERSION) throw new WireError('The body must be a JSON object with an "events" list.');
  throw new WireError(
    `The body has "v": ${JSON.stringify(v).slice(0, 20)}; this server reads version ${WIRE_VERSION}.`,
  );
}
