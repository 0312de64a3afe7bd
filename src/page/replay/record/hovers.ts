import { ancestors, matches } from '../../core/tree.js';
import { documentOf } from '../page/frames.js';
import { isLeftOut, isTool } from '../page/left-out.js';

/** When to look again at what is shown, for menus that open after a delay or fade in. */
const LOOK_AFTER_MS = [0, 100, 350, 800];
/** Looking may take this share of the time, however large the page. */
const BUDGET = 0.2;
const MAX_CHAIN = 4;
const SHOWN = { opacityProperty: true, visibilityProperty: true };

function shownIn(root: Document | ShadowRoot, shown = new Set<Element>()): Set<Element> {
  for (const element of root.querySelectorAll('*')) {
    if (Element.prototype.checkVisibility?.call(element, SHOWN) ?? element.getClientRects().length) shown.add(element);
    if (element.shadowRoot?.querySelectorAll && !isTool(element)) shownIn(element.shadowRoot, shown);
  }
  return shown;
}

/**
 * Learns what the pointer brings out, by comparing what is shown as it moves. That holds for `:hover` in any stylesheet
 * and for a script's menu alike. A wrong guess costs a replay one needless move of the pointer.
 */
export class Hovers {
  /** For each element that has come out since the last step, what the pointer was on. */
  readonly #openers = new Map<Element, Element>();
  #page = document;
  #shown = shownIn(document);
  #shownAtStep?: Set<Element>;
  #over?: Element;
  #position = '';
  /** The latest of the events with which the browser tells the page where the pointer has come. */
  #arrival?: Event;
  #restUntil = 0;
  #timers: ReturnType<typeof setTimeout>[] = [];

  constructor(signal: AbortSignal) {
    signal.addEventListener('abort', () => this.#timers.forEach(clearTimeout));
  }

  /** The pointer has come onto an element. */
  enter(event: PointerEvent, path: Element[]): void {
    const { type, clientX, clientY, pointerType, buttons } = (this.#arrival = event);
    const [element] = path;
    if (!element || type !== 'pointerover' || pointerType === 'touch' || buttons) return;
    // The browser says the same when the page changes under a pointer that stands still.
    const hasMoved = `${clientX} ${clientY}` !== this.#position;
    if (!hasMoved) return;
    this.#position = `${clientX} ${clientY}`;
    const previous = this.#over;
    this.#over = isLeftOut(path) || matches(element, 'html, body') ? undefined : element;
    if (documentOf(element) !== this.#page) this.#shown = shownIn((this.#page = documentOf(element)));
    else if (performance.now() > this.#restUntil) this.#look(previous);
    this.#lookSoon();
  }

  /** What the pointer rested on, in order, to bring out the element that it is pressing. */
  chainTo(element: Element, { clientX, clientY }: MouseEvent): Element[] {
    this.#position = `${clientX} ${clientY}`;
    return this.openersOf(element);
  }

  openersOf(element: Element): Element[] {
    const chain: Element[] = [];
    for (let opener = this.#openerOf(element); opener && chain.length < MAX_CHAIN; opener = this.#openerOf(opener)) {
      if (chain.includes(opener)) break;
      chain.unshift(opener);
    }
    return chain.filter((opener) => opener.isConnected);
  }

  /** What was hovered to cause an element's event, if anything: the event is raised as the pointer comes, or of a menu beside it. */
  causeOf(element: Element | undefined, interactive: boolean): Element | undefined {
    if (this.#arrival?.eventPhase) return this.#over;
    if (interactive || !element || !this.#over) return undefined;
    if (performance.now() > this.#restUntil) this.#look();
    const opener = this.#openerOf(element);
    const around = ancestors(opener).slice(0, 4);
    const isClose = ancestors(element).some((outer) => around.includes(outer) && !matches(outer, 'html, body, main'));
    return isClose ? opener : undefined;
  }

  /** Whether an element has come since the last step on this page, and so perhaps because of it. */
  followsStep(element: Element): boolean {
    return !!this.#shownAtStep && !this.#shownAtStep.has(element);
  }

  /** What comes out from here on is the step's doing, until the pointer moves again. */
  afterStep(): void {
    this.#openers.clear();
    this.#over = undefined;
    this.#look();
    this.#shownAtStep = this.#shown;
    this.#lookSoon();
  }

  /** Scrolling brings out things too. */
  afterScroll(): void {
    this.#over = undefined;
  }

  /** A wrapper has no box, and so is never shown itself. */
  #openerOf(element: Element): Element | undefined {
    const inner = matches(element, 'form') ? undefined : element.firstElementChild;
    const isWrapper = inner && getComputedStyle(element).display === 'contents';
    return isWrapper ? this.#openerOf(inner) : this.#openers.get(element);
  }

  #lookSoon(): void {
    this.#timers.forEach(clearTimeout);
    this.#timers = LOOK_AFTER_MS.map((ms) => setTimeout(() => performance.now() > this.#restUntil && this.#look(), ms));
  }

  /**
   * Notes which elements have appeared since the last look.
   * @param previous the element that the pointer was on before, which opened whatever it has now moved into.
   */
  #look(previous?: Element): void {
    const began = performance.now();
    const shown = shownIn(this.#page);
    const opener = this.#over && !this.#shown.has(this.#over) ? previous : this.#over;
    for (const element of shown) {
      if (this.#shown.has(element)) continue;
      if (opener) this.#openers.set(element, opener);
      else this.#openers.delete(element);
    }
    this.#shown = shown;
    const took = performance.now() - began;
    // A look that is quick beside a frame is not worth skipping.
    this.#restUntil = took < 16 ? 0 : began + took / BUDGET;
  }
}
