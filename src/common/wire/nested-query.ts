import { MAX_DEPTH } from './decode-event.js';

/** A value of a query. Keys are held in maps, where no name is special. `null` is a name without `=`. */
export type Nested = string | null | Nested[] | Branch;
export type Branch = Map<string, Nested>;

function unescape(text: string): string {
  try {
    return decodeURIComponent(text.replaceAll('+', ' '));
  } catch {
    // A stray `%` or a cut character. This parser is slower, and keeps the rest of the text.
    return new URLSearchParams(`text=${text}`).get('text') ?? '';
  }
}

/** `a[][b]` gives `a`, an empty step, and `b`. A name in no such form is a single key. */
function steps(name: string): string[] {
  const start = name.indexOf('[');
  if (start < 1 || !name.endsWith(']')) return [name];
  // The path is cut well past the limit: its event is still refused as too deep, and no walk overflows the stack.
  return [name.slice(0, start), ...name.slice(start + 1, -1).split('][', 2 * MAX_DEPTH)];
}

function has(node: Nested | undefined, path: string[]): boolean {
  for (const step of path) node = node instanceof Map ? node.get(step) : undefined;
  return node !== undefined;
}

/** Returns the node with the value put in. Where Rack would raise on a clash of types, the earlier value stays. */
function put(node: Nested | undefined, [step, ...rest]: string[], value: string | null): Nested {
  if (step === undefined) return value;
  if (step) {
    const branch = node ?? new Map<string, Nested>();
    return branch instanceof Map ? branch.set(step, put(branch.get(step), rest, value)) : branch;
  }
  const list = node ?? [];
  if (!Array.isArray(list)) return list;
  const last = list.at(-1);
  // Nothing marks where an item of a list ends: a key that the last item has already begins the next.
  if (last instanceof Map && rest.length && !has(last, rest)) put(last, rest, value);
  else list.push(put(undefined, rest, value));
  return list;
}

/** Reads bracketed names as Rack's `parse_nested_query` does. Only `&` separates, as in Rack 3. */
export function parseNestedQuery(query: string): Branch {
  const root: Branch = new Map();
  for (const parameter of query.split('&')) {
    const equals = parameter.indexOf('=');
    const name = unescape(equals < 0 ? parameter : parameter.slice(0, equals));
    if (name) put(root, steps(name), equals < 0 ? null : unescape(parameter.slice(equals + 1)));
  }
  return root;
}
