import { ancestors, native } from '../core/tree.js';

/** The element's box in the viewport. One with `display: contents` has none, so its content's is taken. */
export function boxOf(element: Element): DOMRect {
  const box = Element.prototype.getBoundingClientRect.call(element);
  if (box.width || box.height) return box;
  const content = native(element, 'ownerDocument').createRange();
  content.selectNodeContents(element);
  return content.getBoundingClientRect();
}

/** Whether the element is laid out and not hidden by its style. It may be scrolled out of view. */
export function isShown(element: Element): boolean {
  const { width, height } = boxOf(element);
  if (!(width || height) || getComputedStyle(element).visibility !== 'visible') return false;
  // The content of a closed <details> keeps its box.
  const boxed = ancestors(element).find((outer) => getComputedStyle(outer).display !== 'contents') ?? element;
  return Element.prototype.checkVisibility?.call(boxed) ?? true;
}
