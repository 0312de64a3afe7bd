import { ancestors, matches, pathOf } from '../../core/tree.js';
import { attempt } from '../../core/warn.js';
import { boxOf } from '../../match/box.js';
import { comesOnLeaving, type JourneyEvent } from '../journey/journey.js';
import { definedSteps } from '../page/extensions.js';
import { isIgnored, isLeftOut } from '../page/left-out.js';
import { clickDeed, inputDeed, keyDeed, mediaDeed, scrollDeed, type Deed } from './actions.js';
import type { Tape } from './tape.js';
import { notePasswords } from './withheld.js';

/** Turns what a person does on the page into deeds on a tape. */
export class Gestures {
  /** The latest press was in an area that is left out, so what it causes is left out too. */
  #ignoring = false;
  /** A field in such an area was changed, and its form has yet to report that. */
  #ignoredField = false;
  readonly #tape: Tape;
  readonly #signal: AbortSignal;
  readonly #onStep: () => void;
  /** A key or the pointer was pressed since the last step. A click without a press comes from the browser. */
  #pressed = false;
  #lastStepAt = 0;

  constructor(tape: Tape, signal: AbortSignal, onStep: () => void) {
    this.#tape = tape;
    this.#signal = signal;
    this.#onStep = onStep;
    this.#listen(window, 'pointerdown keydown wheel', this.#onPress);
    this.#listen(window, 'click auxclick', this.#onClick);
    this.#listen(window, 'input', this.#onInput);
    this.#listen(window, 'scroll', this.#onScroll);
    this.#listen(window, 'play pause seeking volumechange', this.#onMedia);
    this.#listenForDefinedSteps();
    notePasswords();
  }

  /** Whether an event came of something that was done in an area that is left out. */
  causedByIgnored(event: JourneyEvent, interactive: boolean): boolean {
    if (!comesOnLeaving(event)) return interactive && this.#ignoring;
    const ignored = this.#ignoredField;
    this.#ignoredField = false;
    return ignored;
  }

  /** Adding the same listener again has no effect. */
  #listen(target: EventTarget, types: string, listener: (event: Event) => void): void {
    for (const type of types.split(/\s+/)) {
      target.addEventListener(type, listener, { capture: true, passive: true, signal: this.#signal });
    }
  }

  #listenForDefinedSteps(): void {
    for (const [type, { on = type }] of definedSteps()) this.#listen(window, on, this.#onDefinedStep);
  }

  #add(deed: Deed | undefined): void {
    if (!deed) return;
    attempt('recording a step', () => this.#tape.add(deed));
    if (deed.type !== 'scroll') {
      this.#pressed = false;
      this.#lastStepAt = Date.now();
    }
    this.#onStep();
  }

  readonly #onPress = (event: Event): void => {
    // `scroll` does not leave a shadow root.
    for (const node of event.composedPath())
      if (node instanceof ShadowRoot) this.#listen(node, 'scroll', this.#onScroll);
    if (event.type === 'wheel' || !event.isTrusted) return;
    const path = pathOf(event);
    this.#tape.mark();
    this.#pressed = true;
    this.#ignoring = path.some(isIgnored);
    this.#listenForDefinedSteps();
    // The press may be on a button that reveals a password.
    const { key = 'Enter' } = event as KeyboardEvent;
    if (key === 'Enter' || key === ' ') notePasswords();
    if (event.type === 'keydown' && !isLeftOut(path)) this.#add(keyDeed(event as KeyboardEvent, path));
  };

  readonly #onClick = (event: Event): void => {
    const path = pathOf(event);
    // A click from a script will be made by that script again.
    const deed = event.isTrusted && !isLeftOut(path) && clickDeed(event as MouseEvent, path);
    if (!deed) return;
    const { last, lastElement } = this.#tape;
    if (!this.#pressed && lastElement && Date.now() - this.#lastStepAt < 1000) {
      if (last?.type === 'click' && (lastElement as HTMLLabelElement).control === deed.element) {
        return this.#tape.passOn(deed);
      }
      // Enter in a field makes the browser click the form's button.
      if (last?.type === 'key') return;
    }
    this.#add(deed);
  };

  readonly #onInput = (event: Event): void => {
    const path = pathOf(event);
    this.#ignoredField ||= path.some(isIgnored) && !!(path[0] as HTMLInputElement).form;
    const [field] = path;
    if (!field || isLeftOut(path)) return;
    // Test drivers fill lists and dates with a script's event. So does a styled list for its hidden one, after a recorded click.
    if (event.isTrusted || (matches(field, 'select, :focus') && boxOf(field).width > 1)) this.#add(inputDeed(path));
  };

  readonly #onMedia = (event: Event): void => {
    // A page's own play button has been recorded as a click, and autoplay is nobody's doing.
    const byPage = this.#tape.lastPress?.type === 'click' && !this.#pressed && Date.now() - this.#lastStepAt < 300;
    if (!byPage && navigator.userActivation?.isActive !== false && !isLeftOut(pathOf(event)))
      this.#add(mediaDeed(event));
  };

  readonly #onScroll = ({ target }: Event): void => {
    const element = target instanceof Element ? target : undefined;
    if (element && (matches(element, 'input, textarea, select') || isLeftOut(ancestors(element)))) return;
    this.#add(scrollDeed(target));
  };

  readonly #onDefinedStep = (event: Event): void => {
    const path = pathOf(event);
    const element = path[0] ?? document.documentElement;
    for (const [type, definition] of definedSteps()) {
      if (isLeftOut(path) || !(definition.on ?? type).split(/\s+/).includes(event.type)) continue;
      const json = attempt(`the "record" of step "${type}"`, () => JSON.stringify(definition.record(event, element)));
      if (json !== undefined) this.#add({ type, element, value: JSON.parse(json) });
    }
  };
}
