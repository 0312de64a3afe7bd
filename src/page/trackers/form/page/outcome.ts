import type { Declaration } from '../../../core/declaration.js';
import { rootOf } from '../../../core/listen.js';
import { choiceOption, textOption, warnOption } from '../../../core/options.js';
import { descendants, matches, native } from '../../../core/tree.js';
import { isRendered } from '../fields/field.js';

const BUSY = '[aria-busy=true],[role=progressbar],progress:not([value]),[class*=spinner],[class*=loading]';

/** An option that holds a selector; empty when it is absent or wrong. */
export function selectorOption(declaration: Declaration, name: string): string {
  const selector = textOption(declaration, name);
  try {
    if (selector) matches(declaration.element, selector);
    return selector;
  } catch {
    return warnOption(declaration, name, 'use a valid CSS selector') ?? '';
  }
}

/** What, besides `convert()`, makes a conversion. */
export function conversionRule(declaration: Declaration): 'submit' | 'auto' | 'manual' | 'success' {
  const rule = choiceOption(declaration, 'conversion', ['submit', 'auto', 'manual']) ?? 'submit';
  return rule !== 'manual' && selectorOption(declaration, 'success') ? 'success' : rule;
}

/** The matches of `success` that are shown. An empty box that waits for its message is not. */
export function successesOf(declaration: Declaration): Element[] {
  if (conversionRule(declaration) !== 'success') return [];
  const selector = selectorOption(declaration, 'success');
  const roots = new Set([document, rootOf(declaration.element) as Document]);
  const hasArea = (element: Element) =>
    isRendered(element) && Element.prototype.getBoundingClientRect.call(element).height;
  return [...roots]
    .flatMap((root) => [...root.querySelectorAll(selector)])
    .filter((match) => native(match, 'isConnected') && descendants(match).some(hasArea));
}

/** Whether what stands in a form's place says that the answer is still to come. */
export const isBusy = (root: Element): boolean =>
  native(root, 'isConnected') &&
  (descendants(root).some((element) => matches(element, BUSY) && isRendered(element)) ||
    /(\u2026|\.{3})\s*$/.test(Reflect.get(HTMLElement.prototype, 'innerText', root)));
