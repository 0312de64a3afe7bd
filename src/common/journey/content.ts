import type { Data, TrackDetail } from '../event.js';
import type { Content, Delivery } from './journey.js';

/** The facts that reports are grouped by. The others are times, positions and markup, which vary by run or by design. */
function steadyFacts({ kind, facts }: Partial<TrackDetail>): Data | undefined {
  const { section, field, error, depth, fields, percent } = facts ?? {};
  const steady = Object.entries({
    section,
    field,
    error,
    depth,
    fields: Array.isArray(fields) ? fields.map((one) => String(one?.name)).sort() : undefined,
    // Only that of a progress event is a mark.
    percent: String(kind).endsWith('_progress') ? percent : undefined,
  }).filter(([, value]) => value !== undefined);
  return steady.length ? Object.fromEntries(steady) : undefined;
}

function asJson(data: unknown): Data {
  try {
    const copy = JSON.parse(JSON.stringify(data));
    return copy && typeof copy === 'object' && !Array.isArray(copy) ? copy : {};
  } catch {
    // No sink could send such data either.
    return {};
  }
}

/** Copies what a journey keeps of an event, as it would come back from JSON. A transform may have left anything out. */
export function contentOf(detail: Partial<TrackDetail>): Content {
  const { kind, name, scope, data } = detail;
  const facts = steadyFacts(detail);
  return {
    kind: String(kind),
    name: String(name ?? ''),
    scope: Array.isArray(scope) ? [...scope].map(String) : [],
    data: asJson(data),
    ...(facts && { facts: asJson(facts) }),
  };
}

/** How what a sink sends differs from the event that it heard. */
export function alterationsOf(heard: TrackDetail, before: Content, sending: TrackDetail): Delivery {
  const after = { facts: {}, ...contentOf(sending) };
  const original: Data = { facts: {}, ...before };
  const sent = Object.entries(after).filter(([key, value]) => JSON.stringify(value) !== JSON.stringify(original[key]));
  const onlyIn = (one: object, other: object) =>
    Object.entries(one).flatMap(([key, value]) => (value === undefined || key in other ? [] : key));
  const [adds, omits] = [onlyIn(sending, heard).sort(), onlyIn(heard, sending).sort()];
  return {
    ...(sent.length && { sent: Object.fromEntries(sent) }),
    ...(adds.length && { adds }),
    ...(omits.length && { omits }),
  };
}
