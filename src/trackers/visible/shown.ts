import { ancestors, native } from '../../core/tree.js';

/** False for a box that has its place in the layout but is not drawn, as with `visibility: hidden` or `opacity: 0`. */
export function isShown(box: Element): boolean {
  // The options had other names before 2024.
  const options = { visibilityProperty: true, opacityProperty: true, checkVisibilityCSS: true, checkOpacity: true };
  return (
    native(box, 'checkVisibility')?.call(box, options) ??
    (getComputedStyle(box).visibility === 'visible' &&
      ancestors(box).every((step) => getComputedStyle(step).opacity !== '0'))
  );
}
