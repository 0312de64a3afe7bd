import type { Declaration, Running } from '../../core/declaration.js';
import type { FormDescription } from '../../core/form-description.js';
import { frameQueue } from '../../core/frame-queue.js';
import { guarded, later } from '../../core/guard.js';
import { rootOf } from '../../core/listen.js';
import { attribute, descendants, native } from '../../core/tree.js';
import { Attempt } from './attempt.js';
import { FieldList } from './fields/field-list.js';
import { isCustom, keyOf, nameAttributeOf, type Place } from './fields/field.js';
import { isListed } from './fields/partners.js';
import { Fill } from './fill.js';
import { FormRegistry } from './form-registry.js';
import { errorOf, findMarks, noteStandingTexts, type Mark } from './page/marks.js';
import { mayBeAnswer } from './page/navigation.js';
import { describeNotices, findNotices } from './page/notices.js';
import { conversionRule, selectorOption } from './form-options.js';
import { successesOf } from './page/outcome.js';
import { readRequests } from './page/requests.js';
import { endStay, person } from './person/changes.js';
import { Sections } from './sections.js';

export const forms = new FormRegistry<TrackedForm>();

/** A script may show a server's message a moment after the page has come. */
const LATE_MESSAGE_MS = 1000;

/** One tracked element: its fields, the fill that is going on in it, and the latest try at sending. */
export class TrackedForm implements Running {
  static readonly #stale = frameQueue((form: TrackedForm) => form.#read());
  /** A counter that orders the creation of forms and the attempts in them. */
  static #clock = 0;

  readonly declaration: Declaration;
  readonly fields: FieldList;
  readonly sections: Sections;
  readonly #listen: (root: Node) => void;
  readonly #bornAt = ++TrackedForm.#clock;
  readonly #awaitedTags = new Set<string>();
  fill: Fill;
  attempt?: Attempt;
  /** The fields that have been reported as refused. */
  refusedBefore = new Set<string>();
  /** The fields that have been shown, and the texts that came with them. */
  #standing = new Set<string>();
  /** The counter at the last change. A form of the same name that is older is a second copy, not a replacement. */
  #changedAt = 0;

  /** @param listen adds the listeners that all forms share to a root. */
  constructor(declaration: Declaration, listen: (root: Node) => void) {
    const { element } = declaration;
    this.declaration = declaration;
    this.#listen = listen;
    this.fields = new FieldList(declaration, (inner) =>
      forms.present.has(inner) || attribute(inner, 'form') ? forms.around(inner) === this : true,
    );
    this.fill = this.#adopt(new Fill(declaration));
    this.sections = new Sections(this);
    forms.present.set(element, this);
    listen(document);
    listen(rootOf(element));
    forms.observe(element);
    if (mayBeAnswer()) later(() => this.isConnected && this.readArrival(), LATE_MESSAGE_MS);
  }

  get isConnected(): boolean {
    return forms.present.get(this.declaration.element) === this && native(this.declaration.element, 'isConnected');
  }

  update(): void {
    this.fields.refresh(this.fill.touched);
    TrackedForm.#stale.add(this);
  }

  stop(): void {
    const { element } = this.declaration;
    endStay(this.fill);
    this.sections.stop();
    if (forms.present.get(element) === this) forms.present.delete(element);
    TrackedForm.#stale.delete(this);
    forms.removed.add(this);
    // Its replacement may start later in this task.
    queueMicrotask(
      guarded(() => {
        this.catchUp();
        if (forms.removed.has(this) && !this.attempt?.pending) this.endAttempt();
      }),
    );
  }

  /** Takes in changes to the markup, and hands the fill over if another form of the same name has taken its place. */
  catchUp(): void {
    forms.flush();
    const name = forms.removed.has(this) && this.fill.touched && this.fill.context()?.name;
    if (name === false) return;
    const next = [...forms.present.values()].find(
      (form) => form.#bornAt > this.#changedAt && !form.fill.touched && form.fill.context()?.name === name,
    );
    if (!next) return;
    forms.removed.delete(this);
    next.fill = next.#adopt(this.fill);
    next.refusedBefore = this.refusedBefore;
    next.#standing = this.#standing;
    next.attempt = this.attempt;
    if (this.attempt) this.attempt.form = next;
  }

  /** The attempt that this press began. It is created if there is none yet. */
  attemptFor(cause?: object): Attempt {
    endStay(this.fill);
    const last = this.attempt;
    if (last && cause && last.cause === cause) return last;
    last?.noteFailure();
    // Apps ignore a second press while they work, so the new attempt inherits the pending submit and its request.
    const working = last?.pending ? last : undefined;
    last?.stop();
    this.#changedAt = ++TrackedForm.#clock;
    this.attempt = new Attempt(this, cause, working?.requests);
    this.attempt.submitted = !!working?.submitted;
    return this.attempt.begin();
  }

  /** Watches what follows a press that nothing marks as sending. It is a try only if a request follows it. */
  watchPress(): void {
    if (this.attempt?.pending) return this.attempt.requests.follow();
    this.attempt?.stop();
    this.attempt = new Attempt(this);
  }

  /** Stops waiting for the attempt's outcome. If the form has been removed, its fill ends too. */
  endAttempt(): void {
    const { attempt } = this;
    attempt?.close();
    attempt?.stop();
    this.attempt = undefined;
    if (forms.removed.delete(this)) this.fill.end();
  }

  /** The page is being left, or the person has cancelled. */
  end(): void {
    endStay(this.fill);
    this.endAttempt();
    this.fill.end();
  }

  convert(by?: 'script'): void {
    endStay(this.fill);
    this.fill.convert(by);
    this.attempt?.stop();
    this.endAttempt();
  }

  reportError(wanted: string | Element, error: string): void {
    const { fields } = this;
    forms.flush();
    const field = fields.all.find((each) =>
      [fields.placeOf(each)?.field, ...each.parts.flatMap((part) => [part, nameAttributeOf(part), part.id])].includes(
        wanted,
      ),
    );
    const place = field
      ? fields.placeOf(field)
      : { field: wanted instanceof Element ? wanted.localName : String(wanted) };
    if (!place) return;
    endStay(this.fill);
    const refusal = { error: String(error), evidence: 'author' } as const;
    if (this.attempt) this.attempt.refuse(place, refusal, true);
    else this.fill.refuse(place, refusal);
  }

  /** @param hasAnswer whether a server has had its say. */
  marks(hasAnswer = false): Mark[] {
    const selector = selectorOption(this.declaration, 'invalid');
    return findMarks(this.declaration.element, this.fields, { selector, standing: this.#standing, hasAnswer });
  }

  /** The person has come to a field. What stands beside it so far is no answer to anything that they did. */
  meet(place: Place): void {
    readRequests();
    if (!this.#standing.has(keyOf(place))) noteStandingTexts(this.declaration.element, this.fields, this.#standing);
  }

  describe(): FormDescription {
    forms.flush();
    const unnamed = this.fields.unnamed.filter(isListed).map(({ element }) => element);
    const controls = this.fields.all.map(({ parts }) => parts);
    return {
      sections: [...this.sections.describe().values()],
      unnamed,
      controls,
      abandonment: this.fill.abandonment(),
    };
  }

  /** Reports the errors or the success that a form arrived with from the server. It stops once the person acts. */
  readArrival(): void {
    const { fill, refusedBefore } = this;
    if (person.actedAt || this.#changedAt || !mayBeAnswer()) return;
    if (successesOf(this.declaration).length) return fill.convert('success', true);
    for (const { kind, place, field, evidence } of this.marks(true)) {
      const key = keyOf(place ?? {});
      if ((kind !== 'stated' && kind !== 'message') || refusedBefore.has(key)) continue;
      refusedBefore.add(key);
      fill.refuse(place, { error: errorOf(field), evidence, returned: true });
    }
    if (refusedBefore.size) return;
    // This message may always stand there, which only the collector can tell. So it does not start the fill.
    const errors = findNotices(this.declaration.element, this.fields).filter(({ tone }) => tone === 'error');
    if (!errors.length) return;
    refusedBefore.add(keyOf({}));
    fill.emit('form_field_error', {
      error: 'invalid',
      returned: true,
      ...describeNotices(errors, this.fields.readsText),
    });
  }

  #adopt(fill: Fill): Fill {
    fill.declaration = this.declaration;
    fill.onChange = () => {
      this.#changedAt = ++TrackedForm.#clock;
      this.endAttempt();
    };
    if (fill.touched) this.#changedAt = ++TrackedForm.#clock;
    return fill;
  }

  #read(): void {
    // Read now so that a wrong value is reported before anyone submits.
    conversionRule(this.declaration);
    for (const name of ['invalid', 'send']) selectorOption(this.declaration, name);
    for (const element of descendants(this.declaration.element)) {
      const shadow = native(element, 'shadowRoot');
      const tag = native(element, 'localName');
      if (shadow) {
        this.#listen(shadow);
        forms.observe(shadow);
      } else if (isCustom(element) && !this.#awaitedTags.has(tag) && !customElements.get(tag)) {
        this.#awaitedTags.add(tag);
        // The promise would keep a removed form alive for as long as the tag stays undefined.
        const form = new WeakRef(this);
        customElements.whenDefined(tag).then(updateIfThere(form), () => {});
      }
    }
    this.sections.update();
    this.readArrival();
  }
}

const updateIfThere = (form: WeakRef<TrackedForm>) => () => form.deref()?.isConnected && form.deref()?.update();
