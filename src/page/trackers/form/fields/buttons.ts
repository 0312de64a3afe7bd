import { hostOption } from '../../../core/declaration.js';
import { attribute, matches, native } from '../../../core/tree.js';

const BUTTON =
  'button,input:is([type=submit],[type=image],[type=button],[type=reset]),[role=button],' +
  'a:is(:not([href]),[href="#"],[href^="javascript:"])';
/**
 * Captions of Back and Cancel buttons. Only whole captions match, since "Cancel my plan" may be what the form is for.
 */
const BACK =
  /^\P{L}*(cancel|close|(go )?back|prev(ious)?( step)?|reset|clear|no,? thanks|abbrechen|zur\u00fcck|annuler|retour|cancelar|volver|annulla|indietro)\P{L}*$/iu;
const FORWARD = /\b(send|submit|next|continue|save|finish)\b/i;
/** Buttons that work on a field, and stay on the form. */
const HELPER = /^\P{L}*(show|hide|add (another|more|row)|remove|upload|browse|choose)\b|^\P{L}*$/iu;
/** Submit buttons that ask the server for the same form again. */
const BRINGS_BACK =
  /preview|vorschau|aper\u00e7u|pr\u00e9visuali|vista previa|anteprima|recalculate|refresh|update (cart|basket|totals?)|apply (coupon|code|voucher)|^add (another|more|row)/i;

const isCustomButton = (element: Element): boolean => /-(button|btn)$/.test(native(element, 'localName'));

export const isButton = (element: Element): boolean => matches(element, BUTTON) || isCustomButton(element);

/**
 * The button on an event's path. A button component is preferred to its inner `<button>`, which lacks its type and
 * caption.
 */
export const buttonIn = (path: Element[]): Element | undefined => path.find(isCustomButton) ?? path.find(isButton);

export const wordsOn = (button: Element): string =>
  (button instanceof HTMLInputElement ? button.value : button.textContent).trim() ||
  (attribute(button, 'aria-label') ?? '');

export const submits = (button: Element): boolean => /^(submit|image)$/.test(String(hostOption(button, 'type')));

export const isBackWord = (text: string): boolean => BACK.test(text);
export const saysBack = (button: Element): boolean => isBackWord(wordsOn(button));
export const saysForward = (button: Element): boolean => FORWARD.test(wordsOn(button));
export const saysHelper = (button: Element): boolean => HELPER.test(wordsOn(button));
export const saysBringBack = (button: Element): boolean => BRINGS_BACK.test(wordsOn(button));

/** Whether its words say that it leaves this step, in either direction. */
export const movesOn = (button: Element): boolean =>
  attribute(button, 'type') === 'reset' || saysBack(button) || saysForward(button);
