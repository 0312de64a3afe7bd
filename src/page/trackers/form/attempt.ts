import type { Declaration } from '../../core/declaration.js';
import { later, type Timer } from '../../core/guard.js';
import type { FieldList } from './fields/field-list.js';
import { hasFocus, keyOf, type Field, type Place } from './fields/field.js';
import type { Fill } from './fill.js';
import { errorOf, type Mark } from './page/marks.js';
import { watchNavigation } from './page/navigation.js';
import { findNotices } from './page/notices.js';
import { conversionRule, isBusy, successesOf } from './page/outcome.js';
import { Refusals } from './page/refusals.js';
import { asksToConfirm, sendingButtons } from './page/sending.js';
import { watchPage } from './page/watch.js';
import { holdsText } from './person/state.js';

/** What an attempt needs to know of its form. */
export interface TriedForm {
  readonly declaration: Declaration;
  readonly fields: FieldList;
  readonly fill: Fill;
  /** The fields and messages with which earlier attempts were refused. */
  readonly refusedBefore: Set<string>;
  readonly isConnected: boolean;
  marks(): Mark[];
  catchUp(): void;
  endAttempt(): void;
}

/** How long a form must stay gone. An app may take it away for a moment before it shows the next step. */
const GONE_MS = 500;
/** How long the page is watched for an answer, and for more marks once it has refused. */
const ANSWER_MS = 60_000;
const MORE_MARKS_MS = 5000;

/**
 * One attempt to send a form, from the press until the page has answered or the person has moved on. It watches the
 * page meanwhile, and reports errors or a conversion to the fill.
 */
export class Attempt {
  /** Replaced when the page swaps the form for another of the same name. */
  form: TriedForm;
  /** The press that began it. */
  readonly cause?: object;
  /** Whether there has been a submit. Without one it was refused, or the app sends from a click handler. */
  submitted = false;
  /** False when the key or press may not have been meant to send. Then only errors that appear after it count. */
  certain = true;
  readonly #refusals: Refusals;
  readonly #watching = new AbortController();
  readonly #hasRouted: () => boolean;
  /** The names of the fields that were shown, each with its place in their order. */
  readonly #step: Map<string, number>;
  readonly #hadText: boolean;
  #successes: Element[];
  /** A submit that handlers may yet cancel. */
  #submit?: Event;
  /** Whether the browser has taken the form to a server. */
  #sent = false;
  #wasReset = false;
  /**
   * False once the person has done something else, after which a change in the page may not be this attempt's result.
   */
  #open = true;
  #refused = false;
  #converted = false;
  #goneTimer?: Timer;
  #endTimer?: Timer;

  constructor(form: TriedForm, cause?: object) {
    const { signal } = this.#watching;
    const { shown } = form.fields;
    this.form = form;
    this.cause = cause;
    this.#step = new Map(shown.map((field, index) => [this.#keyOf(field), index]));
    this.#hadText = shown.some(holdsText);
    this.#successes = successesOf(form.declaration);
    this.#refusals = new Refusals(
      form.marks(),
      findNotices(form.declaration.element, form.fields),
      form.refusedBefore,
      shown.find(hasFocus),
    );
    const lookSoon = watchPage(signal, form.declaration.element, this.#refusals.note, () => this.#look());
    this.#hasRouted = watchNavigation(signal, () => this.close(), lookSoon);
    if (conversionRule(form.declaration) !== 'success') this.#endIn(ANSWER_MS);
    form.fill.attempt();
  }

  /** Whether the attempt is still waiting for an error or a success. */
  get pending(): boolean {
    return this.#open && !this.#refused && !this.#watching.signal.aborted;
  }

  /** @param event absent where there is no `<form>`, and the press is the submit. */
  submit(event?: Event): void {
    this.submitted = this.certain = true;
    this.#submit = event;
    this.form.fill.submit();
    // Whether something cancels it is known only after the last handler.
    later(() => this.#settleSubmit());
  }

  /** The browser is sending the form. */
  sent(): void {
    const { fill, declaration } = this.form;
    const rule = conversionRule(declaration);
    this.#sent = true;
    fill.underWay = false;
    if (rule === 'success') return;
    if (rule !== 'manual') fill.convert('submit');
    this.stop();
  }

  /** For a submit from before the tracker had loaded. The errors that the form shows now may already be its result. */
  beganEarlier(wasReset: boolean): void {
    this.submitted = true;
    this.certain = false;
    this.#successes = [];
    this.#wasReset = wasReset;
  }

  reset(): void {
    this.#wasReset = true;
  }

  /** Raises a field's error, once in each attempt unless the app reports it through `reportError()`. */
  refuse(place: Place | undefined, error: string, isReported = false): void {
    const { fill } = this.form;
    if (!this.#refusals.add(place) && !isReported) return;
    if (!this.#refused) this.#endIn(MORE_MARKS_MS);
    if (!this.#refused && !this.submitted) fill.blocked++;
    this.#refused = true;
    // If the attempt was counted as converted because the form went away, this error withdraws that.
    fill.refuse(place, error, this.#converted && !isReported, this.#step.get(keyOf(place ?? {})));
  }

  /** Ends the attempt, because the person has done something else or is leaving. */
  close(): void {
    if (!this.#open) return;
    this.#look(true);
    this.#open = false;
    const { fill, declaration } = this.form;
    // The form has a `success` selector, and no match appeared.
    if (this.submitted && !this.#sent && !fill.converted && !this.#hasRouted()) {
      if (conversionRule(declaration) === 'success') fill.resume();
    }
    if (fill.converted) this.stop();
  }

  stop(): void {
    this.#settleSubmit();
    this.#watching.abort();
    clearTimeout(this.#goneTimer);
    clearTimeout(this.#endTimer);
    this.form.fill.release();
  }

  #keyOf(field: Field): string {
    return keyOf(this.form.fields.placeOf(field) ?? {});
  }

  #endIn(ms: number): void {
    clearTimeout(this.#endTimer);
    this.#endTimer = later(() => this.form.endAttempt(), ms);
  }

  #settleSubmit(): void {
    const event = this.#submit;
    if (!event || event.eventPhase) return;
    this.#submit = undefined;
    if (!event.defaultPrevented) this.sent();
  }

  #convert(by: 'gone' | 'success'): void {
    if (this.form.fill.converted) return;
    if (!this.submitted && !this.#sent) this.submit();
    this.#converted = true;
    this.form.fill.convert(by);
  }

  /**
   * Looks for errors or success in the page.
   * @param isLast this is the final look, so an undecided attempt is decided now.
   */
  #look(isLast = false): void {
    this.#settleSubmit();
    if (this.#watching.signal.aborted) return;
    this.form.catchUp();
    const { fill, fields, declaration } = this.form;
    const successes = successesOf(declaration);
    if (successes.some((match) => !this.#successes.includes(match))) {
      this.#convert('success');
      return this.stop();
    }
    this.#successes = successes;
    if (this.#sent) return;

    const shown = this.form.isConnected ? fields.shown : [];
    const emptied = this.#wasReset || (this.#hadText && !shown.some(holdsText));
    const confirms = !shown.length && this.form.isConnected && asksToConfirm(fields);
    // Once the form has gone, an error in the page is about something else.
    const notices = shown.length && this.#open ? findNotices(declaration.element, fields) : [];
    const wasSent = (field: Field) => this.#step.has(this.#keyOf(field));
    // Tells a saved item from a next step: an item's edit form keeps the fields that were sent and adds more.
    const isSaved =
      this.#hasRouted() &&
      shown.some(wasSent) &&
      notices.some((each) => each.tone === 'success' && this.#refusals.isNew(each));
    const isNextStep = confirms ? this.#step.size > 0 : !isSaved && !shown.every(wasSent);
    const hasVanished =
      !shown.length && !confirms && (this.#step.size > 0 || !this.form.isConnected || !sendingButtons(fields).length);
    const isGone = !isNextStep && (hasVanished || emptied || this.#hasRouted());

    const refusals = this.#refusals.judge(this.form.isConnected ? this.form.marks() : [], notices, {
      // Blank required fields are invalid from the start, so only fields that were sent with this attempt count.
      wasTried: (place) => this.certain && !emptied && this.#step.has(keyOf(place)),
      isLast: isLast && !isGone && !isNextStep,
    });
    for (const { place, field } of refusals) this.refuse(place, errorOf(field));
    if (this.#refused) return;
    if (isNextStep) {
      if (fill.touched) fill.resume();
      return this.stop();
    }

    const converts = isGone && this.#open && conversionRule(declaration) === 'auto' && !fill.converted;
    if (!converts || (hasVanished && !this.#hasRouted() && isBusy(declaration.element))) {
      clearTimeout(this.#goneTimer);
      this.#goneTimer = undefined;
    } else if (isLast) this.#convert('gone');
    else this.#goneTimer ??= later(() => this.#look(true), GONE_MS);
  }
}
