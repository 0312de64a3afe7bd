import { ancestors, attribute, descendants, matches } from '../../../core/tree.js';
import { EDITABLE, NATIVE, type Field } from '../fields/field.js';

const ARIA_STATES = ['aria-checked', 'aria-valuenow', 'aria-valuetext', 'aria-pressed'];

function valueOf(part: Element): unknown {
  const { value, checked, selectedOptions } = part as HTMLInputElement & HTMLSelectElement;
  if (part instanceof HTMLSelectElement) return [...selectedOptions].map((option) => option.value);
  // A mask draws its blanks and brackets when the box gets focus, and takes them away again.
  if (matches(part, `textarea,input:not([type=hidden]),${EDITABLE}`))
    return [String(value ?? part.textContent).replace(/[\s_()/.:-]/g, ''), checked];
  return [Object(value) === value && !Array.isArray(value) ? 0 : String(value), checked];
}

/** Parts of a select-like widget that come and go, and are not its value: the open list, alerts and so on. */
const PASSING = '[role=listbox],[role=alert],[role=status],[aria-live],[hidden],ul,[class*=error],[class*=invalid]';

function textIn(element?: Element | null): string {
  const textOf = (node: Node) => {
    if (node instanceof Text) return node.data;
    return node instanceof Element && !matches(node, PASSING) ? textIn(node) : '';
  };
  return [...(element?.childNodes ?? [])].map(textOf).join('').trim();
}

/** What a list shows as chosen, where no control holds it. */
export function shownChoice({ element, parts }: Field): string {
  if (matches(element, '[role=listbox]:not([aria-haspopup])'))
    return [...element.querySelectorAll('[aria-selected=true]')].map(textIn).join();
  // The box of a searchable list stays empty, and the choice is drawn beside it.
  if (matches(element, 'input[role=combobox]') && parts.length === 1) {
    const boxes = ancestors(element).slice(1, 3);
    return (
      boxes
        .map((box) =>
          !(box instanceof HTMLFormElement) && box.querySelectorAll(NATIVE).length === 1 ? textIn(box) : '',
        )
        .find(Boolean) ?? ''
    );
  }
  return parts.some((part) => matches(part, NATIVE)) ? '' : textIn(element);
}

/** Text that differs when the field's value does. It is only ever compared, and is dropped when the stay ends. */
export function stateOf(field: Field): string {
  const states = descendants(field.element).flatMap((inner) =>
    ARIA_STATES.flatMap((name) => attribute(inner, name) ?? []),
  );
  return JSON.stringify([field.parts.map(valueOf), states, shownChoice(field)]);
}

/** Whether a field has a box with text in it. Passwords aside, which a page clears when it refuses them. */
export const holdsText = ({ parts }: Field): boolean =>
  parts.some(
    (part) =>
      matches(part, 'textarea,input:not([type=hidden],[type=checkbox],[type=radio],[type=range],[type=password])') &&
      !!(part as HTMLInputElement).value,
  );

/** Whether nothing is typed, ticked or chosen in a field. */
export const isBlank = ({ parts }: Field): boolean =>
  (parts as HTMLInputElement[]).every((part) => !(/checkbox|radio/.test(part.type) ? part.checked : part.value));
