import { boxOf } from '../../match/box.js';
import type { Journey, JourneyEvent, Step } from '../../../common/journey/journey.js';
import { isBuiltIn } from '../../../common/journey/parse.js';
import { rebase, type Move } from '../../../common/journey/rebase.js';
import { StepFailure, type Look, type Stage } from '../../../common/journey/stage.js';
import {
  handleOf,
  isChecked,
  isDisabled,
  keepInTab,
  optionsFor,
  scrollToShare,
  textFor,
  workPlayer,
  type Values,
} from '../page/controls.js';
import { definedSteps, type Locator } from '../page/extensions.js';
import { viewOf } from '../page/frames.js';
import { hoverTargets } from '../page/hover-targets.js';
import { lookFor, NO_LOCATOR, undefinedStep } from '../page/look.js';
import { bringIntoView, reveal } from '../page/view-trackers.js';
import type { Clock } from './clock.js';
import { noteChange } from './mute.js';
import * as synthetic from './synthetic.js';

/** Milliseconds to wait before each kind of step, in place of the recorded pause. `keys` is the time between typed keys. */
export type Pace = Record<string, number>;

/** What the stage asks of the replay that it serves. Settings are read as they are needed, since they may change. */
export interface StageHost {
  journey: Journey;
  clock: Clock;
  move: Move;
  timeout: number;
  speed(): number;
  pace(): Pace;
  values(): Values | undefined;
  /** Text for withheld steps, by their numbers. */
  typed?: Record<number, string>;
  locator(): Locator | undefined;
  highlight(element?: Element): void;
  /** A step is about to be played. */
  onStep(): void;
}

/** Longer recorded pauses are cut to this. */
const LONGEST_PAUSE_MS = 5000;
const HIGHLIGHT_MS = 250;
const KEY_MS = 40;
const CSS_HOVER_TRIES = 3;

/** Loads an address, even if it differs from this page's only in its fragment. */
export function load(url: string): void {
  if (!url.includes('#') || url.split('#')[0] !== location.href.split('#')[0]) return location.assign(url);
  history.replaceState(history.state, '', url);
  location.reload();
}

/** Plays steps on the page that it runs in, with synthetic events. */
export class PageStage implements Stage {
  readonly #host: StageHost;
  #held?: Element;
  #hovers = 0;
  #actedAt = Date.now();
  #stillUntil = 0;

  constructor(host: StageHost) {
    this.#host = host;
  }

  /** The page is about to be left. Should it stay after all, as it does for a download, the replay goes on later. */
  holdStill(): void {
    this.#stillUntil = Date.now() + 2 * this.#host.timeout;
  }

  async wait(ms: number): Promise<void> {
    const { clock } = this.#host;
    await clock.wait(ms);
    while (Date.now() < this.#stillUntil) await clock.wait(100);
  }

  async cue(step: Step, index: number): Promise<void> {
    const { journey, speed, pace, highlight } = this.#host;
    const recorded = Math.min(
      step.time - (journey.steps[index - 1]?.time ?? 0),
      index ? LONGEST_PAUSE_MS : HIGHLIGHT_MS,
    );
    const pause = Object.hasOwn(pace(), step.type) ? (pace()[step.type] as number) : recorded;
    this.#held = undefined;
    this.#hovers = 0;
    // In slices, so that a change of speed is felt at once.
    const left = () =>
      (pause - (step.target === undefined ? 0 : HIGHLIGHT_MS)) / speed() - (Date.now() - this.#actedAt);
    while (left() > 0) await this.wait(Math.min(left(), 100));
    highlight();
  }

  async look(step: Step): Promise<Look> {
    const { journey, locator, highlight, speed } = this.#host;
    if (journey.ownLocator && !locator()) return { reason: NO_LOCATOR };
    const { element, ...look } = await lookFor(step, journey.ownLocator ? locator() : undefined);
    // A script cannot trigger `:hover`, so an element that only `:hover` would show is used while it is hidden.
    if (element && step.hover && look.reason?.endsWith('hidden') && this.#hovers > CSS_HOVER_TRIES) {
      this.#held = element;
      return { confidence: 1, changed: [], found: element.localName };
    }
    if (look.reason !== undefined || !element) return look;
    if (element !== this.#held && step.type !== 'scroll') {
      const { top, bottom } = boxOf(handleOf(step, element));
      bringIntoView(handleOf(step, element), top < 0 || bottom > innerHeight ? 'center' : 'nearest');
      highlight(handleOf(step, element));
      await this.wait(HIGHLIGHT_MS / speed());
    }
    this.#held = element;
    // A framework may have rendered it anew meanwhile.
    return element.isConnected ? look : { reason: 'the page keeps replacing it' };
  }

  async hover(step: Step): Promise<void> {
    const { journey, locator } = this.#host;
    if (!step.hover) return;
    const [element] = await hoverTargets(step, 0, undefined, journey.ownLocator ? locator() : undefined);
    this.#hovers++;
    if (element) synthetic.hover(element);
  }

  address(): string {
    return location.href;
  }

  async act(step: Step): Promise<void> {
    this.#host.onStep();
    const from = location.href;
    const clicking = new AbortController();
    keepInTab(clicking.signal, this.#held ? viewOf(this.#held) : window);
    try {
      await this.#perform(step, this.#held ?? document.documentElement);
    } finally {
      clicking.abort();
    }
    this.#actedAt = Date.now();
    // If the page does load, the replay ends here and the next page takes it up. A redesign may use a route instead.
    for (let waited = 0; step.loads && location.href === from && waited < this.#host.timeout; waited += 50) {
      await this.wait(50);
    }
  }

  async reveal(event: JourneyEvent, nth: number): Promise<number | undefined> {
    return reveal(event, nth);
  }

  async blur(): Promise<void> {
    synthetic.focus();
  }

  async #perform(step: Step, element: Element): Promise<void> {
    const { values, speed, pace, move } = this.#host;
    const { type, value } = step;
    if (type === 'type' || type === 'select' || type === 'check') noteChange(element);
    if (type === 'click' && (value !== 'disabled' || isDisabled(element))) synthetic.click(element, value);
    if (type === 'mouse-over' && this.#held) synthetic.hover(element);
    if (type === 'type' && step.byClick) synthetic.click(element);
    if (type === 'media') await workPlayer(element, value);
    if (type === 'key') synthetic.press(this.#held ?? document.body, value as string);
    if (type === 'select') synthetic.choose(element, optionsFor(step, element, values()), step.byScript);
    if (type === 'check' && isChecked(element) !== value) synthetic.click(handleOf(step, element));
    if (type === 'type') {
      await synthetic.type(
        element,
        this.#host.typed?.[this.#host.journey.steps.indexOf(step) + 1] ?? textFor(step, element, values()),
        () => this.wait((pace().keys ?? KEY_MS) / speed()),
      );
    }
    if (type === 'scroll' && (this.#held || step.target === undefined)) {
      scrollToShare(this.#held, value as [number, number]);
    }
    if (type === 'navigate') {
      if (value === 'reload') location.reload();
      else if (value === 'back' || value === 'forward') history[value]();
      else load(rebase(value as string, move, location.origin));
    }
    if (!isBuiltIn(type)) await this.#performDefined(step, element);
  }

  async #performDefined(step: Step, element: Element): Promise<void> {
    const definition = definedSteps().get(step.type);
    if (!definition) throw new StepFailure(undefinedStep(step.type));
    try {
      await definition.replay(element, step.value, step);
    } catch (cause) {
      throw new StepFailure(`the "replay" of step "${step.type}" threw ${cause}`, { cause });
    }
  }
}
