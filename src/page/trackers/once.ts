import type { Declaration } from '../core/declaration.js';
import { flagOption } from '../core/options.js';

/** For each tracked element, the hosts (or in the attribute form, the families) that have raised their one event. */
const spent = new WeakMap<Element, unknown[]>();

/** Raises an event, unless the declaration has `once` and has raised one already. */
export function unlessSpent(declaration: Declaration, raise: () => boolean): void {
  const { element, host, family } = declaration;
  const once = flagOption(declaration, 'once');
  const done = spent.get(element) ?? [];
  if (once && done.includes(host ?? family)) return;
  if (raise() && once) spent.set(element, [...done, host ?? family]);
}
