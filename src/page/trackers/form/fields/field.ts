import { hostOption } from '../../../core/declaration.js';
import { attribute, matches, native } from '../../../core/tree.js';
import { NATIVE } from '../native.js';

/** What a person sees as one field. */
export interface Field {
  /** The part that shows: a control, a widget, or the host of either. */
  element: Element;
  /** `element`, then the controls inside it, then any hidden control that it stands for. */
  parts: Element[];
  /** Its parts are options, whose own labels and ids would tell the choice. */
  isGroup?: boolean;
  /** What the names of a group's options have in common, where each has its option in it. */
  sharedName?: string;
}

/** Where a field stands in its form. Fields with the same section and name, such as radio buttons, are one. */
export interface Place {
  section?: string;
  field: string;
  type?: string;
}

export const keyOf = ({ section, field }: Partial<Place>): string => `${section}\n${field}`;

export { NATIVE };
export const EDITABLE = '[contenteditable]:not([contenteditable=false])';
export const RADIO = '[type=radio],[role=radio]';
export const CHECKBOX = '[type=checkbox],[role=checkbox]';
export const WIDGET =
  '[role=combobox],[role=listbox],[role=checkbox],[role=switch],[role=radiogroup],[role=radio],[role=slider],' +
  '[role=spinbutton],[role=textbox],[role=searchbox],[aria-haspopup=listbox]';

/** Attributes by which frameworks bind a control to its model. Some take modifiers, as in `wire:model.blur`. */
const BINDING = /^(formcontrolname|ng-model|x-model|wire:model)(\.|$)/;

export function isCustom(element: Element): boolean {
  const tag = native(element, 'localName');
  return tag.includes('-') && !tag.startsWith('track-');
}

export const isFormAssociated = (element: Element): boolean =>
  !!(element.constructor as { formAssociated?: boolean }).formAssociated;

export function bindingOf(element: Element): string {
  const name = Element.prototype.getAttributeNames.call(element).find((each) => BINDING.test(each));
  return (name && attribute(element, name)) ?? '';
}

export function nameAttributeOf(element: Element): string {
  // A framework may give a custom element its name as a property alone.
  const name = isCustom(element) ? hostOption(element, 'name') : attribute(element, 'name');
  return typeof name === 'string' ? name : '';
}

/** What libraries put in a `name` or an `id` that the author left out. It differs between builds or between loads. */
export const GENERATED =
  /[:\u00ab_]r_?[\da-z]+[:\u00bb_]|^(mui|mat|cdk|radix|headlessui|base-ui|react-(select|aria)|downshift|rc|el-id|reka|bits|mantine|pv_id|pn_id|pr_id|ion-\w+|ember|ext-\w+|select2|uid|v)([-_:].*)?\d|^(mantine|radix)-|(^|_)sq_\d/i;

/** A part that is drawn afresh on each load: a hash, a timestamp or a run of mixed letters and digits. */
export const RANDOM = /(?=[a-f]*\d)(?=\d*[a-f])[\da-f]{8}|\d{13}|\d[a-z]+\d[a-z]|[a-z]\d+[a-z]+\d/i;

export function lastingNameOf(part: Element): string {
  const name = nameAttributeOf(part);
  return GENERATED.test(name) || RANDOM.test(name) ? bindingOf(part) : name || bindingOf(part);
}

export const isNamed = ({ parts }: Field): boolean => parts.some((part) => nameAttributeOf(part) || bindingOf(part));

/**
 * Whether a native control is hidden on purpose, as behind a widget. One in a hidden step of a wizard is not, and
 * `tabindex="-1"` is normal on a radio button.
 */
export const isConcealed = (control: Element): boolean =>
  matches(control, NATIVE) &&
  (matches(control, '[type=hidden],[hidden],[aria-hidden=true],[tabindex="-1"]:not([type=radio])') ||
    getComputedStyle(control).display === 'none');

/** Whether it is rendered, on screen or off. */
export const isRendered = (element: Element): boolean =>
  Element.prototype.checkVisibility?.call(element, { visibilityProperty: true }) ??
  Element.prototype.getClientRects.call(element).length > 0;

export const labelsOf = (part: Element): Element[] => [...((part as HTMLInputElement).labels ?? [])];

/** A styled checkbox or file button shows only as its label. */
export const isShown = ({ parts }: Field): boolean =>
  parts.some(isRendered) ||
  parts.some((part) => matches(part, '[type=checkbox],[type=radio],[type=file]') && labelsOf(part).some(isRendered));

export const hasFocus = ({ parts }: Field): boolean => parts.some((part) => matches(part, ':focus-within'));

/** A plain box to type in, which a press or Tab does not change. */
export const isTextBox = (element: Element): boolean =>
  matches(element, ':read-write:not([role=combobox],[type=date],[type=time])');
