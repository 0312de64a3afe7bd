import { TRACK_EVENT, type TrackDetail } from '../../core/event.js';
import { shared } from '../../core/shared.js';
import { ancestors, pathOf } from '../../core/tree.js';
import { boxOf, isShown } from '../../match/box.js';
import { keepOf, type JourneyEvent, type Step } from '../journey/journey.js';
import type { Look } from '../journey/stage.js';
import {
  blurField,
  handleOf,
  isChecked,
  keepInTab,
  optionsFor,
  scrollToShare,
  takesKeys,
  textFor,
  workPlayer,
  type Values,
} from './controls.js';
import { definedSteps, type Locator } from './extensions.js';
import { isLeftOut } from './left-out.js';
import { lookFor, NO_LOCATOR, undefinedStep } from './look.js';
import { bringIntoView, reveal } from './sightings.js';

const UNREAD_KEY = 'track-elements:unread';

/** What `verify` needs done inside the page. The input itself comes from the browser. */
export class Probe {
  readonly reveal = reveal;
  readonly blur = blurField;
  #unread: JourneyEvent[] = [];
  #leaving = false;
  #held?: Element;
  #clicking?: AbortController;

  /** Runs before the page's own scripts, in every frame. */
  start(): void {
    Object.defineProperty(shared, 'muted', { get: () => true, set: () => undefined });
    if (window !== top || location.origin === 'null') return;
    // Nobody can ask a page for the events that it raises as it goes, so it leaves them for the next one.
    const leave = () => this.#leaving && sessionStorage.setItem(UNREAD_KEY, this.takeEvents());
    addEventListener('pagehide', () => {
      this.#leaving = true;
      leave();
    });
    const onEvent = (event: Event) => {
      const { detail } = event as CustomEvent<TrackDetail | undefined>;
      if (typeof detail?.kind === 'string' && !isLeftOut(pathOf(event))) this.#unread.push(keepOf(detail));
      leave();
    };
    addEventListener(TRACK_EVENT, onEvent, true);
  }

  /** Changes with the route, and with each page that is loaded. */
  where(): string {
    return `${performance.timeOrigin} ${location.href}`;
  }

  /** As JSON text, which keeps keys such as `__proto__` on the way out of the browser. */
  takeEvents(): string {
    // An error page has no storage.
    if (location.origin === 'null') return '[]';
    const left = JSON.parse(sessionStorage.getItem(UNREAD_KEY) ?? '[]');
    sessionStorage.removeItem(UNREAD_KEY);
    return JSON.stringify([...left, ...this.#unread.splice(0)]);
  }

  /** `fault` is set when the page lacks something that the journey needs. */
  async look(step: Step, ownLocator?: boolean): Promise<Look & { fault?: string }> {
    const tools = [...document.querySelectorAll<HTMLElement & { locator?: Locator }>('track-replay, track-inspector')];
    // They would get in the way of the mouse.
    for (const tool of tools) tool.style.setProperty('display', 'none', 'important');
    const locator = ownLocator ? tools.find((tool) => tool.locator)?.locator : undefined;
    if (ownLocator && !locator) return { reason: NO_LOCATOR, fault: NO_LOCATOR };
    const { element, ...look } = await lookFor(step, locator);
    this.#held = element;
    return look;
  }

  /** The element for the mouse or keyboard to work on. */
  handle(step: Step): Element | undefined {
    // Added last, so that the page's own handlers see the click as it was.
    this.#clicking?.abort();
    keepInTab((this.#clicking = new AbortController()).signal);
    return this.#held && handleOf(step, this.#held);
  }

  /** Where to point the mouse: at the held element, or if that is hidden, at what may open on hover to show it. */
  point(): { x: number; y: number } | undefined {
    const shown = ancestors(this.#held).find(isShown);
    if (!shown) return undefined;
    bringIntoView(shown, 'nearest');
    const { x, y, width, height } = boxOf(shown);
    return { x: x + width / 2, y: y + height / 2 };
  }

  /** What there is to know of the held control before working it. */
  control(step: Step, values: Values) {
    const element = this.#held as Element;
    return {
      checked: isChecked(element),
      boxless: !Element.prototype.getClientRects.call(element).length,
      takesKeys: takesKeys(element),
      filled: !!((element as HTMLInputElement).value ?? element.textContent),
      text: step.type === 'type' ? textFor(step, element, values) : '',
      options: step.type === 'select' ? optionsFor(step, element, values) : [],
    };
  }

  scroll({ target, value }: Step): void {
    if (target === undefined || this.#held) {
      scrollToShare(target === undefined ? undefined : this.#held, value as [number, number]);
    }
  }

  media({ value }: Step): Promise<void> {
    return workPlayer(this.#held as Element, value);
  }

  /** Plays a step of the page's own kind. Gives a message if the page has no such kind. */
  async replay(step: Step): Promise<string | undefined> {
    const definition = definedSteps().get(step.type);
    await definition?.replay((step.target !== undefined && this.#held) || document.documentElement, step.value, step);
    return definition ? undefined : undefinedStep(step.type);
  }
}
