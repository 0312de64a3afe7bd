import type { FormFacts } from '../../../../common/event.js';
import { later } from '../../../core/guard.js';
import { matches } from '../../../core/tree.js';
import { VISIT_IDLE_MS } from '../../../core/view.js';
import { noteValues, noteWords } from '../fields/entered-words.js';
import type { FieldList } from '../fields/field-list.js';
import { isTextBox, keyOf, type Field, type Place } from '../fields/field.js';
import { shownChoice, stateOf } from './state.js';

/** Receives the person's changes in one form. */
export interface UseListener {
  /** A field has been changed. */
  change(place: Place): void;
  /** A stay in which it was changed is over. */
  use(facts: FormFacts): void;
}

/** A field that an event concerns. */
export interface Target {
  fill: UseListener;
  fields: FieldList;
  field: Field;
  place: Place;
}

/** A person's stay in one field, which takes in any list or calendar that it opens elsewhere in the page. */
export class Stay {
  readonly fill: UseListener;
  readonly place: Place;
  field: Field;
  readonly #fields: FieldList;
  /** Focus has left the field. */
  away = false;
  changed = false;
  reported = false;
  readonly #since = performance.now();
  #lastAct = this.#since;
  #hesitation = 0;
  #isTimed = true;
  /** The field's state before the person's latest act. */
  #before?: string;
  /** Whether that act was one that can change the field. */
  #mayChange = false;

  constructor({ fill, field, place, fields }: Target) {
    this.#fields = fields;
    this.fill = fill;
    this.field = field;
    this.place = place;
    this.#before = stateOf(field);
  }

  isAt(fill: UseListener, place: Place): boolean {
    return fill === this.fill && keyOf(place) === keyOf(this.place);
  }

  /** Saves the field's state before the page handles a press. Widgets raise no `change`, so states are compared. */
  act(mayChange: boolean): void {
    this.compare();
    this.#lastAct = performance.now();
    if (this.changed) return;
    this.#before = stateOf(this.field);
    this.#mayChange = mayChange;
    if (mayChange) later(() => this.compare());
  }

  /**
   * Notes a change if the field's state differs from the saved one.
   * @param regardless compare even if the last act was not one that changes fields.
   */
  compare(regardless = false): void {
    if (this.#before === undefined || !(this.#mayChange || regardless)) return;
    // A choice may have replaced the widget's hidden control.
    const found = this.#fields.at([this.field.element]);
    if (found && this.isAt(this.fill, this.#fields.placeOf(found) ?? this.place)) this.field = found;
    if (stateOf(this.field) !== this.#before) this.change();
  }

  /** @param isTimed false when the stay began before the tracker came. */
  change(isTimed = true): void {
    if (this.changed) return;
    this.#isTimed = isTimed;
    this.changed = true;
    this.#before = undefined;
    this.#hesitation = Math.round(performance.now() - this.#since);
    // A text box has only its first letter by now, so its words are remembered when the stay ends.
    if (!isTextBox(this.field.element)) this.noteValue();
    this.fill.change(this.place);
  }

  /** Keeps what the field holds now out of names that are read later. */
  noteValue(): void {
    noteValues(this.field, true);
    noteWords(shownChoice(this.field));
  }

  /** Raises the stay's one interaction, if the field was changed. */
  report(): void {
    this.compare();
    if (!this.changed || this.reported) return;
    this.reported = true;
    this.noteValue();
    // Chromium's autofill moves focus through the fields, which says nothing of how long the person took.
    if (!this.#isTimed || this.field.parts.some((part) => matches(part, ':is(:autofill)')))
      return this.fill.use(this.place);
    const now = performance.now();
    // After a long idle time, the stay ends at the person's last act.
    const end = now - this.#lastAct < VISIT_IDLE_MS ? now : this.#lastAct;
    const hesitation = this.#hesitation;
    this.fill.use({ ...this.place, ms: Math.max(Math.round(end - this.#since), hesitation), hesitation });
  }

  end(): void {
    this.report();
    this.#before = undefined;
  }
}
