import { attribute } from '../../../core/tree.js';
import { isRendered } from '../fields/field.js';

/** Classes that mention errors without marking one: utility classes such as `invalid:border-red`, and `no-error`. */
const NO_MARK = /[:[]|(^|[-_])(no|hide|without)[-_]|^ng-/i;

/** An element's classes, without those that `NO_MARK` matches. */
export const meaningfulClasses = (classes: string | null): string[] =>
  classes?.split(/\s+/).filter((name) => !NO_MARK.test(name)) ?? [];

export const classesOf = (element: Element): string => meaningfulClasses(attribute(element, 'class')).join(' ');

/** The classes by which Vue's and React's transitions fade something out. */
const FADING = '[class*=-leave-active],[class*=-exit-active]';

/** An empty or hidden box is only waiting for its message, and one that is fading out has been withdrawn. */
export const isReadable = (message: Element): boolean =>
  /\p{L}/u.test(message.textContent) &&
  isRendered(message) &&
  getComputedStyle(message).opacity !== '0' &&
  !Element.prototype.closest.call(message, FADING);
