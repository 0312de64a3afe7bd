import { stringify } from './built-ins.js';
import { ownData } from './data.js';
import { declarationsAt, hostOption, type Declaration } from './declaration.js';
import type { Data } from '../../common/event.js';
import { flagOption, isOn, listOption, option, textOption } from './options.js';
import { shared } from './shared.js';
import { ancestors } from './tree.js';

/** What the markup says about an event. */
export interface Context {
  name: string;
  scope: string[];
  data: Data;
  interactive?: boolean;
}

/** Tells one item from another: an item is its name, scope and data. */
export function itemKey({ name, scope, data }: Context): string {
  try {
    return stringify([name, scope, data]);
  } catch {
    // Data that is not JSON still raises its event, for the sink to account for.
    return name;
  }
}

export function pageId(): string {
  const page = shared.page ?? document.getElementsByTagName('track-page')[0];
  return String((page && hostOption(page, 'name')) || document.documentElement.dataset.pageId || '').trim();
}

/** The scopes around an element, outermost first. */
export function scopesOf(element?: Element, chain = ancestors(element)): Declaration[] {
  const scopes: Declaration[] = [];
  for (const ancestor of chain) scopes.unshift(...declarationsAt(ancestor, 'scope'));
  return scopes;
}

/** Whether a declaration is switched on: neither `disabled` nor limited by `pages` to other pages. */
export function isActive(declaration: Declaration): boolean {
  const { element, host } = declaration;
  const pages = listOption(declaration, 'pages');
  return (
    !flagOption(declaration, 'disabled') &&
    (!pages.length || pages.includes(pageId())) &&
    // The scopes around a `selector` tag give its matches no data, but a disabled one still switches the tag off.
    (!host || host === element || scopesOf(host).every((scope) => scope.host !== scope.element || isActive(scope)))
  );
}

/**
 * Merges the scopes around an element with a tracker's own values. Undefined when any of them is switched off.
 * @param chain the ancestors that the element had, if it has left the page.
 */
export function contextOf(element?: Element, own?: Declaration, chain?: Element[]): Context | undefined {
  const context: Context = { name: own ? textOption(own, 'name') : '', scope: [], data: {} };
  for (const layer of scopesOf(element, chain).concat(own ?? [])) {
    if (!isActive(layer)) return;
    const name = layer !== own && textOption(layer, 'name');
    const interactive = option(layer, 'interactive');
    if (name) context.scope.push(name);
    if (interactive != null) context.interactive = isOn(interactive);
    context.data = { ...context.data, ...ownData(layer, element) };
  }
  // Turbo shows a cached copy of a page while it fetches the real one.
  if (!document.documentElement.hasAttribute('data-turbo-preview')) return context;
}
