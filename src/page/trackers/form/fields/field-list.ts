import { isActive } from '../../../core/context.js';
import { declarationsAt, type Declaration } from '../../../core/declaration.js';
import { textOption } from '../../../core/options.js';
import { ancestors, descendants, native } from '../../../core/tree.js';
import { isShown, keyOf, type Field, type Place } from './field.js';
import { findFields } from './find-fields.js';
import { captionOf, captionOfField, identifierOf, typeOf } from './names.js';
import { noteTyped, withoutTyped } from './typed-text.js';

/** What was read of a field, and is kept. */
interface Reading {
  place: Place;
  /** Its name or id at the time. A framework may use one control for the next step's field. */
  identifier: string;
  /** Whether it goes by its type, for want of anything better. */
  isUnnamed: boolean;
}

const nearest = (chain: Element[], family: string): Declaration | undefined =>
  chain.flatMap((element) => declarationsAt(element, family))[0];

const legendOf = (element: Element): string =>
  native(element, 'localName') === 'fieldset' ? captionOf(element.querySelector(':scope>legend')) : '';

/** The section around an element, and its name now: a declared one, or else a fieldset with a legend. */
export function sectionOf(element: Element): [Element, string] | [] {
  const chain = ancestors(element);
  const declared = nearest(chain, 'section');
  const name = declared && textOption(declared, 'name');
  if (name) return [declared.element, name];
  const fieldset = chain.find(legendOf);
  return fieldset ? [fieldset, withoutTyped(legendOf(fieldset))] : [];
}

/** The fields of one tracked form, with their names. It is read once and kept, so that a key press costs no search. */
export class FieldList {
  readonly #root: Element;
  readonly #isOwn: (element: Element) => boolean;
  #fields: Field[] = [];
  #isStale = true;
  readonly #byPart = new Map<Element, Field>();
  #boxes?: Map<Element, Field | null>;
  #readings = new WeakMap<Element, Reading>();

  constructor(root: Element, isOwn: (element: Element) => boolean) {
    this.#root = root;
    this.#isOwn = isOwn;
  }

  /** The markup has changed. Names are read again only while the person has typed nothing that they could repeat. */
  refresh(rename: boolean): void {
    this.#isStale = true;
    if (rename) this.#readings = new WeakMap();
  }

  get all(): Field[] {
    if (!this.#isStale) return this.#fields;
    const inside = new Set(descendants(this.#root));
    // A form's `elements` has the controls that stand outside it too.
    const remote = [...inside]
      .flatMap((element) =>
        element instanceof HTMLFormElement ? [...Reflect.get(HTMLFormElement.prototype, 'elements', element)] : [],
      )
      .filter((control) => !inside.has(control));
    const fields = findFields([this.#root, ...remote], this.#isOwn);
    [...this.#fields, ...fields].forEach(noteTyped);
    this.#fields = fields;
    this.#isStale = false;
    this.#boxes = undefined;
    this.#byPart.clear();
    for (const field of fields) for (const part of field.parts) this.#byPart.set(part, field);
    this.#readNew(fields);
    return fields;
  }

  /** Those that are rendered and tracked. */
  get shown(): Field[] {
    return this.all.filter((field) => isShown(field) && this.placeOf(field));
  }

  /** Those that go by their type, for want of anything better. */
  get unnamed(): Field[] {
    return this.all.filter((field) => this.placeOf(field) && this.#readings.get(field.element)?.isUnnamed);
  }

  /** For each element that holds a field or is part of one, that field; `null` where it holds several, or the form. */
  get boxes(): Map<Element, Field | null> {
    const fields = this.all;
    if (this.#boxes) return this.#boxes;
    const boxes = (this.#boxes = new Map<Element, Field | null>());
    const nameOf = ({ element }: Field) => keyOf(this.#readings.get(element)?.place ?? {});
    for (const field of fields) {
      for (const step of field.parts.flatMap(ancestors)) {
        const owner = boxes.get(step);
        const isShared =
          step instanceof HTMLFormElement || (owner && owner !== field && nameOf(owner) !== nameOf(field));
        if (isShared || owner === undefined) boxes.set(step, isShared ? null : field);
      }
    }
    for (const step of ancestors(this.#root)) boxes.set(step, null);
    return boxes;
  }

  /** The field whose own box a path lies in. A switch or a list is often drawn beside its control. */
  around(path: Element[]): Field | undefined {
    const { boxes } = this;
    return boxes.get(path.find((step) => boxes.has(step)) as Element) ?? undefined;
  }

  /** The field that a path, innermost first, lies in. */
  at(path: Element[]): Field | undefined {
    if (this.all.length) return this.#byPart.get(path.find((step) => this.#byPart.has(step)) as Element);
  }

  /** Undefined inside a disabled `track-field` or `track-section`. */
  placeOf({ element }: Field): Place | undefined {
    const chain = ancestors(element);
    const declared = [nearest(chain, 'field'), nearest(chain, 'section')];
    if (declared.every((part) => !part || isActive(part))) return this.#readings.get(element)?.place;
  }

  /** Whether an element is part of a field whose name or id is no longer what was read. */
  isRenamed(part: Element): boolean {
    const field = this.#byPart.get(part);
    return !!field && this.#isOutdated(field);
  }

  #isOutdated(field: Field): boolean {
    const known = this.#readings.get(field.element)?.identifier;
    // A widget that gets its hidden control only once it has a value is the same field as before.
    return known === undefined || (!!known && known !== identifierOf(field));
  }

  #readNew(fields: Field[]): void {
    const unread = new Set(fields.filter((field) => this.#isOutdated(field)));
    if (!unread.size) return;
    // A section keeps its name for as long as it keeps any of its fields.
    const sections = new Map<Element | undefined, string | undefined>();
    for (const { element } of fields.filter((field) => !unread.has(field)))
      sections.set(sectionOf(element)[0], this.#readings.get(element)?.place.section);
    for (const field of unread) {
      const [anchor, sectionName] = sectionOf(field.element);
      const section = sections.get(anchor) ?? sectionName;
      // A declaration may stand inside a widget, around its control.
      const declared = field.parts.map((part) => nearest(ancestors(part), 'field')).find(Boolean);
      const type = (declared && textOption(declared, 'type')) || typeOf(field);
      const identifier = identifierOf(field);
      const name = (declared && textOption(declared, 'name')) || identifier || withoutTyped(captionOfField(field));
      const place = { ...(section && { section }), field: name || type, type };
      this.#readings.set(field.element, { place, identifier, isUnnamed: !name });
    }
  }
}
