import { rootOf } from '../../../core/listen.js';
import { attribute, childrenOf, matches, native } from '../../../core/tree.js';
import { isButton } from '../page/buttons.js';
import {
  bindingOf,
  EDITABLE,
  isConcealed,
  isCustom,
  isFormAssociated,
  nameAttributeOf,
  NATIVE,
  WIDGET,
  type Field,
} from './field.js';
import { joinPartners } from './partners.js';

const CONTROL = `${NATIVE},${EDITABLE},${WIDGET}`;
const RADIO = '[type=radio],[role=radio]';

/** Whether the coming or going of this element can change a form's fields or their sections. */
export const mayBeField = (element: Element): boolean =>
  matches(element, CONTROL + ',legend') || native(element, 'localName').includes('-');

const join = (element: Element, inner: Field[]): Field => ({
  element,
  parts: [element, ...inner.flatMap(({ parts }) => parts)],
});

/** Whether a custom element is one field, and not a layout that holds some. */
function isHost(host: Element, inner: Field[]): boolean {
  if (isButton(host)) return false;
  if (isFormAssociated(host)) return true;
  const shown = inner.filter(({ element }) => !isConcealed(element));
  const names = new Set(shown.flatMap(({ parts }) => parts.map(nameAttributeOf).find(Boolean) ?? []));
  const [first, second] = shown;
  const isSole = !!first && !second;
  if (!nameAttributeOf(host)) return isSole && 'value' in host && rootOf(first.element) === host.shadowRoot;
  return 'value' in host ? names.size <= 1 : isSole && !names.size;
}

function fieldsIn(element: Element, isOwn: (element: Element) => boolean): Field[] {
  if (!isOwn(element)) return [];
  if (matches(element, `${NATIVE},${EDITABLE}`)) return [join(element, [])];
  const inner = childrenOf(element).flatMap((child) => fieldsIn(child, isOwn));
  if (element instanceof HTMLFormElement) return inner;
  if (bindingOf(element) || (isCustom(element) && isHost(element, inner))) return [join(element, inner)];

  // Radio buttons with no name are one field by standing together. A box for "other" among them is a field of its own.
  const isChoice = ({ element }: Field) => matches(element, RADIO) || matches(element, '[type=hidden]');
  const holdsRadios = inner.filter((field) => matches(field.element, '[role=radio]:not(input)')).length > 1;
  if (attribute(element, 'role') === 'radiogroup' || holdsRadios) {
    return [join(element, inner.filter(isChoice)), ...inner.filter((field) => !isChoice(field))];
  }
  return matches(element, WIDGET) ? [join(element, inner)] : inner;
}

/** The list that a combobox opens is no second field. */
function isPopup({ element }: Field, index: number, fields: Field[]): boolean {
  if (!matches(element, '[role=listbox]:not([aria-haspopup])')) return false;
  const opener = fields.slice(0, index).findLast((field) => !isConcealed(field.element));
  const opensIt = (part: Element) => {
    const target = attribute(part, 'aria-controls') ?? attribute(part, 'aria-owns');
    return target ? target.split(' ').includes(element.id) : matches(part, '[role=combobox],[aria-haspopup=listbox]');
  };
  return !!opener?.parts.some(opensIt);
}

/**
 * The fields in and under these elements, in document order, through open shadow roots.
 * @param isOwn false for an element that belongs to another form, with all inside it.
 */
export function findFields(roots: Element[], isOwn: (element: Element) => boolean): Field[] {
  const found = roots.flatMap((root) => fieldsIn(root, isOwn));
  return joinPartners(
    found.filter((field, index) => !isPopup(field, index, found)),
    roots,
  );
}
