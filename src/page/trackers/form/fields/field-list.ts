// A field is what a person sees as one, which may be several controls or none. `find-fields.ts` finds a form's fields,
// and `names.ts` names them without quoting anything that was typed.

import { isActive } from '../../../core/context.js';
import { declarationsAt, type Declaration } from '../../../core/declaration.js';
import { choiceOption, textOption } from '../../../core/options.js';
import { ancestors, attribute, descendants, native } from '../../../core/tree.js';
import { boxesOf, type Boxes } from './boxes.js';
import { buttonIn, isButton } from './buttons.js';
import { noteValues, withoutEntered } from './entered-words.js';
import { isShown, keyOf, lastingNameOf, type Field, type Place } from './field.js';
import { findFields } from './find-fields.js';
import { captionOf, captionOfField, identifierOf, quotesEntered, typeOf } from './names.js';

/** A field's name and place, saved when it is first read. */
interface Reading {
  place: Place;
  /** Its `name` or id when it was read. If that changes, a framework has reused the control for another field. */
  identifier: string;
  /** Whether it goes by its type, for want of anything better. */
  isUnnamed: boolean;
}

/** What one walk through a form finds. */
interface Content {
  fields: Field[];
  byPart: Map<Element, Field>;
  buttons: Element[];
  hasForm: boolean;
  /** Each element's place in the document's order. */
  order: Map<Element, number>;
  boxes?: Boxes;
}

const nearest = (chain: Element[], family: string): Declaration | undefined =>
  chain.flatMap((element) => declarationsAt(element, family))[0];

const isForm = (element: Element): boolean => element instanceof HTMLFormElement;

/** The fields and buttons of one tracked form, with their names. They are cached, so that a press costs no search. */
export class FieldList {
  readonly declaration: Declaration;
  readonly #isOwn: (element: Element) => boolean;
  #content?: Content;
  #isStale = true;
  /** Whether the person may have entered what the fields hold. */
  #isTouched = false;
  #readings = new WeakMap<Element, Reading>();

  constructor(declaration: Declaration, isOwn: (element: Element) => boolean) {
    this.declaration = declaration;
    this.#isOwn = isOwn;
  }

  /** The markup has changed. Names are read again only while the person has entered nothing that they could repeat. */
  refresh(isTouched: boolean): void {
    this.#isStale = true;
    this.#isTouched = isTouched;
    if (!isTouched) this.#readings = new WeakMap();
  }

  /** Whether names may come from the page's text. A misspelt `names` is taken for the careful choice. */
  get readsText(): boolean {
    const declaration = this.declaration;
    return !textOption(declaration, 'names') || choiceOption(declaration, 'names', ['labels', 'markup']) === 'labels';
  }

  get all(): Field[] {
    return this.#current().fields;
  }

  /** The buttons that are not part of a field. */
  get buttons(): Element[] {
    return this.#current().buttons;
  }

  /** Whether the tracked element is a `<form>`, holds one, or stands in one. */
  get hasForm(): boolean {
    return this.#current().hasForm;
  }

  /** The fields that are rendered and tracked. */
  get shown(): Field[] {
    return this.all.filter((field) => isShown(field) && this.placeOf(field));
  }

  /** The fields that have no name, and go by their type. */
  get unnamed(): Field[] {
    return this.all.filter((field) => this.placeOf(field) && this.#readings.get(field.element)?.isUnnamed);
  }

  get boxes(): Boxes {
    const content = this.#current();
    const nameOf = ({ element }: Field) => keyOf(this.#readings.get(element)?.place ?? {});
    return (content.boxes ??= boxesOf(this.declaration.element, content.fields, nameOf));
  }

  followsLastShown(element: Element): boolean {
    const { fields, order } = this.#current();
    const last = fields.findLast((field) => isShown(field) && this.placeOf(field));
    return (order.get(element) ?? 0) > (order.get(last?.element as Element) ?? -1);
  }

  /** The field whose own box a path lies in. A switch or a list is often drawn beside its control. */
  around(path: Element[]): Field | undefined {
    const { boxes } = this;
    return boxes.get(path.find((step) => boxes.has(step)) as Element) ?? undefined;
  }

  /** The field that a path, innermost first, lies in. */
  at(path: Element[]): Field | undefined {
    const { byPart } = this.#current();
    return byPart.get(path.find((step) => byPart.has(step)) as Element);
  }

  /** Undefined inside a disabled `track-field` or `track-section`. */
  placeOf({ element }: Field): Place | undefined {
    const chain = ancestors(element);
    const declared = [nearest(chain, 'field'), nearest(chain, 'section')];
    if (declared.every((part) => !part || isActive(part))) return this.#readings.get(element)?.place;
  }

  /** The section around an element, and its name now: a declared one, or else a fieldset's. */
  sectionOf(element: Element): [Element, string] | [] {
    const chain = ancestors(element);
    const declared = nearest(chain, 'section');
    const name = declared && textOption(declared, 'name');
    if (name) return [declared.element, name];
    for (const step of chain.filter((each) => native(each, 'localName') === 'fieldset')) {
      const caption = this.readsText ? captionOf(step.querySelector(':scope>legend')) : attribute(step, 'name');
      if (caption) return [step, this.readsText ? withoutEntered(caption) : caption];
    }
    return [];
  }

  /** Whether an element is part of a field whose name or id is no longer what was read. */
  isRenamed(part: Element): boolean {
    const field = this.#content?.byPart.get(part);
    return !!field && this.#isOutdated(field);
  }

  #current(): Content {
    if (this.#content && !this.#isStale) return this.#content;
    const root = this.declaration.element;
    const inside = descendants(root);
    const order = new Map(inside.map((element, index) => [element, index]));
    // A form's `elements` has the controls that stand outside it too.
    const remote = inside
      .filter(isForm)
      .flatMap((form) => [...Reflect.get(HTMLFormElement.prototype, 'elements', form)])
      .filter((control) => !order.has(control));
    const fields = findFields([root, ...remote], this.#isOwn);
    const byPart = new Map(fields.flatMap((field) => field.parts.map((part) => [part, field] as const)));
    const isFormsOwn = (chain: Element[]) => buttonIn(chain) === chain[0] && !chain.some((step) => byPart.has(step));
    const buttons = inside.filter((element) => isButton(element) && isFormsOwn(ancestors(element)));
    for (const field of [...(this.#content?.fields ?? []), ...fields]) noteValues(field, this.#isTouched);
    this.#isStale = false;
    this.#content = { fields, byPart, buttons, order, hasForm: [...ancestors(root), ...inside].some(isForm) };
    this.#readNew(fields);
    return this.#content;
  }

  #isOutdated(field: Field): boolean {
    const known = this.#readings.get(field.element)?.identifier;
    // A widget that gets its hidden control only once it has a value is the same field as before.
    return known === undefined || (!!known && known !== identifierOf(field));
  }

  #readNew(fields: Field[]): void {
    const unread = new Set(fields.filter((field) => this.#isOutdated(field)));
    if (!unread.size) return;
    const { readsText } = this;
    let boxes: Boxes | undefined;
    const boxesNow = () =>
      (boxes ??= boxesOf(this.declaration.element, fields, (field) => lastingNameOf(field.element) || field));
    // A section keeps its name for as long as it keeps any of its fields.
    const sections = new Map<Element | undefined, string | undefined>();
    for (const { element } of fields.filter((field) => !unread.has(field)))
      sections.set(this.sectionOf(element)[0], this.#readings.get(element)?.place.section);
    for (const field of unread) {
      const [anchor, sectionName] = this.sectionOf(field.element);
      const section = sections.get(anchor) ?? sectionName;
      // A declaration may stand inside a widget, around its control.
      const declared = field.parts.map((part) => nearest(ancestors(part), 'field')).find(Boolean);
      const type = (declared && textOption(declared, 'type')) || typeOf(field);
      const identifier = identifierOf(field);
      const name =
        (declared && textOption(declared, 'name')) ||
        (this.#isTouched && quotesEntered(field, identifier) ? '' : identifier) ||
        (readsText ? withoutEntered(captionOfField(field, boxesNow)) : '');
      const fallback = readsText ? type : `${type} ${fields.indexOf(field) + 1}`;
      const place = { ...(section && { section }), field: name || fallback, type };
      this.#readings.set(field.element, { place, identifier, isUnnamed: !name });
    }
  }
}
