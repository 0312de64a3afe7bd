import type { Declaration, Running } from '../../core/declaration.js';
import { emit } from '../../core/emit.js';
import type { Field, FormFacts, Kind } from '../../core/event.js';
import { frameQueue } from '../../core/frame-queue.js';
import { rootOf } from '../../core/listen.js';
import { choiceOption } from '../../core/options.js';
import { ancestors, descendants, native } from '../../core/tree.js';
import { AT_FIRST_SIGHT, Sighting } from '../visible/sighting.js';
import { isControl, placeOf, sectionOf } from './fields.js';
import { Fill } from './fill.js';
import { fillOf, fills, listenToForms, watchForEndings } from './form-events.js';

export const forms = new WeakMap<Element, TrackedForm>();
let contentObserver: MutationObserver | undefined;

/** Keeps up with a form's sections, and reports when it and they are seen. Its `Fill` does the rest. */
export class TrackedForm implements Running {
  static readonly #stale = frameQueue((form: TrackedForm) => form.#findSections());

  readonly #declaration: Declaration;
  readonly #fill: Fill;
  readonly #whole: Sighting;
  /** By section. The form's own element stands for the fields that are in none. */
  readonly #sections = new Map<Element, Sighting>();

  constructor(declaration: Declaration) {
    const { element } = declaration;
    this.#declaration = declaration;
    this.#fill = new Fill(declaration);
    this.#whole = this.#sight(element, 'form_view', () => ({}));
    fills.set(element, this.#fill);
    forms.set(element, this);
    watchForEndings();
    listenToForms(document);
    listenToForms(rootOf(element));
    contentObserver ??= new MutationObserver((records) => {
      for (const { target } of records) ancestors(target as Element).forEach((step) => forms.get(step)?.update());
    });
    contentObserver.observe(element, { childList: true, subtree: true });
  }

  update(): void {
    TrackedForm.#stale.add(this);
  }

  stop(): void {
    const { element } = this.#declaration;
    this.#fill.end();
    [this.#whole, ...this.#sections.values()].forEach((sighting) => sighting.stop());
    fills.delete(element);
    forms.delete(element);
    TrackedForm.#stale.delete(this);
  }

  convert(): void {
    this.#fill.convert();
  }

  reportError(field: string | Element, error: string): void {
    const named = (control: Element) =>
      [control, placeOf(control)?.field, control.getAttribute('name'), control.id].includes(field);
    const control = this.#controls().find(named);
    const place = control ? placeOf(control) : { field: field instanceof Element ? field.localName : String(field) };
    if (place) this.#fill.refuse(place, String(error));
  }

  #controls(): Element[] {
    // A form's `elements` has the controls that stand outside it too.
    const candidates = descendants(this.#declaration.element).flatMap((element): Element[] =>
      element instanceof HTMLFormElement ? [...Reflect.get(HTMLFormElement.prototype, 'elements', element)] : [element],
    );
    return [...new Set(candidates)].filter((control) => {
      const shadow = native(control, 'shadowRoot');
      if (shadow) listenToForms(shadow);
      return isControl(control) && fillOf(control) === this.#fill;
    });
  }

  #anchorOf(control: Element): Element {
    return sectionOf(control)[0] ?? this.#declaration.element;
  }

  #findSections(): void {
    // Read now so that a wrong value is reported before anyone submits.
    choiceOption(this.#declaration, 'conversion', ['submit', 'manual']);
    const anchors = new Set(this.#controls().map((control) => this.#anchorOf(control)));
    for (const [anchor, sighting] of this.#sections) {
      if (anchors.delete(anchor)) sighting.check();
      else {
        sighting.stop();
        this.#sections.delete(anchor);
      }
    }
    for (const anchor of anchors) {
      this.#sections.set(
        anchor,
        this.#sight(anchor, 'form_fields_view', () => this.#describe(anchor)),
      );
    }
  }

  #describe(anchor: Element): FormFacts | undefined {
    const places = this.#controls().flatMap(
      (control) => (this.#anchorOf(control) === anchor && placeOf(control)) || [],
    );
    const fields = new Map(places.map(({ field, type }) => [field, { name: field, type } as Field]));
    const section = places[0]?.section;
    return places[0] && { ...(section && { section }), fields: [...fields.values()] };
  }

  #sight(element: Element, kind: Kind, describe: () => FormFacts | undefined): Sighting {
    return new Sighting(element, AT_FIRST_SIGHT, () => {
      const context = this.#fill.context();
      const facts = describe();
      if (!context || !facts) return;
      // Unlike an impression's, a form's data may change as it is filled in without making it another form.
      const key = [kind, context.name, context.scope, facts.section].join('\n');
      // A section that the next route shows belongs to the fill that is under way.
      return [
        key,
        () =>
          facts.fields && this.#fill.underWay
            ? this.#fill.emit(kind, facts)
            : emit(this.#declaration, kind, facts, context),
      ];
    });
  }
}
