import type { Data } from '../../common/event.js';
import { isRecord } from '../../common/wire/decode-event.js';
import { columnText, MAX_TEXT } from '../../common/column-text.js';

/** Dotted keys repeat their prefix, so a small event could otherwise make a very large row. */
const MAX_DATA_TEXT = 16_000;
export const ITEM_COST = 32;

const TYPE_NAMES: Record<string, string> = { s: 'text', n: 'number', b: 'boolean', o: 'list', '-': 'null' };

/** An event's `data` as the columns hold it. */
export interface FlatData {
  keys: string[];
  values: string[];
  /** For each key: a tab, a letter for its type, and the key. A tracker has few such texts, so they group quickly. */
  types: string;
  room: number;
}

/** Lists nested records under dotted keys, as `product.id`. */
export function flatten(
  data: Data,
  prefix = '',
  flat: FlatData = { keys: [], values: [], types: '', room: MAX_DATA_TEXT },
): FlatData {
  for (const name of Object.keys(data)) {
    if (flat.room <= 0) break;
    const value = data[name];
    if (isRecord(value)) flatten(value, `${prefix}${name}.`.slice(0, MAX_TEXT), flat);
    else {
      const key = columnText(prefix + name);
      const text = columnText(value);
      flat.keys.push(key);
      flat.values.push(text);
      flat.types += `\t${value === null ? '-' : (typeof value)[0]}${key}`;
      flat.room -= key.length + text.length + ITEM_COST;
    }
  }
  return flat;
}

/** Reads `FlatData.types`: each key's type, in a word. */
export function typesByKey(types: string): Map<string, string> {
  const entries = types.split('\t').slice(1);
  return new Map(entries.map((entry) => [entry.slice(1), TYPE_NAMES[entry.charAt(0)] ?? 'text']));
}
