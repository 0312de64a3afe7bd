import { rootOf } from '../../core/listen.js';
import { ancestors, attribute, matches, native } from '../../core/tree.js';
import { ARIA_CONTROL, BUTTON, controlIn, isSwitchedOff, linkIn } from './controls.js';

/** A hand moves this far in the course of an ordinary click. */
const STEADY_PX = 10;
/** No slip of the hand goes this far. */
const FAR_PX = 40;
/** On a page that is not laid out for phones, the click comes a while after the finger has lifted. */
const CLICK_DELAY_MS = 1000;

const boxOf = (element: Element): DOMRect => native(element, 'getBoundingClientRect').call(element);

/** Whether an event begins a press: the main or the middle button, the first finger, or a key that works a control. */
export function beginsPress(event: Event, [target]: Element[]): boolean {
  const { type, key, isPrimary, button } = event as KeyboardEvent & PointerEvent;
  if (type === 'pointerdown') return isPrimary && button < 2;
  if (!target || (target as HTMLElement).isContentEditable === true) return false;
  if (matches(target, ':any-link:not([role]),[role=link]')) return key === 'Enter';
  if (matches(target, '[role=checkbox],[role=radio]')) return key === ' ';
  return matches(target, `${BUTTON},${ARIA_CONTROL}`);
}

/** One press of a pointer or a key, from down to up, and what the page did in the meantime. */
export class Press {
  readonly down: PointerEvent | KeyboardEvent;
  readonly #path: Element[];
  readonly #element: Element;
  /** The pressed control if it has `aria-expanded`, and that attribute's value at the press. */
  readonly #opener?: Element;
  readonly #expanded?: string | null;
  #up?: PointerEvent | KeyboardEvent;
  /** The furthest that the pointer went, and the pressed element with it. */
  #travel = 0;
  #carried = 0;
  #startBox?: DOMRect;
  /** The press's touch events. If the page cancels one, no click follows and the page acts on the touch itself. */
  readonly #touches: Event[] = [];
  #toggled = false;

  constructor(down: PointerEvent | KeyboardEvent, path: Element[]) {
    this.down = down;
    this.#path = path;
    this.#element = path[0] as Element;
    this.#opener = path.find((step) => attribute(step, 'aria-expanded') !== null && step === controlIn(path));
    this.#expanded = this.#readExpanded();
  }

  get button(): number {
    return (this.down as PointerEvent).button ?? 0;
  }

  get isReleased(): boolean {
    return !!this.#up;
  }

  get moved(): boolean {
    return this.#travel > STEADY_PX;
  }

  touch(event: Event): void {
    this.#touches.push(event);
  }

  move({ clientX, clientY }: PointerEvent): void {
    const down = this.down as PointerEvent;
    const distance = Math.hypot(clientX - down.clientX, clientY - down.clientY);
    if (!distance) return;
    // We hear the first move before the page does, so the element has not been dragged yet.
    const box = boxOf(this.#element);
    const start = (this.#startBox ??= box);
    this.#travel = Math.max(this.#travel, distance);
    this.#carried = Math.max(this.#carried, Math.hypot(box.x - start.x, box.y - start.y));
  }

  lift(up: PointerEvent | KeyboardEvent): void {
    if (up.type === 'pointerup') this.move(up as PointerEvent);
    this.#up = up;
    this.#toggled = this.#expanded !== this.#readExpanded();
  }

  /** Whether a click is the one that the browser makes of this press. That of a key may come before the key is up. */
  makes(click: MouseEvent): boolean {
    const inTime = this.#up ? click.timeStamp - this.#up.timeStamp < CLICK_DELAY_MS : this.down.type === 'keydown';
    return click.isTrusted && inTime && (this.down.type === 'keydown' || click.detail > 0);
  }

  /**
   * Whether the page acted on the press in a way that prevents the click, as by opening a menu or removing the element.
   */
  worksWithoutClick(): boolean {
    const { down } = this;
    const element = this.#element;
    if (down.type === 'keydown') return down.defaultPrevented || !matches(element, `${BUTTON},:any-link,input`);
    // A menu that opens on the press lets the person slide on to one of its items.
    if (this.#toggled) return true;
    if (this.moved) return false;
    if (this.#touches.some((touch) => touch.defaultPrevented) || isSwitchedOff(this.#path)) return true;
    const { clientX: x, clientY: y } = this.#up as PointerEvent;
    const { left, right, top, bottom } = boxOf(element);
    // The element was removed, or is still under the pointer but covered: both count. One that only moved away was
    // missed.
    if (left === right) return true;
    const hit = (rootOf(element) as Document).elementFromPoint(x, y);
    return x >= left && x < right && y >= top && y < bottom && !ancestors(hit).includes(element);
  }

  /** Whether a press that moved was a drag or only an unsteady click. Call it after the click has been dispatched. */
  wasDrag(click: MouseEvent, path: Element[]): boolean {
    const far = this.#travel > FAR_PX;
    const carried = this.#carried > STEADY_PX / 2;
    // A carousel cancels the click that ends a drag, but a router cancels every click.
    if (click.defaultPrevented) return far || carried;
    if (linkIn(path)) return false;
    return controlIn(path) ? far && carried : far || carried || getSelection()?.type === 'Range';
  }

  #readExpanded(): string | null | undefined {
    return this.#opener && attribute(this.#opener, 'aria-expanded');
  }
}
