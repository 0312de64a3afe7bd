import { rootOf } from '../../../core/listen.js';
import { ancestors, attribute, descendants, matches } from '../../../core/tree.js';
import type { Evidence } from '../../../core/form-description.js';
import type { Boxes } from '../fields/boxes.js';
import type { FieldList } from '../fields/field-list.js';
import { isRendered, keyOf, type Field, type Place } from '../fields/field.js';
import { NATIVE, validityOf } from '../native.js';
import { isBlank } from '../person/state.js';
import { classesOf, hasOwnWords, isReadable, meaningfulClasses, NOT_MESSAGE, toneOfColour } from './reading.js';

/**
 * How a page shows that a field is wrong.
 * - `stated`: it said so, of this field.
 * - `message`: it put error text beside it.
 * - `note`: it put red text or an alert beside it, which may also be a lasting note.
 * - `live`: its framework keeps this up to date from the start, so a blank field has it before anyone has tried.
 * - `native`: the browser's constraints alone, which an app with `novalidate` may not go by.
 */
export type MarkKind = (typeof KINDS)[number];
/** The surest first. */
const KINDS = ['stated', 'message', 'note', 'live', 'native'] as const;

export interface Mark {
  kind: MarkKind;
  evidence: Evidence;
  /** The element that carries it. */
  element: Element;
  /** Both are absent when the site's own selector refuses the form as a whole. */
  field?: Field;
  place?: Place;
}

/** As in `is-invalid`, `field_with_errors`, `Mui-error`, `hasError`, `wpcf7-not-valid` and a CSS module's `_error_x1`. */
const ERROR_CLASS = /(^|[-_]|has|is)(invalid|errors?|not-valid|(is|has)-danger)($|-field$|__?(?=\w*\d)\w+$)/i;
const MESSAGE_CLASS = /error|invalid|not-valid|is-danger/i;
const RED_CLASS = /^text-(danger|destructive|(red|rose)-\d+)$/;
/** Messages of this sort are for the whole form, wherever they stand. */
const FOR_WHOLE_FORM = /alert|notice|flash|summary|nonfield|errornote|response/i;
const STATED = '[aria-invalid]:not([aria-invalid=false],[aria-invalid=""]),[invalid]:not([invalid=false])';
const LIVE = '.ng-invalid,[data-invalid]:not([data-invalid=false])';

const hasClass = (classes: string | null, pattern: RegExp): boolean =>
  meaningfulClasses(classes).some((name) => pattern.test(name));

const hasErrorClass = (classes: string | null): boolean => hasClass(classes, ERROR_CLASS);

export const errorOf = (field?: Field): string => field?.parts.map(validityOf).find(Boolean) ?? 'invalid';

/** The control that a message refers to, or that refers to it. */
function controlOf(message: Element): Element | null | undefined {
  const label = (matches(message, 'label') ? message : message.querySelector('label')) as HTMLLabelElement | null;
  const id = message.id && CSS.escape(message.id);
  const root = rootOf(message) as Document;
  return label?.control ?? (id ? root.querySelector(`[aria-describedby~=${id}],[aria-errormessage~=${id}]`) : null);
}

/** The field that a message is about: by reference, by sharing a box, or by standing next to it. */
function subjectOf(message: Element, boxes: Boxes): Field | null | undefined {
  const control = controlOf(message);
  if (control) return boxes.get(control);
  const chain = ancestors(message);
  const depth = chain.findIndex((step) => boxes.has(step));
  const branch = chain[depth - 1];
  const boxField = boxes.get(chain[depth] as Element);
  if (!branch) return boxField;
  const previous = branch.previousElementSibling;
  // A neighbouring widget that is not known as a field, such as a home-made list, may be what the message is about.
  const isStranger = (box: Element | null) =>
    !!box && !boxes.has(box) && (matches(box, '[tabindex="0"]') || !!box.querySelector('[tabindex="0"]'));
  if (isStranger(branch) || isStranger(previous)) return null;
  if (boxField) return boxField;
  if (chain.slice(0, depth).some((step) => FOR_WHOLE_FORM.test(classesOf(step)))) return null;
  // Django lists a field's errors ahead of it.
  const comesFirst =
    matches(branch, '.errorlist:not(.nonfield)') || (previous?.localName === 'label' && !boxes.has(previous));
  return boxes.get((comesFirst ? branch.nextElementSibling : previous) as Element);
}

/** Tells a field's texts apart. A counter changes only its digits. */
const textKey = (place: Place, element: Element): string => keyOf(place) + element.textContent.replace(/\d/g, '');

/** The elements in a form that have words and are no link or button. */
const textsIn = (root: Element, boxes: Boxes): Element[] =>
  descendants(root).filter(
    (element) => !boxes.has(element) && hasOwnWords(element) && !element.closest(NOT_MESSAGE) && isReadable(element),
  );

/**
 * Adds to `standing` each field that is shown for the first time, with the texts beside it. They came with the field,
 * so a red one, such as a badge that says "required", is no error.
 */
export function noteStandingTexts(root: Element, fields: FieldList, standing: Set<string>): void {
  const unseen = new Set(
    fields.shown.map((field) => keyOf(fields.placeOf(field) as Place)).filter((key) => !standing.has(key)),
  );
  if (!unseen.size) return;
  for (const key of unseen) standing.add(key);
  for (const element of textsIn(root, fields.boxes)) {
    const field = subjectOf(element, fields.boxes);
    const place = field && fields.placeOf(field);
    if (place && unseen.has(keyOf(place))) standing.add(textKey(place, element));
  }
}

export interface Surroundings {
  /** The site's own selector for a mark, which counts beside the other evidence. */
  selector: string;
  standing: Set<string>;
  /** Whether a server has had its say. */
  hasAnswer: boolean;
}

/** Every mark in a form, by the order of the evidence. */
function* allMarks(root: Element, fields: FieldList, { selector, standing }: Surroundings): Generator<Mark> {
  const { boxes } = fields;
  const mark = (evidence: Evidence, kind: MarkKind, element: Element): Mark => {
    const field = (boxes.has(element) ? boxes.get(element) : subjectOf(element, boxes)) ?? undefined;
    return { evidence, kind, element, field, place: field && fields.placeOf(field) };
  };
  const ofFields = [...boxes.keys()].filter((element) => boxes.get(element));
  const inside = descendants(root);
  const beside = inside.filter((element) => !boxes.has(element));

  // 1. What the author said.
  for (const element of selector ? new Set([...ofFields, ...inside]) : []) {
    if (matches(element, selector) && (boxes.has(element) || isRendered(element)))
      yield mark('author', 'stated', element);
  }
  // 2. What the platform says.
  for (const element of ofFields) {
    if (matches(element, STATED)) yield mark('aria', 'stated', element);
  }
  for (const part of fields.all.flatMap(({ parts }) => parts)) {
    if (matches(part, ':invalid')) yield mark('validity', 'native', part);
  }
  for (const element of beside) {
    const isAlert =
      attribute(element, 'role') === 'alert' && !hasClass(attribute(element, 'class'), /success|info|warn/i);
    if (isAlert && isReadable(element)) yield mark('aria', 'note', element);
  }
  // 3. What a person would see.
  for (const element of textsIn(root, boxes)) {
    const red = toneOfColour(element) === 'error' && mark('colour', 'note', element);
    if (red && red.place && !standing.has(textKey(red.place, element))) yield red;
  }
  // 4. Class names.
  for (const element of ofFields) {
    if (hasErrorClass(attribute(element, 'class'))) yield mark('words', 'stated', element);
    if (matches(element, LIVE)) yield mark('words', 'live', element);
  }
  for (const element of beside) {
    const classes = attribute(element, 'class');
    const kind = hasClass(classes, MESSAGE_CLASS) ? 'message' : hasClass(classes, RED_CLASS) && 'note';
    if (kind && isReadable(element)) yield mark('words', kind, element);
  }
}

/**
 * Whether a message has a line of its own after the last field, where one for the whole form also stands. It is that
 * field's only if the field is plainly at fault.
 */
function isForWholeForm({ kind, element, field }: Mark, fields: FieldList, hasAnswer: boolean): boolean {
  if (!field || (kind !== 'message' && kind !== 'note') || field !== fields.shown.at(-1)) return false;
  const isTied = fields.around(ancestors(element)) || controlOf(element);
  const isAfter = !!(field.element.compareDocumentPosition(element) & Node.DOCUMENT_POSITION_FOLLOWING);
  // A field that has a row of its own would have its message inside it.
  const hasOwnRow = !element.previousElementSibling?.matches(`label,${NATIVE}`);
  const isAtFault = field.parts.some(validityOf) || (!hasAnswer && isBlank(field) && !hasOwnRow);
  return !isTied && !isAtFault && !getComputedStyle(element).display.startsWith('inline') && isAfter;
}

/** The surest mark of each field that is shown, in the fields' order. */
export function findMarks(root: Element, fields: FieldList, surroundings: Surroundings): Mark[] {
  noteStandingTexts(root, fields, surroundings.standing);
  const found = new Map<string, Mark>();
  let whole: Mark | undefined;
  for (const mark of allMarks(root, fields, surroundings)) {
    const { field, place, evidence } = mark;
    if (evidence === 'author' && !field) whole ??= mark;
    if (!place) continue;
    // Angular's own state decides, since a component library keeps its classes on a form that was reset.
    if (field?.parts.some((part) => matches(part, '.ng-invalid'))) mark.kind = 'live';
    const known = found.get(keyOf(place));
    if (!known || KINDS.indexOf(mark.kind) < KINDS.indexOf(known.kind)) found.set(keyOf(place), mark);
  }
  const marks = [...new Set(fields.shown.flatMap((field) => found.get(keyOf(fields.placeOf(field) as Place)) ?? []))];
  if (whole && !marks.some(({ kind }) => kind === 'stated')) return [whole];
  const [said, another] = marks.filter(({ kind }) => kind !== 'native');
  return marks.filter((mark) => another || mark !== said || !isForWholeForm(mark, fields, surroundings.hasAnswer));
}

/** Whether a change of attribute put a mark on its element, or put it there again. */
export function renewsMark({ attributeName, oldValue, target }: MutationRecord): boolean {
  if (attributeName !== 'class') return attributeName === 'aria-invalid';
  return oldValue === attribute(target as Element, 'class') || !hasErrorClass(oldValue);
}
