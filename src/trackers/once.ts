import type { Declaration } from '../core/declaration.js';
import { emit } from '../core/emit.js';
import type { Facts, Kind } from '../core/event.js';
import { flagOption } from '../core/options.js';

/** For each tracked element, the hosts (or in the attribute form, the families) that have raised their one event. */
const spent = new WeakMap<Element, unknown[]>();

/** Raises an event, unless the declaration has `once` and has raised one already. */
export function emitUnlessSpent(declaration: Declaration, kind: Kind, facts?: Facts): void {
  const { element, host, family } = declaration;
  const once = flagOption(declaration, 'once');
  const done = spent.get(element) ?? [];
  if (once && done.includes(host ?? family)) return;
  if (emit(declaration, kind, facts) && once) spent.set(element, [...done, host ?? family]);
}
