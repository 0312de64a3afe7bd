import { contextOf, type Context } from '../../core/context.js';
import type { Declaration } from '../../core/declaration.js';
import { detailFor, dispatch } from '../../core/emit.js';
import type { FormFacts, Kind, TrackDetail } from '../../core/event.js';
import { choiceOption } from '../../core/options.js';
import { ancestors, attribute, native } from '../../core/tree.js';
import { uuid } from '../../core/uuid.js';
import { currentView } from '../../core/view.js';
import type { Place } from './fields.js';

/** A person's stay in one field. The buttons of a radio group are one field. */
interface Stay {
  place: Place;
  since: number;
  state?: 'changed' | 'reported';
}

const keyOf = ({ section, field }: Place): string => `${section}\n${field}`;

/** One person's way through one form. It is told what happened, and decides which events that makes. */
export class Fill {
  readonly #declaration: Declaration;
  #stay?: Stay;
  /** Fields whose `input` has been counted, so that the `change` that follows is not. */
  readonly #awaitingChange = new Set<string>();
  /** The `form_abandon` to raise if nothing else ends the fill. It is made early, while the form is in its scopes. */
  #abandon?: TrackDetail;
  /** What enclosed the form at the last change. */
  #chain: Element[] = [];
  #context?: Context;
  /** The page view of the first change. A fill that goes on across routes stays in it, and so stays one fill. */
  #view?: string;
  #submit?: Event;
  #converted = false;

  constructor(declaration: Declaration) {
    this.#declaration = declaration;
  }

  /** The markup's values, with the form's own name or id where the author gave none. */
  context(): Context | undefined {
    const { element } = this.#declaration;
    if (!native(element, 'isConnected')) return this.#context;
    const context = contextOf(element, this.#declaration);
    if (context && !context.name) {
      const form = element instanceof HTMLFormElement ? element : (element.querySelector('form') ?? element);
      context.name = attribute(form, 'name') || attribute(form, 'id') || '';
    }
    this.#chain = ancestors(element);
    return (this.#context = context);
  }

  /** Whether a person has changed the form and not yet sent it. */
  get underWay(): boolean {
    return !!this.#abandon;
  }

  /** Focus has moved to a field of this form, or with no place, away from its fields. */
  focus(place?: Place): void {
    if (place && this.#stay && keyOf(place) === keyOf(this.#stay.place)) return;
    this.#reportStay();
    this.#stay = place && { place, since: performance.now() };
  }

  change(place: Place, type: string): void {
    const key = keyOf(place);
    const counted = this.#awaitingChange.has(key);
    if (type === 'input') this.#awaitingChange.add(key);
    else if (this.#awaitingChange.delete(key)) return;
    if (!this.#abandon) this.#view = currentView().id;
    if (this.#stay && keyOf(this.#stay.place) === key) this.#stay.state ??= 'changed';
    // Autofill changes fields without focus, so there is no stay to time.
    else if (!counted) this.emit('form_field_interaction', place);
    const context = this.context();
    this.#converted = false;
    this.#abandon = context && detailFor(this.#declaration, 'form_abandon', context, place);
  }

  refuse(place: Place, error: string): void {
    this.#reportStay();
    this.emit('form_field_error', { ...place, error });
  }

  submit(event: Event): void {
    this.#settleSubmit();
    this.#reportStay();
    if (!this.#abandon) this.#view = undefined;
    this.#abandon = undefined;
    this.#converted = false;
    this.#submit = event;
    this.emit('form_submit');
    // Whether something cancels it is known only after the last handler.
    setTimeout(() => this.#settleSubmit());
  }

  /** The browser is sending the form. */
  sent(): void {
    this.#reportStay();
    this.#abandon = undefined;
    if (choiceOption(this.#declaration, 'conversion', ['submit', 'manual']) !== 'manual') this.convert();
  }

  convert(): void {
    this.#reportStay();
    this.#abandon = undefined;
    if (!this.#converted) this.emit('form_conversion');
    this.#converted = true;
    this.#view = undefined;
  }

  /** The page is being left, or the form was removed. */
  end(): void {
    this.#settleSubmit();
    this.focus();
    if (this.#abandon) this.#dispatch({ ...this.#abandon, ...this.context(), id: uuid(), ts: Date.now() });
    this.#abandon = this.#view = undefined;
  }

  #settleSubmit(): void {
    const event = this.#submit;
    this.#submit = undefined;
    if (event && !event.defaultPrevented) this.sent();
  }

  #reportStay(): void {
    const stay = this.#stay;
    if (stay?.state !== 'changed') return;
    stay.state = 'reported';
    this.emit('form_field_interaction', { ...stay.place, ms: Math.round(performance.now() - stay.since) });
  }

  emit(kind: Kind, facts?: FormFacts): void {
    const context = this.context();
    if (!context) return;
    const detail = detailFor(this.#declaration, kind, context, facts);
    this.#dispatch(detail);
  }

  #dispatch(detail: TrackDetail): void {
    const { element } = this.#declaration;
    detail.view = this.#view ?? detail.view;
    dispatch(detail, element);
    // From a removed form, the event is raised again where the form stood, so that the page's sinks hear it.
    if (!native(element, 'isConnected'))
      dispatch(
        detail,
        this.#chain.find((ancestor) => native(ancestor, 'isConnected')),
      );
  }
}
