import { ancestors, native } from '../../core/tree.js';

/** These older names are the ones that every browser with `checkVisibility` knows. */
const OPTIONS = { checkVisibilityCSS: true, checkOpacity: true };
/** WebKit's check does not follow an opacity that is being animated. */
const IS_WEBKIT = globalThis.navigator?.vendor?.startsWith('Apple');

/** False for a box that has its place in the layout but is not drawn, as with `visibility: hidden` or `opacity: 0`. */
export function isShown(box: Element): boolean {
  const check = native(box, 'checkVisibility');
  if (check && !IS_WEBKIT) return check.call(box, OPTIONS);
  return (
    getComputedStyle(box).visibility === 'visible' &&
    ancestors(box).every((step) => getComputedStyle(step).opacity !== '0')
  );
}
