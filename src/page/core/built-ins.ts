// Old libraries replace built-ins with versions of their own. These stand in for the ones that are known to differ.

/** Whether an object's `toJSON` is one that a library gave to every list or object. Prototype's returns text. */
export function hasBlanketToJson(value: object): boolean {
  const { toJSON } = value as { toJSON?: unknown };
  return !!toJSON && [[], {}].some((blank) => (blank as { toJSON?: unknown }).toJSON === toJSON);
}

/** A replacer is given what `toJSON` returned, but can still read the original from its holder. */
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
