import { matches } from '../../core/tree.js';
import { isDisabled } from '../page/controls.js';
import { viewOf } from '../page/frames.js';
import { clickGesture, type Gesture } from './actions.js';
import type { Hovers } from './hovers.js';
import { LIMITS } from './limits.js';
import type { StepLog } from './step-log.js';

const DRAG_PX = 24;
/** How long after the pointer's release its click may come. */
const CLICK_MS = { mouse: 0, unsteady: 50, touch: 400 };
/** Moving a pressed pointer on these selects text or sets a value, and a click on them holds however far it slid. */
const NOT_DRAGGED = 'input, textarea, select, button, label, audio, video, [contenteditable]';

interface Press {
  /** Described as the pointer came down, before the page's handlers changed anything. */
  gesture: Gesture;
  origin: Element;
  x: number;
  y: number;
  dragged?: boolean;
}

function isOnScrollbar({ offsetX, offsetY }: MouseEvent, element: Element): boolean {
  const { clientWidth, clientHeight, scrollWidth, scrollHeight } = element;
  const scrolls = !!clientWidth && (scrollHeight > clientHeight || scrollWidth > clientWidth);
  return (
    scrolls &&
    /auto|scroll/.test(getComputedStyle(element).overflow) &&
    (offsetX > clientWidth || offsetY > clientHeight)
  );
}

/** Follows the pointer from down to up. Menus that open as it comes down often leave the browser nothing to click. */
export class Presses {
  #press?: Press;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(
    readonly log: StepLog,
    readonly hovers: Hovers,
    readonly add: (gesture: Gesture) => void,
  ) {}

  down(event: PointerEvent, path: Element[]): void {
    const [origin] = path;
    const gesture = origin && !isOnScrollbar(event, origin) && clickGesture(event, path);
    if (!gesture || !gesture.element) return;
    gesture.place = this.log.placeOf(gesture.element, this.hovers.chainTo(gesture.element, event));
    this.#press = { gesture, origin, x: event.screenX, y: event.screenY };
  }

  up({ screenX, screenY, pointerType }: PointerEvent): void {
    const press = this.#press;
    const element = press?.gesture.element;
    if (!press || !element) return;
    const slides = matches(element, NOT_DRAGGED) || (element as HTMLElement).isContentEditable;
    press.dragged = !slides && Math.hypot(screenX - press.x, screenY - press.y) > DRAG_PX;
    // The trackers take a moment to tell a drag from an unsteady click.
    const wait = pointerType !== 'mouse' ? CLICK_MS.touch : press.dragged ? CLICK_MS.unsteady : CLICK_MS.mouse;
    this.#timer = setTimeout(() => this.finish(), wait);
  }

  /** The browser has taken the pointer over, to scroll or to drag. */
  cancel(): void {
    this.#press = undefined;
  }

  /** The step for a click that the browser raised, in the light of the press before it. */
  click(clicked: Gesture | undefined, path: Element[]): Gesture | undefined {
    const press = this.#press;
    if (!press) return clicked;
    if (press.dragged) return undefined;
    this.#press = undefined;
    const { gesture, origin } = press;
    if (clicked && clicked.element === gesture.element) return { ...clicked, place: gesture.place };
    // When something else is under the pointer as it comes up, the click goes to what is around them both.
    return path.includes(origin) || gesture.type !== 'click' ? clicked : gesture;
  }

  /** No click has come of the last press, and none will. */
  finish(): void {
    const press = this.#press;
    this.#press = undefined;
    clearTimeout(this.#timer);
    const element = press?.gesture.element;
    if (!press || !element || press.gesture.type !== 'click') return;
    // A form counts a press on its sending button, even while that is off.
    if (isDisabled(element) && !(element as HTMLButtonElement).form) return;
    if (!press.dragged || this.log.hasFreshClick) this.add(press.gesture);
    else if (viewOf(element).getSelection()?.isCollapsed !== false) this.log.warn(LIMITS.drag);
  }
}
