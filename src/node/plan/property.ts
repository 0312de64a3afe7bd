import type { Schema } from '#plan-libraries';

/** One property, as a sheet describes it. */
export interface Property {
  name: string;
  /** Undefined when the sheet does not say. */
  required?: boolean;
  type?: string;
  isArray?: boolean;
  values?: string;
  constant?: string;
  /** Further rules for a value, and for a list of them, by their names in JSON Schema. */
  rules?: Schema;
  listRules?: Schema;
}

const TYPES = {
  string: /\b(str(ing)?|text|enum|url|uuid|varchar)s?\b/i,
  number: /\b(num(ber|eric)?|float|double|decimal)s?\b/i,
  integer: /\b(int(eger)?|long)s?\b/i,
  boolean: /\bbool(ean)?s?\b|true ?\/ ?false/i,
  object: /\b(object|map|dict(ionary)?)s?\b/i,
  array: /\b(array|list)\b|\[\]/i,
  null: /\bnull(able)?\b/i,
};
type Type = keyof typeof TYPES;

/** Reads words such as `string,null`, `Float` or `List of strings`. A word that is not known asks for nothing. */
export function readType(text: string): { types: Type[]; itemTypes: Type[] } {
  const words = text.normalize('NFKC');
  const found = (Object.keys(TYPES) as Type[]).filter((type) => TYPES[type].test(words));
  const hasItems = found.includes('array') && /\bof\b|[<([]/i.test(text);
  const isOuter = (type: Type) => !hasItems || type === 'array' || type === 'null';
  return { types: found.filter(isOuter), itemTypes: found.filter((type) => !isOuter(type)) };
}

/** Splits at commas, semicolons, bars and line breaks that stand outside brackets and quotes. */
const itemsIn = (text: string): string[] =>
  (text.match(/(?:\([^()]*\)|["“„][^"“”]*["“”]|[^,;|\n])+/g) ?? []).map((item) => item.trim()).filter(Boolean);

const unquoted = (text: string) => text.replace(/^["'`“„‘«](.*)["'`“”’»]$/s, '$1');

/** A sheet does not say whether `1` is a number or a text, unless it gives the type. */
function readingsOf(text: string, types: Type[]): unknown[] {
  const number = text && Number.isFinite(Number(text)) ? Number(text) : text;
  const parsed = /^(true|false)$/i.test(text) ? /^t/i.test(text) : number;
  return types.includes('string') || parsed === text ? [text] : types.length ? [parsed] : [text, parsed];
}

function schemaOf({ type = '', isArray, values = '', constant, rules, listRules }: Property): Schema {
  const { types, itemTypes } = readType(type);
  const isList = isArray || types.includes('array');
  const own = (types.includes('array') ? itemTypes : types).filter((each) => each !== 'null');
  const texts = constant ? [constant] : itemsIn(values.replace(/^\s*\[(.*)\]\s*$/s, '$1'));
  const allowed = texts.flatMap((text) => readingsOf(unquoted(text), own));
  const one: Schema = { ...(own.length && { type: own }), ...(allowed.length && { enum: allowed }), ...rules };
  // A list that is only one of several types says nothing of its items.
  if (types.includes('array') && !itemTypes.length && types.some((each) => each !== 'array' && each !== 'null'))
    return { type: types };
  return isList ? { type: 'array', items: one, ...listRules } : one;
}

const NOTHING = /^(none|n\/?a|no properties|[-–—]+)$/i;
const ANNOTATED = /^(.*?)\s*(?:([*?])|\((.*)\)|(?::|\s[-–—]\s)(.*))\s*$/s;

/** Reads a cell that lists properties, such as `sku*, price (number), coupon (optional)`. */
export function listedProperties(cell: string, required?: boolean): Property[] {
  const lines = cell.split('\n').map((line) => line.replace(/^\s*([-*•·]|\d+[.)])\s+/, ''));
  // On a line of its own, what follows the name may be a sentence with commas.
  const items = lines.flatMap((line) =>
    lines.length > 1 && /^[^,;]*(:|\s[-–—]\s)[^:]*$/.test(line) ? line.trim() : itemsIn(line),
  );
  const properties = items
    .filter((item) => !NOTHING.test(item))
    .map((item): Property => {
      const [, name = item, mark, inBrackets, after] = ANNOTATED.exec(item) ?? [];
      const note = inBrackets ?? after ?? '';
      const says = mark ? mark === '*' : /\boptional\b/i.test(note) ? false : /\brequired\b/i.test(note) || undefined;
      // Only the start of a note is a type. "The number of the order" is none.
      const type = /^\s*(?:(?:optional|required)\W+)?(\w+(?:\[\])?(?: of \w+s)?)\s*(?:$|[,;(–—-])/i.exec(note)?.[1];
      return { name: unquoted(name), required: says ?? required, type };
    });
  // Where some are marked as required, the others are not.
  const marksRequired = required === undefined && properties.some((property) => property.required);
  return properties.map((property) => ({
    ...property,
    required: property.required ?? (marksRequired ? false : undefined),
  }));
}

/** Adds a property to an event's schema. A name such as `items[].id` or `products.$.id` is one of a list's items. */
export function addProperty(event: Schema, property: Property): void {
  const properties = (event.properties ??= Object.create(null) as Record<string, Schema>);
  const [, list, inner] = /^(.+?)(?:\[\d*\]\.|\.\$\.)(.+)$/.exec(property.name) ?? [];
  if (list && inner) {
    const outer = (properties[list] ??= { type: 'array' }) as Schema;
    return addProperty((outer.items ??= {}) as Schema, { ...property, name: inner });
  }
  const { name, type = '' } = property;
  properties[name] = schemaOf(property);
  const isRequired = property.required ?? !/\b(null(able)?|optional)\b/i.test(type);
  event.required = [...(event.required ?? []).filter((other) => other !== name), ...(isRequired ? [name] : [])];
}
