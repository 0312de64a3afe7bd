import { attribute, matches } from '../../../core/tree.js';
import { isBackWord, saysBack, saysBringBack, saysForward, saysHelper, submits, wordsOn } from '../fields/buttons.js';
import type { FieldList } from '../fields/field-list.js';
import { isRendered } from '../fields/field.js';

/** Whether a button closes the form's dialog in place of sending the form. */
export function closesDialog(button: Element): boolean {
  const { form, formMethod, formNoValidate } = button as HTMLButtonElement;
  const method = form && attribute(form, 'method')?.toLowerCase();
  return (
    (formMethod || method) === 'dialog' &&
    (method === 'post' || formNoValidate || saysBack(button) || isBackWord(attribute(button, 'value') ?? ''))
  );
}

/** Whether a button does not send the form for good, even if it submits: Cancel, Back or Preview. */
export function backsOut(button: Element, fields: FieldList): boolean {
  if (attribute(button, 'type') === 'reset' || closesDialog(button)) return true;
  if (!saysBack(button) && !saysBringBack(button)) return false;
  // A form's only submit button sends it, whatever it says. "Reset" may be what the form is for.
  const isOtherWay = (other: Element) =>
    other !== button && (submits(other) || saysForward(other)) && isRendered(other);
  return !fields.hasForm || !submits(button) || fields.buttons.some(isOtherWay);
}

export const isDisabled = (button: Element): boolean => matches(button, ':disabled,[disabled],[aria-disabled=true]');

/** The buttons that are shown and send the form. Where none is a submit button, they are those after its last field. */
export function sendingButtons(fields: FieldList): Element[] {
  const isUsable = (button: Element) => isRendered(button) && !backsOut(button, fields);
  // With no form, every <button> has the type "submit" and the type says nothing.
  const isDeclared = fields.hasForm ? submits : (button: Element) => attribute(button, 'type') === 'submit';
  const declared = fields.buttons.filter(isDeclared).filter(isUsable);
  if (declared.length) return declared;
  const plain = fields.buttons.filter((each) => !matches(each, '[aria-haspopup],[aria-expanded],[aria-pressed]'));
  const forward = plain.filter(saysForward).filter(isUsable);
  if (forward.length) return forward;
  const after = plain.filter((button) => fields.followsLastShown(button) && isUsable(button));
  const worded = after.filter((button) => !saysHelper(button));
  // A lone button with only an icon may send. A row of them is a calendar's days or a stepper.
  return worded.length || after.length > 1 ? worded : after.filter((button) => !/\d/.test(wordsOn(button)));
}

/** Whether a press on this button is a try at sending. */
export const sends = (button: Element, fields: FieldList): boolean =>
  (button as HTMLButtonElement).form && submits(button)
    ? !backsOut(button, fields)
    : sendingButtons(fields).includes(button);

/** Whether a form with no field showing still waits to be sent, as the review step of a checkout does. */
export const asksToConfirm = (fields: FieldList): boolean => fields.hasForm && sendingButtons(fields).some(submits);
