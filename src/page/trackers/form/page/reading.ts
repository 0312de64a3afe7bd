import { attribute, matches, native } from '../../../core/tree.js';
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

/** Text in these is no message. */
export const NOT_MESSAGE = 'a,button,nav,pre,code,[role=log]';

/** Whether an element has words of its own, apart from those of the elements in it. */
export const hasOwnWords = (element: Element): boolean =>
  !matches(element, 'script,style,option,textarea') &&
  [...native(element, 'childNodes')].some((node) => node instanceof Text && /\p{L}/u.test(node.data));

/** Red and green say the same in every language. Orange and yellow are warnings. */
export function toneOfColour(element: Element): 'error' | 'success' | undefined {
  const { color, backgroundColor } = getComputedStyle(element);
  for (const value of [backgroundColor, color]) {
    const [red = 0, green = 0, blue = 0] = channelsOf(value);
    if (red - Math.max(green, blue) > Math.max(10, 2 * Math.abs(green - blue))) return 'error';
    if (green - red > 10 && green - blue > 4) return 'success';
  }
}

let canvas: OffscreenCanvasRenderingContext2D | null | undefined;

/** A colour's red, green and blue. One in another space, such as `oklch()`, is converted by drawing it. */
function channelsOf(colour: string): Iterable<number> {
  if (colour.startsWith('rgb')) return (colour.match(/\d+/g) ?? []).map(Number);
  canvas ??= new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
  if (!canvas) return [];
  canvas.clearRect(0, 0, 1, 1);
  canvas.fillStyle = colour;
  canvas.fillRect(0, 0, 1, 1);
  return canvas.getImageData(0, 0, 1, 1).data;
}
