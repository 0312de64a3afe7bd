import { attribute, matches, native } from '../../../core/tree.js';
import { saysBack, wordsOn } from '../backing-out.js';

const BUTTON =
  'button,input:is([type=submit],[type=image],[type=button],[type=reset]),[role=button],' +
  'a:is(:not([href]),[href="#"],[href^="javascript:"])';
const FORWARD = /\b(send|submit|next|continue|save|finish)\b/i;
/** Buttons that work on a field, and stay on the form. */
const HELPER = /^\P{L}*(show|hide|add (another|more|row)|remove|upload|browse|choose)\b|^\P{L}*$/iu;

const isCustomButton = (element: Element): boolean => /-(button|btn)$/.test(native(element, 'localName'));

export const isButton = (element: Element): boolean => matches(element, BUTTON) || isCustomButton(element);

/**
 * The button on an event's path. A button component is preferred to its inner `<button>`, which lacks its type and
 * caption.
 */
export const buttonIn = (path: Element[]): Element | undefined => path.find(isCustomButton) ?? path.find(isButton);

export const saysForward = (button: Element): boolean => FORWARD.test(wordsOn(button));
export const saysHelper = (button: Element): boolean => HELPER.test(wordsOn(button));

/** Whether its words say that it leaves this step, in either direction. */
export const movesOn = (button: Element): boolean =>
  attribute(button, 'type') === 'reset' || saysBack(button) || saysForward(button);
