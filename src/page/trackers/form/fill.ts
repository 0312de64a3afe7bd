import type { Context } from '../../core/context.js';
import type { Declaration } from '../../core/declaration.js';
import { dispatch } from '../../core/emit.js';
import type { FormFacts, Kind } from '../../../common/event.js';
import type { Evidence } from '../../core/form-description.js';
import { shared } from '../../core/shared.js';
import { uuid } from '../../core/uuid.js';
import { ancestors, descendants, matches, native } from '../../core/tree.js';
import { addressIn, currentView, VISIT_IDLE_MS } from '../../core/view.js';
import { familyDetail } from '../family.js';
import type { Moment } from './early/acts.js';
import type { Place } from './fields/field.js';
import { formContext } from './form-name.js';
import { LeftAt } from './left-at.js';
import { mayBeAnswer } from './page/navigation.js';
import { person } from './person/changes.js';

export interface Refusal {
  error: string;
  evidence: Evidence;
  /** The mark came with the form, and not from a try in this page. */
  returned?: boolean;
}

/**
 * One person's way through one form in this page. It is told what happened, and decides which events that makes.
 * It outlives markup that is swapped. Pages are joined by the collector.
 */
export class Fill {
  declaration: Declaration;
  /** Called when the person changes a field, which makes earlier error marks out of date. */
  onChange?: () => void;
  /** Whether leaving now would be an abandonment. */
  underWay = false;
  /** Whether anything has happened in it. */
  touched = false;
  converted = false;
  /** Attempts that validation stopped before a submit. The next event reports them as its `blocked` fact. */
  blocked = 0;
  /** The time and address to give to events, while acts from before the tracker loaded are being counted. */
  moment?: Moment;
  readonly #leftAt = new LeftAt();
  /** All that has happened in it rests on how the form came from the server. */
  #isReturned = false;
  /** The form's ancestors and context when it was last in the page. Events raised after its removal use them. */
  #chain: Element[] = [];
  #context?: Context;
  /** The page view in which it began. A fill that goes on across routes stays in it, and so stays one fill. */
  #view?: string;
  /** The address at the last step. By the time that a form is found to be gone, the route may have changed. */
  #address?: { url: string; referrer: string };

  constructor(declaration: Declaration) {
    this.declaration = declaration;
  }

  context(): Context | undefined {
    const { element } = this.declaration;
    if (!native(element, 'isConnected')) return this.#context;
    this.#chain = ancestors(element);
    return (this.#context = formContext(this.declaration));
  }

  change(place: Place): void {
    this.onChange?.();
    this.#step();
    this.#leftAt.change(place);
    this.resume();
  }

  /** The person has come into a field by their own act. */
  enter(place: Place): void {
    this.#leftAt.enter(place);
  }

  use(facts: FormFacts): void {
    this.#emitLate('form_field_interaction', { ...facts, ...this.#backFact() });
  }

  /** Called when an attempt to send begins. */
  attempt(): void {
    this.#step();
    this.#leftAt.tryAgain();
  }

  submit(): void {
    this.underWay = this.converted = false;
    this.emit('form_submit', { ...this.#takeBlocked(), ...this.#backFact() });
  }

  /** @param rank the field's position in the form. */
  refuse(place: Place | undefined, { error, evidence, returned }: Refusal, rank?: number): void {
    if (!this.touched) {
      this.#step();
      this.#isReturned = !!returned;
    }
    this.#leftAt.refuse(place, rank);
    this.resume();
    const id = uuid();
    shared.evidence?.set(id, evidence);
    this.#emitLate('form_field_error', { ...place, error, ...(returned && { returned }) }, id);
  }

  /** The fill goes on: it was changed or refused, or has come to its next step. */
  resume(): void {
    this.underWay = true;
    this.converted = false;
  }

  /**
   * Called when the form was sent and its outcome will stay unknown. Later events no longer use the fill's first page
   * view.
   */
  release(): void {
    if (!this.underWay) this.#view = this.#address = undefined;
  }

  /** @param by absent when some other element has raised the conversion. */
  convert(by?: FormFacts['by'], returned = false): void {
    const isNew = !this.converted;
    this.converted = true;
    this.underWay = false;
    if (by && isNew) this.#emitLate('form_conversion', { by, ...this.#takeBlocked(), ...(returned && { returned }) });
    this.release();
  }

  /** The facts of the `form_abandon` that leaving now would raise, if it would. */
  abandonment(): FormFacts | undefined {
    const { place } = this.#leftAt;
    const { blocked } = this;
    // A form that posts may be a later step of a fill that an earlier page began. Only the collector can tell.
    const mayBeStep = !this.touched && place && mayBeAnswer() && this.#posts();
    if (this.underWay || mayBeStep)
      return { ...place, ...((this.#isReturned || mayBeStep) && { returned: true }), ...(blocked > 0 && { blocked }) };
  }

  /** The page is being left, or the form was removed or cancelled. */
  end(): void {
    const facts = this.abandonment();
    if (facts) this.#emitLate('form_abandon', facts);
    // Cleared after the event is raised, so that if a closing tab aborts this call, the repeated one raises it. See
    // `onLeave`.
    this.underWay = false;
    this.blocked = 0;
    if (!this.touched) this.#leftAt.place = undefined;
    this.release();
  }

  emit(kind: Kind, facts?: FormFacts, overrides?: object): void {
    const context = this.context();
    if (!context) return;
    const { element } = this.declaration;
    const detail = { ...familyDetail(this.declaration, kind, context, facts), ...overrides, ...this.moment };
    detail.view = this.#view ?? detail.view;
    dispatch(detail, element);
    if (native(element, 'isConnected')) return;
    // From a removed form, the event is raised again where the form stood, so that the page's sinks hear it.
    dispatch(
      detail,
      this.#chain.find((ancestor) => native(ancestor, 'isConnected')),
    );
  }

  /** Raises an event that is found out late, such as an abandonment, with the address and time that it belongs to. */
  #emitLate(kind: Kind, facts: FormFacts, id = uuid()): void {
    // Someone who closes a tab an hour after they last touched it left then, and in that visit.
    const hasLeft = person.actedAt && Date.now() - person.actedAt >= VISIT_IDLE_MS && kind !== 'form_conversion';
    this.emit(kind, facts, { id, ...this.#address, ...(hasLeft && { ts: person.actedAt }) });
  }

  #step(): void {
    const current = currentView();
    const { view = current.id, url = addressIn(current), referrer = current.referrer } = this.moment ?? {};
    this.touched = true;
    this.#view ??= view;
    this.#address = { url, referrer };
    this.#isReturned = false;
    // Read now, while the form is in its scopes.
    this.context();
  }

  /**
   * The `back` fact, for a form that posts and was returned to by Back. On a search form, going back begins a new
   * search.
   */
  #backFact(): FormFacts {
    return currentView().isReturn && this.#posts() ? { back: true } : {};
  }

  #posts(): boolean {
    const { element } = this.declaration;
    return [...ancestors(element), ...descendants(element)].some((each) => matches(each, 'form[method=post]'));
  }

  #takeBlocked(): FormFacts {
    const { blocked } = this;
    this.blocked = 0;
    return blocked ? { blocked } : {};
  }
}
