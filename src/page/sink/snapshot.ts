import { hasBlanketToJson } from '../core/built-ins.js';
import type { Data } from '../../common/event.js';
import { MAX_DEPTH } from './limits.js';

/**
 * A deep copy of an event with its URLs redacted, for one sink to keep and change.
 * @throws RangeError when it nests too deep, as circular data does.
 */
export function snapshot<Value>(value: Value, redact: (text: string) => string, depth = 0): Value {
  if (typeof value === 'string') return redact(value) as Value;
  if (!value || typeof value !== 'object') return value;
  if (depth > MAX_DEPTH) throw new RangeError(`data nests deeper than ${MAX_DEPTH} levels`);
  const copy = (item: unknown) => snapshot(item, redact, depth + 1);
  const { toJSON } = value as Data;
  // Prototype's `toJSON` puts quotes around a date.
  if (value instanceof Date) return (isNaN(+value) ? null : value.toISOString()) as Value;
  if (typeof toJSON === 'function' && !hasBlanketToJson(value)) return copy(toJSON.call(value)) as Value;
  if (Array.isArray(value)) return value.map(copy) as Value;
  const result = { ...value } as Data;
  for (const key of Object.getOwnPropertyNames(result)) result[key] = copy(result[key]);
  return result as Value;
}
