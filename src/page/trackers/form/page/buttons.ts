import { hostOption } from '../../../core/declaration.js';
import { ancestors, attribute, descendants, matches, native } from '../../../core/tree.js';
import { isRendered, type Field } from '../fields/field.js';

const BUTTON =
  'button,input:is([type=submit],[type=image],[type=button],[type=reset]),[role=button],' +
  'a:is(:not([href]),[href="#"],[href^="javascript:"])';
/** Whole captions only: "Cancel my plan" may be just what the form is for. */
const BACK =
  /^\P{L}*(cancel|close|(go )?back|prev(ious)?( step)?|reset|clear|no,? thanks|abbrechen|zur\u00fcck|annuler|retour|cancelar|volver|annulla|indietro)\P{L}*$/iu;
const FORWARD = /\b(send|submit|next|continue|save|finish)\b/i;
/** Buttons that work on a field, and stay on the form. */
const HELPER = /^\P{L}*(show|hide|add (another|more|row)|remove|upload|browse|choose)\b|^\P{L}*$/iu;

const isCustomButton = (element: Element): boolean => /-(button|btn)$/.test(native(element, 'localName'));

export const isButton = (element: Element): boolean => matches(element, BUTTON) || isCustomButton(element);

/** A component speaks for the `<button>` inside it, which has neither its type nor its words. */
export const buttonIn = (path: Element[]): Element | undefined => path.find(isCustomButton) ?? path.find(isButton);

const wordsOn = (button: Element): string =>
  (button instanceof HTMLInputElement ? button.value : button.textContent).trim() ||
  (attribute(button, 'aria-label') ?? '');

const submits = (button: Element): boolean => /^(submit|image)$/.test(String(hostOption(button, 'type')));

/** Whether a button closes the form's dialog in place of sending the form. */
export function closesDialog(button: Element): boolean {
  const { form, formMethod, formNoValidate } = button as HTMLButtonElement;
  const method = form && attribute(form, 'method')?.toLowerCase();
  return (
    (formMethod || method) === 'dialog' &&
    (method === 'post' || formNoValidate || [wordsOn(button), attribute(button, 'value') ?? ''].some(isBackWord))
  );
}

const isBackWord = (text: string): boolean => BACK.test(text);

/** Whether a button backs out of the form, even if it does so by a submit. */
export const backsOut = (button: Element): boolean =>
  attribute(button, 'type') === 'reset' || closesDialog(button) || isBackWord(wordsOn(button));

/** Whether its words say that it leaves this step, in either direction. */
export const movesOn = (button: Element): boolean => backsOut(button) || FORWARD.test(wordsOn(button));

export const isDisabled = (button: Element): boolean => matches(button, ':disabled,[disabled],[aria-disabled=true]');

/** Whether the tracked element is a `<form>`, holds one, or stands in one. */
export const hasForm = (root: Element): boolean =>
  [...ancestors(root), ...descendants(root)].some((element) => element instanceof HTMLFormElement);

/** The buttons that are shown and send the form. Where none is a submit button, they are those after its last field. */
export function sendingButtons(root: Element, shown: Field[]): Element[] {
  const all = descendants(root);
  const inFields = new Set(shown.flatMap(({ element }) => descendants(element)));
  const buttons = all.filter(
    (each) =>
      isButton(each) &&
      !inFields.has(each) &&
      buttonIn(ancestors(each)) === each &&
      isRendered(each) &&
      !backsOut(each),
  );
  // With no form, every <button> has the type "submit" and the type says nothing.
  const declared = buttons.filter(hasForm(root) ? submits : (button) => attribute(button, 'type') === 'submit');
  if (declared.length) return declared;
  const lastField = all.indexOf(shown.at(-1)?.element as Element);
  const plain = buttons.filter((button) => !matches(button, '[aria-haspopup],[aria-expanded],[aria-pressed]'));
  const after = plain.filter((button) => all.indexOf(button) > lastField);
  const worded = after.filter((button) => !HELPER.test(wordsOn(button)));
  const forward = plain.filter((button) => FORWARD.test(wordsOn(button)));
  if (forward.length) return forward;
  // An arrow or an icon alone may send. Rows of them are a calendar's days or a stepper.
  return worded.length || after.length > 1 ? worded : after.filter((button) => !/\d/.test(wordsOn(button)));
}

/** Whether a press on this button is a try at sending. */
export const sends = (button: Element, root: Element, shown: () => Field[]): boolean =>
  (button as HTMLButtonElement).form && submits(button)
    ? !backsOut(button)
    : sendingButtons(root, shown()).includes(button);

/** Whether a form with no field showing still waits to be sent, as the review step of a checkout does. */
export const asksToConfirm = (root: Element): boolean => hasForm(root) && sendingButtons(root, []).some(submits);
