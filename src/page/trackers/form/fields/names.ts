import { rootOf } from '../../../core/listen.js';
import { ancestors, attribute, matches } from '../../../core/tree.js';
import {
  bindingOf,
  EDITABLE,
  isConcealed,
  isCustom,
  isFormAssociated,
  labelsOf,
  nameAttributeOf,
  NATIVE,
  WIDGET,
  type Field,
} from './field.js';

/** What libraries put in a `name` or an `id` that the author left out. It differs between builds or between loads. */
const GENERATED =
  /[:\u00ab_]r_?[\da-z]+[:\u00bb_]|^(mui|mat|cdk|radix|headlessui|base-ui|react-(select|aria)|downshift|rc|el-id|reka|bits|mantine|pv_id|pn_id|pr_id|ion-\w+|ember|ext-\w+|select2|uid|v)([-_:].*)?\d|^(mantine|radix)-/i;
/** Authors number their names, as in `input_3`, but an id of this shape is a counter or a random draw. */
const GENERATED_ID =
  /^(input|field|select|checkbox|radio|switch|textarea|id|[cs])[-_:]?(v-)?[\d-]+$|^[\W\d_]+$|(?=[a-f]*\d)[\da-f]{8}|\d[a-z]+\d[a-z]|[a-z]\d+[a-z]+\d/i;
/** Inside a label, these are not its words: they come and go, or repeat what is typed. */
const NOT_CAPTION =
  `${NATIVE},${EDITABLE},${WIDGET},output,script,style,[aria-hidden=true],[aria-live],[role=alert],[role=status],` +
  '[class*=error]:not(label,legend),[class*=invalid]:not(label,legend)';

function wordsOf(node: Node | null | undefined, own: Element[]): string {
  if (node instanceof Text) return node.data;
  if (!(node instanceof Element) || own.includes(node) || matches(node, NOT_CAPTION)) return '';
  const children = node instanceof HTMLSlotElement ? node.assignedNodes({ flatten: true }) : [...node.childNodes];
  return children.map((child) => wordsOf(child, own)).join(' ');
}

const squeeze = (text: string): string => text.replace(/\s+/g, ' ').trim();

/** The words of a label or a legend. */
export const captionOf = (node?: Node | null, own: Element[] = []): string => squeeze(wordsOf(node, own));

function labelOf(part: Element, { parts }: Field): string {
  const root = rootOf(part) as Document;
  // A list's button is often labelled by its own text too, which is the chosen value.
  const labelledBy = (attribute(part, 'aria-labelledby')?.split(' ') ?? [])
    .map((id) => root.getElementById?.(id))
    .filter((label) => label && !parts.some((own) => own.contains(label)));
  const wrapping = ancestors(part).find((step) => step instanceof HTMLLabelElement && !step.control);
  return (
    captionOf(labelsOf(part)[0] ?? wrapping, parts) ||
    attribute(part, 'aria-label') ||
    squeeze(labelledBy.map((label) => captionOf(label)).join(' ')) ||
    (isCustom(part) && attribute(part, 'label')) ||
    ''
  );
}

const firstOf = (parts: Element[], read: (part: Element) => string | null | false): string =>
  parts.reduce<string>((found, part) => found || read(part) || '', '');

/** The name that the markup gives a field for machines, if it has a lasting one. */
export function identifierOf({ element, parts }: Field): string {
  // What lies in a component's shadow root is named by the component's author, the same in each of its uses.
  const outer = parts.filter((part) => rootOf(part) === rootOf(element));
  const [host, ...rest] = outer as [Element, ...Element[]];
  const ordered = isFormAssociated(element) ? outer : [...rest, host];
  const lasting = (name: string) => !GENERATED.test(name) && name;
  const nameOf = (part: Element) => lasting(nameAttributeOf(part)) || bindingOf(part);
  // One radio button's id tells which choice it is.
  const withIds = outer.filter((part) => part === element || !matches(part, '[type=radio],[role=radio]'));
  const hiddenFirst = [...withIds.filter(isConcealed), ...withIds];
  return (
    firstOf([...ordered, ...parts], nameOf) || firstOf(hiddenFirst, ({ id }) => !GENERATED_ID.test(id) && lasting(id))
  );
}

/** The name that a person reads. */
export function captionOfField(field: Field): string {
  const parts = field.parts.filter((part) => part === field.element || !matches(part, '[type=radio],[role=radio]'));
  const isTick = matches(field.element, '[role=checkbox],[role=switch]');
  return (
    firstOf(parts, (part) => labelOf(part, field)) ||
    firstOf(parts, (part) => attribute(part, 'placeholder') ?? attribute(part, 'aria-placeholder')) ||
    (isTick ? squeeze(field.element.textContent) : '')
  );
}

export function typeOf({ element, parts }: Field): string {
  if (isFormAssociated(element)) return element.localName;
  const control = parts.find((part) => matches(part, `:is(${NATIVE},${WIDGET}):not([type=hidden])`)) ?? element;
  if (control instanceof HTMLInputElement) return control.type;
  const role = !matches(control, NATIVE) && attribute(control, 'role');
  return role === 'radiogroup' ? 'radio' : role || control.localName;
}
