import { rootOf } from '../../../core/listen.js';
import { attribute, descendants, matches } from '../../../core/tree.js';
import { backsOut, submits, wordsOn } from '../backing-out.js';
import { saysForward, saysHelper } from '../fields/buttons.js';
import type { FieldList } from '../fields/field-list.js';
import { isRendered } from '../fields/field.js';
import { selectorOption } from '../form-options.js';

export const backsOutOf = (button: Element, { declaration, hasForm, buttons }: FieldList): boolean =>
  backsOut(
    button,
    declaration,
    () =>
      !hasForm ||
      buttons.some((other) => other !== button && (submits(other) || saysForward(other)) && isRendered(other)),
  );

export const isDisabled = (button: Element): boolean => matches(button, ':disabled,[disabled],[aria-disabled=true]');

/** The controls that the author or the platform says send the form. Undefined where neither says. */
export function declaredSenders(fields: FieldList): Element[] | undefined {
  const { declaration, hasForm } = fields;
  const send = selectorOption(declaration, 'send');
  if (send) {
    // A dialog's button may stand outside its form.
    const inside = descendants(declaration.element).filter((element) => matches(element, send));
    return (inside.length ? inside : [...(rootOf(declaration.element) as Document).querySelectorAll(send)]).filter(
      isRendered,
    );
  }
  // With no form, every <button> has the type "submit" and the type says nothing.
  const isDeclared = hasForm ? submits : (button: Element) => attribute(button, 'type') === 'submit';
  const declared = fields.buttons.filter(
    (button) => isDeclared(button) && isRendered(button) && !backsOutOf(button, fields),
  );
  return declared.length ? declared : undefined;
}

/** The controls that are shown and send the form. Where none is declared, they go by their words and their place. */
export function sendingButtons(fields: FieldList): Element[] {
  const declared = declaredSenders(fields);
  if (declared) return declared;
  const isUsable = (button: Element) => isRendered(button) && !backsOutOf(button, fields);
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
    ? !backsOutOf(button, fields)
    : sendingButtons(fields).includes(button);

/** Whether a form with no field showing still waits to be sent, as the review step of a checkout does. */
export const asksToConfirm = (fields: FieldList): boolean => fields.hasForm && sendingButtons(fields).some(submits);
