import type { Field as ListedField, FormFacts, Kind } from '../../../common/event.js';
import type { Declaration } from '../../core/declaration.js';
import { currentView } from '../../core/view.js';
import { AT_FIRST_SIGHT, ImpressionCounter, type Identify } from '../visible/impression-counter.js';
import type { FieldList } from './fields/field-list.js';
import { keyOf, type Place } from './fields/field.js';
import { isListed } from './fields/partners.js';
import type { Fill } from './fill.js';
import { describeNotices, findNotices } from './page/notices.js';
import { asksToConfirm, sendingButtons } from './page/sending.js';

interface SeenForm {
  readonly declaration: Declaration;
  readonly fields: FieldList;
  readonly fill: Fill;
  readArrival(): void;
}

/** Raises `form_view`, and `form_fields_view` for each section, as they come on screen. */
export class Sections {
  readonly #form: SeenForm;
  readonly #whole: ImpressionCounter;
  /** By section. The form's own element stands for the fields that are in none. */
  readonly #counters = new Map<Element, ImpressionCounter>();
  #contents = new Map<Element, FormFacts>();
  /** Each field that has been listed, with its page view and the form's name. */
  readonly #listed = new Set<string>();

  constructor(form: SeenForm) {
    this.#form = form;
    this.#whole = this.#countWhenSeen(form.declaration.element, 'form_view', () => ({}));
  }

  /** Each section as `form_fields_view` gives it, by its element. */
  describe(): Map<Element, FormFacts> {
    const { fields, declaration } = this.#form;
    const places = new Map<Element, Place[]>();
    const listOf = (element: Element) => {
      const anchor = fields.sectionOf(element)[0] ?? declaration.element;
      return places.get(anchor) ?? (places.set(anchor, []).get(anchor) as Place[]);
    };
    for (const field of fields.all.filter(isListed)) {
      const place = fields.placeOf(field);
      if (place) listOf(field.element).push(place);
    }
    // A step that only asks for a confirmation is a step all the same.
    const isSettled = document.readyState !== 'loading';
    if (!fields.all.length && isSettled && asksToConfirm(fields)) listOf(sendingButtons(fields)[0] as Element);
    return new Map(
      [...places].map(([anchor, list]) => {
        const section = list[0] ? list[0].section : fields.sectionOf(anchor)[1];
        const named = new Map(list.map(({ field, type }) => [field, { name: field, type } as ListedField]));
        return [anchor, { ...(section && { section }), fields: [...named.values()] }];
      }),
    );
  }

  update(): void {
    this.#contents = this.describe();
    for (const [anchor, counter] of this.#counters) {
      if (this.#contents.has(anchor)) counter.check();
      else {
        counter.stop();
        this.#counters.delete(anchor);
      }
    }
    for (const anchor of this.#contents.keys()) {
      if (this.#counters.has(anchor)) continue;
      this.#counters.set(
        anchor,
        this.#countWhenSeen(anchor, 'form_fields_view', () => this.#contents.get(anchor)),
      );
    }
  }

  stop(): void {
    [this.#whole, ...this.#counters.values()].forEach((counter) => counter.stop());
  }

  /**
   * Raises the views of the form, and of the sections that hold these controls, without waiting for the next frame.
   * @param ifGone the sections to list if none of the controls is in the page any more.
   */
  countAsSeen(controls: Element[], ifGone: FormFacts[]): void {
    const root = this.#form.declaration.element;
    const anchors = controls.flatMap((control) =>
      control.isConnected ? (this.#form.fields.sectionOf(control)[0] ?? root) : [],
    );
    const seen = [...this.describe()].flatMap(([anchor, facts]) => (anchors.includes(anchor) ? facts : []));
    this.#identify('form_view', {})?.[1]();
    for (const facts of anchors.length ? seen : ifGone) this.#identify('form_fields_view', facts)?.[1]();
  }

  #countWhenSeen(element: Element, kind: Kind, describe: () => FormFacts | undefined): ImpressionCounter {
    return new ImpressionCounter(element, AT_FIRST_SIGHT, () => this.#identify(kind, describe()));
  }

  #identify(kind: Kind, facts?: FormFacts): ReturnType<Identify> {
    const { fill, fields, declaration } = this.#form;
    const context = fill.context();
    if (!context || !facts) return;
    // Unlike an impression's, a form's data may change as it is filled in without making it another form.
    const form = [kind, context.name, context.scope].join('\n');
    const keys = facts.fields?.map(({ name }) => form + keyOf({ section: facts.section, field: name })) ?? [form];
    const count = () => {
      const id = fill.moment?.view ?? currentView().id;
      // A section is listed again when it has gained a field, and not when it has lost one.
      if (keys.length && keys.every((key) => this.#listed.has(id + key))) return;
      for (const key of keys) this.#listed.add(id + key);
      const notices = kind === 'form_view' ? findNotices(declaration.element, fields) : [];
      fill.emit(kind, { ...facts, ...describeNotices(notices, fields.readsText) });
      if (!fill.moment) this.#form.readArrival();
    };
    return [[form, facts.section, ...keys].join('\n'), count];
  }
}
