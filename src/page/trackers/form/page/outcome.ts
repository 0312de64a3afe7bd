import type { Declaration } from '../../../core/declaration.js';
import { rootOf } from '../../../core/listen.js';
import { descendants, matches, native } from '../../../core/tree.js';
import { isRendered } from '../fields/field.js';
import { conversionRule, selectorOption } from '../form-options.js';

const BUSY = '[aria-busy=true],[role=progressbar],progress:not([value]),[class*=spinner],[class*=loading]';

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
