import type { Schema } from '#plan-libraries';
import type { Data } from '../../common/event.js';
import { isBlank, typeOf } from './plan.js';

/** The schema that some events' data all meet. A property is required if each of them has it. */
export function schemaOfSamples(samples: Data[]): Schema {
  const keys = [...new Set(samples.flatMap((data) => Object.keys(data)))];
  const valuesOf = (key: string) => samples.map((data) => (Object.hasOwn(data, key) ? data[key] : undefined));
  function schemaOf(key: string): Schema {
    const given = valuesOf(key).filter((value) => !isBlank(value));
    return given.length
      ? { type: [...new Set(given.map(typeOf))].sort() as Schema['type'], examples: given.slice(0, 1) }
      : {};
  }
  return {
    properties: Object.fromEntries(keys.map((key) => [key, schemaOf(key)])),
    required: keys.filter((key) => !valuesOf(key).some(isBlank)),
  };
}
