import { ancestors, matches } from '../../core/tree.js';
import { attempt } from '../../core/warn.js';
import { boxOf } from '../../match/box.js';
import { comesOnLeaving, type Step } from '../../../common/journey/journey.js';
import type { Observed } from '../page/event-observer.js';
import { definedSteps } from '../page/extensions.js';
import { elementsOf } from '../page/frames.js';
import { isIgnored, isLeftOut } from '../page/left-out.js';
import { clickGesture, inputGesture, mediaGesture, scrollGesture, type Gesture } from './actions.js';
import { Banners } from './banners.js';
import { definedGestures } from './defined-steps.js';
import { Hovers } from './hovers.js';
import { keyGesture } from './keys.js';
import { LooseText } from './loose-text.js';
import { Presses } from './presses.js';
import type { StepLog } from './step-log.js';
import { notePasswords } from './withheld.js';

/** Turns what a person does on the page into steps of a log. */
export class Gestures {
  readonly banners: Banners;
  readonly #hovers: Hovers;
  readonly #presses: Presses;
  readonly #looseText: LooseText;
  /** A field in an area that is left out was changed, and its form has yet to report that. */
  #ignoredField = false;
  /** A key or the pointer was pressed since the last step. A click without a press comes from the browser. */
  #pressed = false;
  #lastStepAt = 0;

  constructor(
    readonly log: StepLog,
    readonly signal: AbortSignal,
    readonly onStep: () => void,
  ) {
    this.banners = new Banners(log.journey);
    this.#hovers = new Hovers(signal);
    this.#presses = new Presses(log, this.#hovers, (gesture) => this.#add(gesture));
    this.#looseText = new LooseText(log);
    this.#listenForDefinedSteps();
    notePasswords();
  }

  /** Records in the page's window, or in a frame's. */
  listenIn(view: Window): void {
    this.#listen(view, 'pointerdown keydown wheel', this.#onPress);
    this.#listen(view, 'pointerover pointerenter mouseover mouseenter pointerup pointercancel', this.#onPointer);
    this.#listen(view, 'click auxclick', this.#onClick);
    this.#listen(view, 'input', this.#onInput);
    this.#listen(view, 'scroll', this.#onScroll);
    this.#listen(view, 'play pause seeking volumechange', this.#onMedia);
  }

  /** Adds the press that is still waiting for its click. */
  finish(): void {
    this.#presses.finish();
  }

  /** Whether an event came of something that was done in an area that is left out. */
  causedByIgnored({ event, detail }: Observed): boolean {
    if (!comesOnLeaving(event)) return detail.interactive && this.log.isIgnoring;
    const ignored = this.#ignoredField;
    this.#ignoredField = false;
    return ignored;
  }

  /** Hovering is a step of its own only when an event comes of it. */
  addHoverBehind({ source, detail }: Observed): void {
    const element = this.#hovers.causeOf(source, detail.interactive);
    if (!element || (this.log.last?.type === 'mouse-over' && this.log.lastElement === element)) return;
    this.log.mark();
    this.#add({ type: 'mouse-over', element, place: this.log.placeOf(element, this.#hovers.openersOf(element)) });
  }

  /** Adding the same listener again has no effect. */
  #listen(target: EventTarget, types: string, listener: (event: Event) => void): void {
    for (const type of types.split(/\s+/)) {
      target.addEventListener(type, listener, { capture: true, passive: true, signal: this.signal });
    }
  }

  #listenForDefinedSteps(): void {
    for (const [type, { on = type }] of definedSteps()) this.#listen(window, on, this.#onDefinedStep);
  }

  #add(gesture: Gesture | undefined): void {
    if (!gesture || this.signal.aborted || this.#looseText.swallows(gesture)) return;
    const { type, element } = gesture;
    const before = this.log.last;
    attempt('recording a step', () => this.log.add(gesture));
    if (type === 'scroll') this.#hovers.afterScroll();
    else if (type !== 'mouse-over') {
      this.#pressed = false;
      this.#lastStepAt = Date.now();
      if (element && (type === 'click' || type === 'check')) {
        this.banners.consider(this.log.last as Step, element, this.#hovers.followsStep(element));
      }
      if (this.log.last !== before) this.#hovers.afterStep();
    }
    this.onStep();
  }

  readonly #onPress = (event: Event): void => {
    // `scroll` does not leave a shadow root.
    for (const node of event.composedPath())
      if (node instanceof ShadowRoot) this.#listen(node, 'scroll', this.#onScroll);
    if (event.type === 'wheel' || !event.isTrusted) return;
    const path = elementsOf(event);
    // A modifier that is held down repeats while the pointer is.
    if (!(event as KeyboardEvent).repeat) this.#presses.finish();
    this.log.mark();
    this.#pressed = true;
    this.log.isIgnoring = path.some(isIgnored);
    this.#listenForDefinedSteps();
    // The press may be on a button that reveals a password.
    const { key = 'Enter' } = event as KeyboardEvent;
    if (key === 'Enter' || key === ' ') notePasswords(path[0]);
    if (event.type === 'keydown') this.#add(keyGesture(event as KeyboardEvent, path));
    else if (!isLeftOut(path)) attempt('recording a step', () => this.#presses.down(event as PointerEvent, path));
  };

  readonly #onPointer = (event: Event): void => {
    if (!event.isTrusted) return;
    if (event.type === 'pointerup') this.#presses.up(event as PointerEvent);
    else if (event.type === 'pointercancel') this.#presses.cancel();
    else attempt('following the pointer', () => this.#hovers.enter(event as PointerEvent, elementsOf(event)));
  };

  readonly #onClick = (event: Event): void => {
    const path = elementsOf(event);
    // A click from a script will be made by that script again.
    if (!event.isTrusted || isLeftOut(path)) return;
    const gesture = this.#presses.click(clickGesture(event as MouseEvent, path), path);
    if (!gesture) return;
    const { last, lastElement } = this.log;
    const isRecent = Date.now() - this.#lastStepAt < 1000;
    if (!this.#pressed && isRecent) {
      if (last?.type === 'click' && (lastElement as HTMLLabelElement | undefined)?.control === gesture.element) {
        return this.log.passOn(gesture);
      }
      // Enter in a field makes the browser click the form's button.
      if (last?.type === 'key' && lastElement) return;
    }
    const isPlain = (click?: Gesture) => click?.type === 'click' && click.value === undefined;
    if ((event as MouseEvent).detail !== 2 || !lastElement || !isPlain(last) || !isPlain(gesture))
      return this.#add(gesture);
    (last as Step).value = 'double';
    this.#pressed = false;
    this.log.mark();
    this.onStep();
  };

  readonly #onInput = (event: Event): void => {
    const path = elementsOf(event);
    this.#ignoredField ||= path.some(isIgnored) && !!(path[0] as HTMLInputElement).form;
    const [field] = path;
    if (!field || isLeftOut(path)) return;
    // Test drivers fill lists and dates with a script's event. So does a styled list for its hidden one, after a recorded click.
    if (event.isTrusted || (matches(field, 'select, :focus') && boxOf(field).width > 1))
      this.#add(inputGesture(event, path));
  };

  readonly #onMedia = (event: Event): void => {
    // A page's own play button or shortcut has been recorded already, and autoplay is nobody's doing.
    const byPage =
      /^(click|key)$/.test(this.log.lastPress?.type ?? '') && !this.#pressed && Date.now() - this.#lastStepAt < 300;
    if (!byPage && navigator.userActivation?.isActive !== false && !isLeftOut(elementsOf(event)))
      this.#add(mediaGesture(event));
  };

  readonly #onScroll = (event: Event): void => {
    const gesture = scrollGesture(event.target);
    const { element } = gesture;
    if (element && (matches(element, 'input, textarea, select') || isLeftOut(ancestors(element)))) return;
    this.#add(gesture);
  };

  readonly #onDefinedStep = (event: Event): void => definedGestures(event).forEach((gesture) => this.#add(gesture));
}
