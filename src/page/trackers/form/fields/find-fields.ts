import { rootOf } from '../../../core/listen.js';
import { ancestors, attribute, childrenOf, matches, native } from '../../../core/tree.js';
import { isButton } from './buttons.js';
import {
  bindingOf,
  EDITABLE,
  isConcealed,
  isCustom,
  isFormAssociated,
  isNamed,
  isRendered,
  nameAttributeOf,
  NATIVE,
  RADIO,
  WIDGET,
  type Field,
} from './field.js';
import { joinGroups } from './groups.js';
import { joinPartners } from './partners.js';

const CONTROL = `${NATIVE},${EDITABLE},${WIDGET}`;
const SEGMENT = '[role=spinbutton]:not(input)';
const POPUP = '[role=listbox],[role=menu]';

/** Whether the coming or going of this element can change a form's fields, sections or buttons. */
export const mayBeField = (element: Element): boolean =>
  matches(element, CONTROL + ',legend,form,[tabindex="0"]') ||
  isButton(element) ||
  native(element, 'localName').includes('-');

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

/** Whether these inputs are segments of one date or time: only signs such as `/` stand between them, and no labels. */
function holdsSegments(element: Element, inner: Field[]): boolean {
  const segments = inner.filter((field) => matches(field.element, SEGMENT));
  const letters = (text: string) => text.replace(/\P{L}/gu, '');
  return (
    segments.length > 1 &&
    inner.every((field) => segments.includes(field) || isConcealed(field.element)) &&
    (matches(element, '[role=group]') ||
      letters(element.textContent) === letters(segments.map((field) => field.element.textContent).join('')))
  );
}

/**
 * Whether these are the lists of one picker, with buttons between them that move options across. Only one list is sent,
 * so the other has no name, or one made from its name. Their search boxes have none.
 */
function holdsTwoLists(element: Element, inner: Field[]): boolean {
  const lists = inner.map((field) => field.element).filter((each) => matches(each, 'select[multiple]'));
  if (lists.length !== 2 || inner.some((field) => isNamed(field) && !lists.includes(field.element))) return false;
  const [shorter = '', longer = ''] = lists.map(nameAttributeOf).sort();
  const inOrder = [...element.querySelectorAll('select[multiple],a,button')];
  const [from = 0, to = 0] = lists.map((list) => inOrder.indexOf(list));
  return longer.startsWith(shorter) && to - from > 2;
}

/** Whether an element is a home-made select with no role: it takes focus, and has a label that no control uses. */
function isBareList(element: Element): boolean {
  if (!matches(element, ':is(div,span)[tabindex="0"]:not([role])')) return false;
  for (const step of ancestors(element).slice(0, 5)) {
    const label = step.previousElementSibling;
    if (label instanceof HTMLLabelElement) return !label.control;
    if (step.parentElement?.querySelector(CONTROL)) return false;
  }
  return false;
}

function fieldsIn(element: Element, isOwn: (element: Element) => boolean): Field[] {
  if (!isOwn(element)) return [];
  if (matches(element, `${NATIVE},${EDITABLE}`)) return [join(element, [])];
  const inner = childrenOf(element).flatMap((child) => fieldsIn(child, isOwn));
  if (element instanceof HTMLFormElement) return inner;
  if (holdsSegments(element, inner)) return [{ ...join(element, inner), isGroup: true }];
  // The list of chosen options, which has the name, comes last.
  if (holdsTwoLists(element, inner)) return [join(element, inner.reverse())];
  if (!inner.length && isBareList(element)) return [join(element, inner)];
  if (bindingOf(element) || (isCustom(element) && isHost(element, inner))) return [join(element, inner)];

  // Radio buttons with no name are one field by standing together. A box for "other" among them is a field of its own.
  const isChoice = ({ element }: Field) => matches(element, RADIO) || matches(element, '[type=hidden]');
  const holdsRadios = inner.filter((field) => matches(field.element, '[role=radio]:not(input)')).length > 1;
  if (attribute(element, 'role') === 'radiogroup' || holdsRadios) {
    return [{ ...join(element, inner.filter(isChoice)), isGroup: true }, ...inner.filter((field) => !isChoice(field))];
  }
  return matches(element, WIDGET) ? [join(element, inner)] : inner;
}

/** The list that a combobox opens is no second field. */
function isPopup({ element }: Field, index: number, fields: Field[]): boolean {
  if (!matches(element, '[role=listbox]:not([aria-haspopup])')) return false;
  const isShown = (field: Field) => !isConcealed(field.element);
  // A list that is closed, or has no name of its own, may also stand ahead of its button.
  const standsAlone = matches(element, '[aria-label],[aria-labelledby]') && isRendered(element);
  const openers = [fields.slice(0, index).findLast(isShown), !standsAlone && fields.slice(index + 1).find(isShown)];
  const opensIt = (part: Element) => {
    const target = attribute(part, 'aria-controls') ?? attribute(part, 'aria-owns');
    return target ? target.split(' ').includes(element.id) : matches(part, '[role=combobox],[aria-haspopup=listbox]');
  };
  return openers.some((opener) => opener && opener.parts.some(opensIt));
}

/** A box that searches the options of another field's list, as for a phone number's country, is no field. */
function searchesPopup(field: Field): boolean {
  const { element } = field;
  if (isNamed(field) || !matches(element, 'input:not([type=radio],[type=checkbox],[type=hidden])')) return false;
  const around = ancestors(element).slice(1, 5);
  const isOpened = ({ id }: Element) =>
    !!id && !!(rootOf(element) as Document).querySelector(`[aria-haspopup][aria-controls="${CSS.escape(id)}"]`);
  const holdsList = (step: Element) => !!step.querySelector('[role=listbox],ul,ol');
  const holdsOnlyIt = (step: Element) => step.querySelectorAll(NATIVE).length === 1;
  const isListsOwn = (step: Element) =>
    holdsList(step) && (isOpened(step) || matches(step, '[role=dialog],[class*=dropdown i]')) && holdsOnlyIt(step);
  const searches = matches(element, '[type=search],[role=searchbox],[placeholder*=search i],[class*=search i]');
  return around.some(
    (step) =>
      (matches(step, POPUP) && holdsOnlyIt(step)) ||
      (searches && !(step instanceof HTMLFormElement) && isListsOwn(step)),
  );
}

/**
 * The fields in and under these elements, in document order, through open shadow roots.
 * @param isOwn false for an element that belongs to another form, with all inside it.
 */
export function findFields(roots: Element[], isOwn: (element: Element) => boolean): Field[] {
  const found = roots.flatMap((root) => fieldsIn(root, isOwn));
  const own = found.filter((field, index) => !isPopup(field, index, found) && !searchesPopup(field));
  return joinGroups(joinPartners(own, roots));
}
