// Which buttons do not send their form. The loader has this too, for a page that is left before the tracker has come.

import { hostOption, type Declaration } from '../../core/declaration.js';
import { ancestors, attribute, matches } from '../../core/tree.js';
import { selectorOption } from './form-options.js';

/**
 * Captions of Back and Cancel buttons. Only whole captions match, since "Cancel my plan" may be what the form is for.
 */
const BACK =
  /^\P{L}*(cancel|close|(go )?back|prev(ious)?( step)?|reset|clear|no,? thanks|abbrechen|zur\u00fcck|annuler|retour|cancelar|volver|annulla|indietro)\P{L}*$/iu;
/** Submit buttons that ask the server for the same form again. */
const BRINGS_BACK =
  /preview|vorschau|aper\u00e7u|pr\u00e9visuali|vista previa|anteprima|recalculate|refresh|update (cart|basket|totals?)|apply (coupon|code|voucher)|^add (another|more|row)/i;

export const wordsOn = (button: Element): string =>
  (button instanceof HTMLInputElement ? button.value : button.textContent).trim() ||
  (attribute(button, 'aria-label') ?? '');

export const submits = (button: Element): boolean => /^(submit|image)$/.test(String(hostOption(button, 'type')));

export const saysBack = (button: Element): boolean => BACK.test(wordsOn(button));

/** Whether a button closes the form's dialog in place of sending the form. */
export function closesDialog(button: Element): boolean {
  const { form, formMethod, formNoValidate } = button as HTMLButtonElement;
  const method = form && attribute(form, 'method')?.toLowerCase();
  return (
    (formMethod || method) === 'dialog' &&
    (method === 'post' || formNoValidate || saysBack(button) || BACK.test(attribute(button, 'value') ?? ''))
  );
}

/**
 * Whether a button does not send the form for good, even if it submits: Cancel, Back or Preview, or any that the
 * author's `send` leaves out.
 * @param hasOtherWay whether another button sends. A form's only submit button does, whatever it says.
 */
export function backsOut(button: Element, declaration: Declaration, hasOtherWay: () => boolean): boolean {
  const send = selectorOption(declaration, 'send');
  if (send) return !ancestors(button).some((step) => matches(step, send));
  if (attribute(button, 'type') === 'reset' || closesDialog(button)) return true;
  return (saysBack(button) || BRINGS_BACK.test(wordsOn(button))) && (!submits(button) || hasOtherWay());
}
