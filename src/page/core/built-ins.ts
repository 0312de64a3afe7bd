// Old libraries such as Prototype replace built-ins with versions that behave differently. These helpers avoid those.

/** Whether an object's `toJSON` is one that a library gave to every list or object. Prototype's returns text. */
export function hasBlanketToJson(value: object): boolean {
  const { toJSON } = value as { toJSON?: unknown };
  return !!toJSON && [[], {}].some((blank) => (blank as { toJSON?: unknown }).toJSON === toJSON);
}

/**
 * A JSON replacer that ignores such a `toJSON`. It is given the converted value, and reads the original from `this`.
 */
function original(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const given = this[key];
  return given && typeof given === 'object' && hasBlanketToJson(given) ? given : value;
}

/** `JSON.stringify`, as on a page that has changed no prototype. */
export const stringify = (value: unknown): string => JSON.stringify(value, hasBlanketToJson([]) ? original : undefined);

/** Takes an address apart, relative to the page. Old pages often have a global variable called `URL`. */
export function parseAddress(text: string): HTMLAnchorElement {
  const link = document.createElement('a');
  link.href = text;
  return link;
}
