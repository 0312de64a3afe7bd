import { comesOnLeaving, type Journey, type JourneyEvent, type Step } from '../../../common/journey/journey.js';
import type { Locator } from '../page/extensions.js';
import type { Gesture } from './actions.js';
import { placeOf, type Place } from './places.js';
import { isWithheld, withheldName } from './withheld.js';

export interface RecordingHost {
  locator(): Locator | undefined;
  onChange(): void;
}

const FRESH_MS = 500;

/** Typing, scrolling and dragging a player's slider each raise many events for one step. */
const isGradual = ({ type, value }: Gesture) =>
  type === 'type' || type === 'scroll' || (type === 'media' && typeof value === 'number');

/** Writes gestures and events into a journey: it merges what is one step to a person, and gives each event to its step. */
export class StepLog {
  /** The element of each step recorded on this page. */
  readonly #elements = new Map<Step, Element | undefined>();
  /** The events since the latest press. Trackers hear a click before the recorder does, so these may be the next step's. */
  #fresh: JourneyEvent[] = [];
  #freshAt = 0;
  /** The latest click on a label, which the browser passed on to its control. */
  #onLabel?: Step;
  /** The latest press was in an area that is left out, so what it causes is left out too. */
  isIgnoring = false;

  constructor(
    readonly journey: Journey,
    readonly startedAt: number,
    readonly host: RecordingHost,
  ) {}

  get last(): Step | undefined {
    return this.journey.steps.at(-1);
  }

  /** The last step that was more than scrolling or a move of the pointer. */
  get lastPress(): Step | undefined {
    return this.journey.steps.findLast(({ type }) => type !== 'scroll' && type !== 'mouse-over');
  }

  /** The element of the last step, if that was on this page. */
  get lastElement(): Element | undefined {
    return this.last && this.#elements.get(this.last);
  }

  get now(): number {
    // The device's clock may be set back meanwhile.
    return Math.max(Date.now() - this.startedAt, this.last?.time ?? 0);
  }

  /** Whether a tracker has taken the latest press for a click. */
  get hasFreshClick(): boolean {
    return this.#fresh.some(({ kind }) => /^(click|link|download)$/.test(kind));
  }

  /** What the withheld fields of this page hold. */
  get secrets(): string[] {
    return [...this.#elements].flatMap(([{ withheld }, field]) =>
      field && withheld !== undefined ? ((field as HTMLInputElement).value ?? field.textContent) : [],
    );
  }

  placeOf(element: Element, openers: Element[] = []): Place {
    return placeOf(element, openers, this.journey.ownLocator ? this.host.locator() : undefined);
  }

  /** Says in the panel, and later in the report of a replay, that something could not be recorded. */
  warn(text: string): void {
    const { warnings = [] } = this.journey;
    if (warnings.at(-1) === text) return;
    this.journey.warnings = [...warnings.filter((earlier) => earlier !== text), text];
    this.host.onChange();
  }

  /** A press begins: no event so far can belong to a later step. */
  mark(): void {
    this.#fresh = [];
  }

  addEvent(event: JourneyEvent): void {
    const latest = this.last ?? this.journey.start;
    // If the recorder missed the first events of the page load, it records none of them.
    if (!latest.events) return;
    latest.events.push(event);
    latest.lasted = this.now - (this.last?.time ?? 0);
    // With assistive technology a click comes without a press.
    if (this.now - this.#freshAt > FRESH_MS) this.mark();
    this.#freshAt = this.now;
    // A press releases the page view that was waiting, which the step before it caused.
    if (event.kind !== 'pageview') this.#fresh.push(event);
  }

  add({ element, place, ...action }: Gesture): void {
    const { steps, start } = this.journey;
    const previous = action.type === 'scroll' ? this.last : this.lastPress;
    const sameElement = previous && this.#elements.has(previous) && this.#elements.get(previous) === element;
    if (sameElement && previous.type === action.type && isGradual(previous) && isGradual(action)) {
      Object.assign(previous, action);
    } else {
      const step: Step = {
        ...action,
        time: this.now,
        ...(place ?? (element && this.placeOf(element))),
        events: [],
      };
      const latest = this.last ?? start;
      if (action.type !== 'scroll' && action.type !== 'navigate' && this.now - this.#freshAt <= FRESH_MS) {
        // Without a press to go by, a player's step takes only the player's events.
        step.events = this.#fresh.filter(({ kind }) => action.type !== 'media' || /^(audio|video)_/.test(kind));
        latest.events &&= latest.events.filter((event) => !step.events.includes(event));
        if (!latest.events?.length) delete latest.lasted;
      }
      // A click that only put the caret into a field is part of typing there.
      const onlyFocused =
        sameElement && previous.type === 'click' && !previous.value && previous.events.every(comesOnLeaving);
      if (onlyFocused && action.type === 'type' && previous === this.last) {
        const { events, hover, target, time } = steps.pop() as Step;
        // The field is described as it was before the click, which is how a replay will find it.
        Object.assign(step, { time, byClick: true }, this.#onLabel !== previous && { target }, hover && { hover });
        step.events.unshift(...events);
      }
      steps.push(step);
      this.#elements.set(step, element);
      this.mark();
    }
    if (action.withheld !== undefined) this.withholdSecrets();
  }

  /** Makes the last step, a click on a label, the step of the control that the browser passed it on to. */
  passOn({ element, type, value }: Gesture): void {
    const step = (this.#onLabel = this.last as Step);
    if (type === 'check') {
      Object.assign(step, { type, value, target: element && this.placeOf(element).target, byLabel: true });
    }
    this.#elements.set(step, element);
  }

  /** Notes that a page was loaded. Scrolling done while it was on its way is dropped, or it would be played on the new page. */
  noteLoad(cause: Step): void {
    const { steps } = this.journey;
    cause.loads = true;
    cause.events.push(...steps.splice(steps.indexOf(cause) + 1).flatMap(({ events }) => events));
  }

  /** Erases what was typed into a field before it showed itself to be secret. */
  withholdSecrets(): void {
    for (const [step, element] of this.#elements) {
      if (step.type !== 'type' || !element || (step.withheld === undefined && !isWithheld(element))) continue;
      delete step.value;
      step.withheld = withheldName(element);
    }
  }
}
