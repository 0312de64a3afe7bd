import { rootOf } from '../../../core/listen.js';
import { ancestors, attribute, descendants, matches } from '../../../core/tree.js';
import type { FieldList } from '../fields/field-list.js';
import { isRendered, keyOf, type Field, type Place } from '../fields/field.js';
import { validityOf } from '../native.js';
import { classesOf, isReadable, meaningfulClasses } from './reading.js';

/**
 * How a page shows that a field is wrong.
 * - `stated`: it said so, of this field.
 * - `message`: it put error text beside it.
 * - `note`: it put red text or an alert beside it, which may also be a lasting note.
 * - `live`: its framework keeps this up to date from the start, so a blank field has it before anyone has tried.
 * - `native`: the browser's constraints alone, which an app with `novalidate` may not go by.
 */
export type MarkKind = 'stated' | 'message' | 'note' | 'live' | 'native';

export interface Mark {
  kind: MarkKind;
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

/** The field that a message is about: by reference, by sharing a box, or by standing next to it. */
function subjectOf(message: Element, boxes: Map<Element, Field | null>): Field | null | undefined {
  const label = (matches(message, 'label') ? message : message.querySelector('label')) as HTMLLabelElement | null;
  const id = message.id && CSS.escape(message.id);
  const control =
    label?.control ??
    (id && (rootOf(message) as Document).querySelector(`[aria-describedby~=${id}],[aria-errormessage~=${id}]`));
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

function kindOfMessage(element: Element): MarkKind | undefined {
  const classes = attribute(element, 'class');
  if (hasClass(classes, MESSAGE_CLASS)) return 'message';
  if (hasClass(classes, RED_CLASS)) return 'note';
  if (attribute(element, 'role') === 'alert' && !hasClass(classes, /success|info|warn/i)) return 'note';
}

/**
 * The marks on the fields that are shown, one for each, in their order.
 * @param selector the site's own, which counts beside the conventions.
 */
export function findMarks(root: Element, fields: FieldList, selector: string): Mark[] {
  const boxes = fields.boxes;
  const found = new Map<string, Mark>();
  let whole: Mark | undefined;
  const add = (kind: MarkKind, element: Element, field?: Field | null) => {
    const place = field && fields.placeOf(field);
    if (place && !found.has(keyOf(place))) found.set(keyOf(place), { kind, element, field, place });
  };

  const isOwnMark = (element: Element) => !!selector && matches(element, selector);
  for (const [element, field] of boxes) {
    if (!field) continue;
    // Angular's own state comes first, since a component library keeps its classes on a form that was reset.
    if (field.parts.some((part) => matches(part, '.ng-invalid'))) add('live', element, field);
    else if (isOwnMark(element) || matches(element, STATED) || hasErrorClass(attribute(element, 'class')))
      add('stated', element, field);
  }
  for (const element of descendants(root)) {
    if (isOwnMark(element) && !boxes.get(element) && (isRendered(element) || boxes.has(element))) {
      const field = !boxes.has(element) && subjectOf(element, boxes);
      if (field) add('stated', element, field);
      else whole ??= { kind: 'stated', element };
    } else if (!boxes.has(element)) {
      const kind = kindOfMessage(element);
      if (kind && isReadable(element)) add(kind, element, subjectOf(element, boxes));
    }
  }
  for (const [element, field] of boxes) if (field && matches(element, LIVE)) add('live', element, field);
  for (const field of fields.all) {
    const invalid = field.parts.find((part) => matches(part, ':invalid'));
    if (invalid) add('native', invalid, field);
  }

  const marks = new Set(fields.shown.flatMap((field) => found.get(keyOf(fields.placeOf(field) as Place)) ?? []));
  return whole && ![...marks].some(({ kind }) => kind === 'stated') ? [whole] : [...marks];
}

/** Whether a change of attribute put a mark on its element, or put it there again. */
export function renewsMark({ attributeName, oldValue, target }: MutationRecord): boolean {
  if (attributeName !== 'class') return attributeName === 'aria-invalid';
  return oldValue === attribute(target as Element, 'class') || !hasErrorClass(oldValue);
}
