// This folder is replay's way into a page: it finds a step's element, and listens to the events and the sinks. The
// panel calls it directly, and `verify` through the probe, which it puts into each page before the page's own scripts.

import { TOOL_TAGS } from '../../core/listen.js';
import { ancestors, matches } from '../../core/tree.js';
import type { Step } from '../../../common/journey/journey.js';
import type { Look } from '../../../common/journey/stage.js';
import { choose, type as typeInto } from '../play/synthetic.js';
import { aimAt, outlineOf, scrollAndAim, type Aim, type Outline, type Point } from './aim.js';
import {
  blurField,
  handleOf,
  isChecked,
  isDisabled,
  keepInTab,
  optionsFor,
  scrollToShare,
  takesKeys,
  textFor,
  workPlayer,
  type Values,
} from './controls.js';
import { EventFeed } from './event-feed.js';
import { definedSteps, type Locator } from './extensions.js';
import { documentOf, viewOf } from './frames.js';
import { hoverTargets } from './hover-targets.js';
import { lookFor, NO_LOCATOR, undefinedStep } from './look.js';
import { PendingWork } from './pending-work.js';
import { bringIntoView, reveal } from './view-trackers.js';

/** Whether two elements are in the same banner, and not only on the same page. */
const isBeside = (one: Element, other: Element) =>
  ancestors(one).some((outer) => !matches(outer, 'html, body') && ancestors(other).includes(outer));

/** Hides the inspector and the replay panel, which would get in the way of the mouse. */
function hideTools(page: Document): { locator?: Locator }[] {
  const tools = [...page.querySelectorAll<HTMLElement & { locator?: Locator }>(TOOL_TAGS.join())];
  for (const tool of tools) tool.style.setProperty('display', 'none', 'important');
  return tools;
}

const nextFrame = () => new Promise((resolve) => requestAnimationFrame(resolve));

/** What `verify` needs done inside the page. The input itself comes from the browser. */
export class Probe {
  readonly reveal = reveal;
  readonly blur = blurField;
  readonly #dismissed = new WeakSet<Element>();
  readonly #feed = new EventFeed();
  readonly #work = new PendingWork();
  #ownLocator = false;
  #held?: Element;
  #clicking?: AbortController;

  /** Runs before the page's own scripts, in every frame. */
  start(ownLocator: boolean): void {
    this.#ownLocator = ownLocator;
    this.#feed.start();
    if (window === top) this.#work.watchTimers();
  }

  takeEvents(): string {
    return this.#feed.take();
  }

  /** Changes with the route, and with each page that is loaded. */
  where(): string {
    return `${performance.timeOrigin} ${location.href}`;
  }

  isBusy(pause: number): boolean {
    return this.#work.isBusy(pause);
  }

  hasTimeoutWithin(ms: number): boolean {
    return this.#work.hasTimeoutWithin(ms);
  }

  /** `fault` is set when the page lacks something that the journey needs. */
  async look(step: Step): Promise<Look & { fault?: string }> {
    const locator = this.#locator();
    if (this.#ownLocator && !locator) return { reason: NO_LOCATOR, fault: NO_LOCATOR };
    const { element, ...look } = await lookFor(step, locator);
    this.#held = element;
    if (element && step.frames) hideTools(documentOf(element));
    return look;
  }

  forgetIntervals(): void {
    this.#work.forgetIntervals();
  }

  /**
   * Whether to press a button that `--dismiss` names: once, and only if the journey has no answer of its own.
   * @param ahead the step that is due, and any later ones that answer a banner.
   */
  async beginDismissal(button: Element, ahead: Step[]): Promise<boolean> {
    if (this.#dismissed.has(button)) return false;
    for (const step of ahead.filter(({ target }) => target !== undefined)) {
      const { element, reason } = await lookFor(step, this.#locator());
      const isSame = ancestors(element).includes(button) || ancestors(button).includes(element as Element);
      if (element && !reason && (isSame || (step.optional && isBeside(element, button)))) return false;
    }
    button.addEventListener('pointerdown', () => this.#dismissed.add(button), { capture: true, once: true });
    this.#feed.beginDismissal(button);
    return true;
  }

  endDismissal(): void {
    this.#feed.endDismissal();
  }

  /** Where to point so that the step's element comes out. */
  async hoverPoint(step: Step, tries: number): Promise<Point | undefined> {
    for (const element of await hoverTargets(step, tries, this.#held, this.#locator())) {
      const aim = scrollAndAim(element);
      if (aim.reason === undefined) return aim;
    }
    return undefined;
  }

  aim(step: Step, tries: number): Aim {
    return this.#held ? scrollAndAim(handleOf(step, this.#held), tries) : { reason: 'the page keeps replacing it' };
  }

  /** Aims again in the next frame. The pointer's arrival may have moved the element, and so may an animation. */
  async aimAgain(step: Step): Promise<Aim> {
    await nextFrame();
    return this.#held ? aimAt(handleOf(step, this.#held)) : { reason: 'the page keeps replacing it' };
  }

  /** Readies the page for a screenshot, and tells where the step's element is in it. */
  outline(step: Step | null): Outline | undefined {
    hideTools(document);
    return step && this.#held ? outlineOf(handleOf(step, this.#held)) : undefined;
  }

  /** Readies the page for a step, and tells what there is to know of its control. */
  begin(step: Step, values: Values) {
    if (step.target === undefined) this.#held = undefined;
    const element = this.#held;
    this.forgetIntervals();
    this.#clicking?.abort();
    // Added last, so that the page's own handlers see the click as it was.
    keepInTab((this.#clicking = new AbortController()).signal, element ? viewOf(element) : window);
    return {
      where: this.where(),
      checked: !!element && isChecked(element),
      disabled: !!element && isDisabled(element),
      text: element && step.type === 'type' ? textFor(step, element, values) : '',
    };
  }

  /** Puts the focus into the held element or, for a key on the page itself, out of any field. */
  focus(): { takesKeys: boolean; filled: boolean } {
    const element = this.#held;
    if (!element || matches(element, 'body')) blurField();
    else {
      bringIntoView(element, 'nearest');
      (element as HTMLElement).focus?.({ preventScroll: true });
    }
    const filled = !!((element as HTMLInputElement | undefined)?.value ?? element?.textContent);
    return { takesKeys: !!element && takesKeys(element), filled };
  }

  /** A browser's own list and date picker take no input from outside, so their values are set. */
  async fill(step: Step, values: Values): Promise<void> {
    const element = this.#held as Element;
    if (step.type === 'select') choose(element, optionsFor(step, element, values), step.byScript);
    else await typeInto(element, textFor(step, element, values), async () => undefined);
  }

  scroll({ target, value }: Step): void {
    if (target === undefined || this.#held) scrollToShare(this.#held, value as [number, number]);
  }

  media({ value }: Step): Promise<void> {
    return workPlayer(this.#held as Element, value);
  }

  /** Plays a step of the page's own kind. Gives a message if the page has no such kind. */
  async replay(step: Step): Promise<string | undefined> {
    const definition = definedSteps().get(step.type);
    await definition?.replay(this.#held ?? document.documentElement, step.value, step);
    return definition ? undefined : undefinedStep(step.type);
  }

  #locator(): Locator | undefined {
    const tools = hideTools(document);
    return this.#ownLocator ? tools.find((tool) => tool.locator)?.locator : undefined;
  }
}
