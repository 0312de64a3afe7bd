import type { Declaration } from '../../core/declaration.js';
import type { Evidence } from '../../core/form-description.js';
import { later, type Timer } from '../../core/guard.js';
import type { FieldList } from './fields/field-list.js';
import { hasFocus, keyOf, type Field, type Place } from './fields/field.js';
import type { Fill, Refusal } from './fill.js';
import { errorOf, type Mark } from './page/marks.js';
import { watchNavigation } from './page/navigation.js';
import { findNotices } from './page/notices.js';
import { conversionRule } from './form-options.js';
import { isBusy, successesOf } from './page/outcome.js';
import { Refusals } from './page/refusals.js';
import { readRequests, Requests } from './page/requests.js';
import { asksToConfirm, sendingButtons } from './page/sending.js';
import { watchPage } from './page/watch.js';
import { endStay } from './person/changes.js';
import { holdsText } from './person/state.js';

/** What an attempt needs to know of its form. */
export interface TriedForm {
  readonly declaration: Declaration;
  readonly fields: FieldList;
  readonly fill: Fill;
  /** The fields and messages with which earlier attempts were refused. */
  readonly refusedBefore: Set<string>;
  readonly isConnected: boolean;
  marks(hasAnswer?: boolean): Mark[];
  catchUp(): void;
  endAttempt(): void;
}

/** How long a form must stay gone. An app may take it away for a moment before it shows the next step. */
const GONE_MS = 500;
/** How long after a failed request the app may still mark the fields, or try again. */
const FAILURE_MS = 1500;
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
  readonly requests: Requests;
  /** False for a press that is only watched, until a request shows that it sent. */
  #isTry = false;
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
  /** What first refused it. A retry that succeeds undoes the refusal of a request. */
  #refusedBy?: Evidence;
  #converted = false;
  #goneTimer?: Timer;
  #endTimer?: Timer;

  constructor(form: TriedForm, cause?: object, requests = new Requests()) {
    const { signal } = this.#watching;
    const { shown } = form.fields;
    this.form = form;
    this.cause = cause;
    this.#step = new Map(shown.map((field, index) => [this.#keyOf(field), index]));
    this.#hadText = shown.some(holdsText);
    this.#successes = successesOf(form.declaration);
    this.#refusals = new Refusals(
      form.marks(),
      findNotices(form.declaration.element, form.fields, true),
      form.refusedBefore,
      shown.find(hasFocus),
    );
    const lookSoon = watchPage(signal, form.declaration.element, this.#refusals.note, () => this.#look());
    this.#hasRouted = watchNavigation(signal, () => this.close(), lookSoon);
    if (conversionRule(form.declaration) !== 'success') this.#endIn(ANSWER_MS);
    this.requests = requests;
    requests.follow();
    requests.onEnd = () => {
      lookSoon();
      if (requests.failure) later(lookSoon, FAILURE_MS);
    };
  }

  begin(): this {
    this.#isTry = true;
    this.form.fill.attempt();
    return this;
  }

  /** Whether the attempt is still waiting for an error or a success. */
  get pending(): boolean {
    return this.#open && !this.#refusedBy && !this.#watching.signal.aborted;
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
  refuse(place: Place | undefined, refusal: Refusal, isReported = false): void {
    const { fill } = this.form;
    if (!this.#refusals.add(place) && !isReported) return;
    if (!this.#refusedBy) {
      this.#endIn(MORE_MARKS_MS);
      // An app that sends from a click handler raises no submit.
      if (!this.submitted && this.requests.exist) this.submit();
      if (!this.submitted) fill.blocked++;
    }
    this.#refusedBy ??= refusal.evidence;
    // If the attempt was counted as converted because the form went away, this error withdraws that.
    fill.refuse(place, { ...refusal, returned: this.#converted && !isReported }, this.#step.get(keyOf(place ?? {})));
  }

  /** Takes a failed request for a refusal at once, because the person is trying again. */
  noteFailure(): void {
    readRequests();
    if (this.requests.failure) this.close();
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
    this.requests.stop();
    clearTimeout(this.#goneTimer);
    clearTimeout(this.#endTimer);
    if (this.#isTry) this.form.fill.release();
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
    endStay(this.form.fill);
    if (!this.submitted && !this.#sent) this.submit();
    this.#converted = true;
    this.form.fill.convert(by);
  }

  /**
   * Judges the attempt by the best evidence that there is so far.
   * @param isLast this is the final look, so an undecided attempt is decided now.
   */
  #look(isLast = false): void {
    this.#settleSubmit();
    if (this.#watching.signal.aborted) return;
    this.form.catchUp();
    readRequests();
    const { form, requests } = this;
    const { fill, declaration } = form;

    // The author's word for success comes before all else.
    const successes = successesOf(declaration);
    if (successes.some((match) => !this.#successes.includes(match))) {
      this.#convert('success');
      return this.stop();
    }
    this.#successes = successes;
    if (this.#sent) return;

    const { isGone, isNextStep, isEmptied, isThanked, isWorking, notices } = this.#readPage();
    if (!this.#isTry) {
      if (!requests.exist || (!isGone && sendingButtons(form.fields).length)) return;
      endStay(fill);
      this.begin();
    }

    // Marks and messages say which fields were refused. `marks.ts` has the order of their evidence.
    const refusals = this.#refusals.judge(form.isConnected ? form.marks(requests.exist) : [], notices, {
      // Blank required fields are invalid from the start, so only fields that were sent with this attempt count.
      wasTried: (place) => this.certain && !isEmptied && this.#step.has(keyOf(place)),
      isLast: isLast && !isGone && !isNextStep,
    });
    // A field that a reset has emptied was not missing when it was sent.
    for (const { place, field, evidence } of refusals)
      this.refuse(place, { error: errorOf(isEmptied ? undefined : field), evidence });

    // A failed request is a refusal even if the page says nothing, or clears the form. If another has succeeded and
    // the page has moved on, it was only for something that the next page wanted.
    const { failure, hasSucceeded } = requests;
    if (failure && !isNextStep && !(hasSucceeded && (isGone || isThanked))) {
      const isFinal = isLast || performance.now() - failure.endedAt >= FAILURE_MS;
      if (isFinal && !this.#refusedBy) this.refuse(undefined, { error: 'invalid', evidence: 'request' });
      return;
    }
    if (this.#refusedBy && this.#refusedBy !== 'request') return;
    if (isNextStep) {
      if (fill.touched) fill.resume();
      return this.stop();
    }

    // What is left is the inference that a form which has gone has succeeded.
    if (!isGone || isWorking || !this.#open || conversionRule(declaration) !== 'auto' || fill.converted) {
      clearTimeout(this.#goneTimer);
      this.#goneTimer = undefined;
    } else if (isLast) this.#convert('gone');
    else this.#goneTimer ??= later(() => this.#look(true), GONE_MS);
  }

  /** What has become of the form since the press. */
  #readPage() {
    const { fields, declaration, isConnected } = this.form;
    const shown = isConnected ? fields.shown : [];
    const hasRouted = this.#hasRouted();
    const isEmptied = this.#wasReset || (this.#hadText && !shown.some(holdsText));
    const confirms = !shown.length && isConnected && asksToConfirm(fields);
    // Once the form has gone, an error in the page is about something else.
    const notices = shown.length && this.#open ? findNotices(declaration.element, fields, true) : [];
    const news = notices.filter((notice) => this.#refusals.isNew(notice));
    const isThanked = news.some(({ tone }) => tone === 'success');
    const wasSent = (field: Field) => this.#step.has(this.#keyOf(field));
    // Tells a saved item from a next step: an item's edit form keeps the fields that were sent and adds more.
    const isSaved = hasRouted && isThanked && shown.some(wasSent);
    const isNextStep = confirms ? this.#step.size > 0 : !isSaved && !shown.every(wasSent);
    const hasVanished =
      !shown.length && !confirms && (this.#step.size > 0 || !isConnected || !sendingButtons(fields).length);
    // Some frameworks reset a form whatever the answer, so beside a message only thanks make a reset a success.
    const isGone = !isNextStep && (hasVanished || hasRouted || (isEmptied && (isThanked || !news.length)));
    const isWorking = hasVanished && !hasRouted && isBusy(declaration.element);
    return { isGone, isNextStep, isEmptied, isThanked, isWorking, notices };
  }
}
