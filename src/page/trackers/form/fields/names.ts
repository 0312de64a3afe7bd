import { rootOf } from '../../../core/listen.js';
import { ancestors, attribute, matches } from '../../../core/tree.js';
import type { Boxes } from './boxes.js';
import { hasEnteredWord } from './entered-words.js';
import {
  EDITABLE,
  GENERATED,
  isConcealed,
  isCustom,
  isFormAssociated,
  labelsOf,
  lastingNameOf,
  NATIVE,
  RADIO,
  RANDOM,
  WIDGET,
  type Field,
} from './field.js';

/** Authors number their names, as in `input_3`, but an id of this shape is a counter or a random draw. */
const GENERATED_ID =
  /^(input|field|select|checkbox|radio|switch|textarea|id|[cs])[-_:]?(v-)?[\d-]+$|^[\W\d_]+$|^[a-z]{1,2}[-_]?\d+[a-z]?$|\d{8}|[-_:].*[-_:]\d+$/i;
/** Elements inside a label that are not its caption, such as hints, errors and chips that repeat a value. */
const NOT_CAPTION =
  `${NATIVE},${EDITABLE},${WIDGET},output,script,style,[aria-hidden=true],[aria-live],[role=alert],[role=status],` +
  '[role=option],:is([class*=error],[class*=invalid]):not(label,legend)';
const SHOWS_VALUE = /(^|[\s_-])(chip|tag|token|pill|selection|selected|choice|value|file-?name)s?($|[\s_-])/i;
/** Controls that draw their value beside them, and so perhaps inside their label. */
const CHOOSER = '[role=combobox],[aria-haspopup],[aria-autocomplete],[list],select,[type=file],[type=range]';

/** Longer text ahead of a field is an instruction. */
const MAX_LOOSE_CAPTION = 80;

/** The pieces of text in a label, in order. */
function textsIn(node: Node | null | undefined, own: Element[], isTop = false): Text[] {
  if (node instanceof Text) return node.data.trim() ? [node] : [];
  if (!(node instanceof Element) || own.includes(node) || matches(node, NOT_CAPTION)) return [];
  if (!isTop && SHOWS_VALUE.test(attribute(node, 'class') ?? '') && !own.some((part) => node.contains(part))) return [];
  const children = node instanceof HTMLSlotElement ? node.assignedNodes({ flatten: true }) : [...node.childNodes];
  return children.flatMap((child) => textsIn(child, own));
}

const squeeze = (text: string): string => text.replace(/\s+/g, ' ').trim();

/** The words of a label or a legend. */
export function captionOf(label?: Element | null, own: Element[] = []): string {
  const texts = textsIn(label, own, true);
  // A label around a select-like widget may hold the chosen value. Only its own text nodes, or else its first text, are
  // safe.
  const wrapsChooser = own.some((part) => matches(part, CHOOSER) && label?.contains(part));
  const first = texts.find(({ parentNode }) => parentNode === label) ?? texts[0];
  return squeeze((wrapsChooser && first ? [first] : texts).map(({ data }) => data).join(' '));
}

function labelOf(part: Element, { parts, isGroup }: Field): string {
  const root = rootOf(part) as Document;
  // A list's button is often labelled by its own text too, which is the chosen value.
  const labelledBy = (attribute(part, 'aria-labelledby')?.split(' ') ?? [])
    .map((id) => root.getElementById?.(id))
    .filter((label) => label && (isGroup || !parts.some((own) => own.contains(label))));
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

/**
 * The elements whose attributes may name the field. A group's options are left out, since they would give the choice
 * away.
 */
const namingParts = ({ element, parts, isGroup }: Field): Element[] =>
  parts.filter((part) =>
    isGroup
      ? (part === element && !matches(part, `${NATIVE},${RADIO},[role=checkbox]`)) || matches(part, '[type=hidden]')
      : !matches(part, RADIO),
  );

/** A field's `name`, binding or id, if it has one that is stable between loads. */
export function identifierOf(field: Field): string {
  const { element, parts } = field;
  // Names inside a component's shadow root are the same in every instance, so the host's name comes first.
  const isOuter = (part: Element) => rootOf(part) === rootOf(element);
  const [host, ...rest] = parts.filter(isOuter) as [Element, ...Element[]];
  const ordered = isFormAssociated(element) ? [host, ...rest] : [...rest, host];
  const withIds = namingParts(field).filter(isOuter);
  return (
    field.sharedName ||
    firstOf([...ordered, ...parts], lastingNameOf) ||
    firstOf(
      [...withIds.filter(isConcealed), ...withIds],
      ({ id }) => ![GENERATED_ID, GENERATED, RANDOM].some((shape) => shape.test(id)) && id,
    )
  );
}

/** An id may be made from a label that quotes the person. */
export const quotesEntered = (field: Field, identifier: string): boolean =>
  !field.parts.some(lastingNameOf) && hasEnteredWord(identifier);

/** A caption that is not tied to the field, but stands ahead of it in a box that holds no other. */
function captionBeside(field: Field, boxes: Boxes): string {
  const { element, parts, isGroup } = field;
  const second = parts.find((part) => !element.contains(part) && !isConcealed(part));
  for (const step of ancestors(element)) {
    if (boxes.get(step) !== field) break;
    const isBox = step !== element && matches(step, '[role=group],[role=radiogroup],fieldset');
    const named = isGroup && isBox && (labelOf(step, field) || captionOf(step.querySelector('legend')));
    if (named) return named;
    const before = step.previousElementSibling;
    if (!before || boxes.has(before)) continue;
    // If each option has such a text before it, the text is that option's label and not the group's.
    if (second && !step.contains(second)) {
      const next = ancestors(second).find(({ parentNode }) => parentNode === step.parentNode);
      if (!next || next.previousElementSibling?.localName === before.localName) continue;
    }
    const label = matches(before, 'label,legend,[class*=label i]') ? before : before.querySelector('label');
    const caption = (label as HTMLLabelElement | null)?.control ? '' : captionOf(label ?? (isGroup ? before : null));
    if (caption && caption.length <= MAX_LOOSE_CAPTION) return caption;
  }
  return '';
}

/** The name that a person reads. */
export function captionOfField(field: Field, boxes: () => Boxes): string {
  const parts = namingParts(field);
  const isTick = !field.isGroup && matches(field.element, '[role=checkbox],[role=switch]');
  return (
    firstOf(parts, (part) => labelOf(part, field)) ||
    (isTick && squeeze(field.element.textContent)) ||
    captionBeside(field, boxes()) ||
    firstOf(parts, (part) => attribute(part, 'placeholder') ?? attribute(part, 'aria-placeholder'))
  );
}

export function typeOf({ element, parts }: Field): string {
  if (isFormAssociated(element)) return element.localName;
  const control = parts.find((part) => matches(part, `:is(${NATIVE},${WIDGET}):not([type=hidden])`)) ?? element;
  if (control instanceof HTMLInputElement) return control.type;
  const role = !matches(control, NATIVE) && attribute(control, 'role');
  if (role === 'radiogroup') return 'radio';
  return role || (matches(control, `[tabindex]:is(div,span):not(${EDITABLE})`) ? 'list' : control.localName);
}
