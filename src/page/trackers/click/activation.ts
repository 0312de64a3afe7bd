// Clicks cost nothing until one happens: one set of listeners serves the whole page, and looks along each event's path
// for a tracker. `<track-click>` and `<track-links>` both count by the rules here.

import { guarded, later, type Timer } from '../../core/guard.js';
import { sharedListener, trackedPath } from '../../core/listen.js';
import { isSwitchedOff, labelledBy } from './controls.js';
import { beginsPress, Press } from './press.js';

/** The tracked element that an event's path leads to, and the way to raise its event. */
export interface Target {
  element: Element;
  raise(button: number): void;
}

/** A press that began on a target. */
interface Pending {
  press: Press;
  target: Target;
  counted?: boolean;
  /** The browser's click for it. */
  click?: Event;
  /** The click has been dispatched, so a later `click()` from script is a new activation. */
  over?: boolean;
  timer?: Timer;
}

const TYPES = 'pointerdown pointerup pointercancel touchstart touchend keydown keyup click auxclick';

/** The main and the middle button count. The right button and the browser's back and forward buttons do not. */
const hasClickButton = ({ type, button }: MouseEvent): boolean => (type === 'click' ? !(button > 0) : button === 1);

/**
 * Decides when a person has activated something: once for each gesture, with or without a `click`, and never for a
 * drag or for a control that is switched off. It only listens. Returns the function that adds it to a root.
 */
export function activationListener(find: (path: Element[]) => Target | undefined): (root: Node) => void {
  const lastClicks = new WeakMap<Element, Event>();
  let pending: Pending | undefined;
  /** A click on a label, and the control that the browser is about to click for it. */
  let forwarding: { event: Event; control: Element } | undefined;

  /**
   * Whether `pointermove` is being listened to. That lasts from a press until the pointer moves with no button down.
   */
  let followsPointer = false;
  const onMove = guarded((event: Event) => {
    const { buttons, isPrimary } = event as PointerEvent;
    const press = pending?.press.down.type === 'pointerdown' && !pending.press.isReleased ? pending.press : undefined;
    if (buttons) return isPrimary && press?.move(event as PointerEvent);
    followPointer(false);
    // A move with no button down means that the release was missed, as when a dialog or a native menu took it.
    if (press) pending = undefined;
  });

  function followPointer(wanted: boolean): void {
    if (wanted === followsPointer) return;
    followsPointer = wanted;
    EventTarget.prototype[wanted ? 'addEventListener' : 'removeEventListener'].call(
      window,
      'pointermove',
      onMove,
      true,
    );
  }

  function countWithoutClick(current: Pending): void {
    if (current.counted || !current.press.isReleased || !current.press.worksWithoutClick()) return;
    current.counted = true;
    current.target.raise(current.press.button);
  }

  function onDown(event: PointerEvent | KeyboardEvent, claim: () => void): void {
    pending = undefined;
    const path = trackedPath(event);
    const target = beginsPress(event, path) && find(path);
    if (!target || isSwitchedOff(path)) return;
    claim();
    pending = { press: new Press(event, path), target };
    if (event.type === 'pointerdown') followPointer(true);
  }

  function onUp(event: PointerEvent | KeyboardEvent, current: Pending): void {
    if (current.press.isReleased || current.press.down.type[0] !== event.type[0]) return;
    current.press.lift(event);
    // A mouse's click comes in the same task as its release, unless a handler of the release removes the element.
    current.timer = later(() => {
      current.over = true;
      if (!current.click) countWithoutClick(current);
    });
  }

  /** Whether this click is a further one of a gesture that has been counted, such as a label's click on its control. */
  function continuesGesture(event: MouseEvent, path: Element[], { element }: Target): boolean {
    // While the first click is being dispatched, its handler may call click() on something else.
    if (lastClicks.get(element)?.eventPhase) return true;
    const forwarded = !!forwarding && !forwarding.event.defaultPrevented && path.includes(forwarding.control);
    forwarding = undefined;
    if (forwarded) return true;
    lastClicks.set(element, event);
    const control = !event.button && labelledBy(path);
    if (control && !path.includes(control)) {
      forwarding = { event, control };
      later(() => (forwarding = undefined));
    }
    return false;
  }

  function onClick(event: MouseEvent, claim: () => void): void {
    if (!hasClickButton(event)) return;
    const path = trackedPath(event);
    const found = find(path);
    if (found) claim();
    const target = found && !isSwitchedOff(path) && !continuesGesture(event, path, found) ? found : undefined;
    const current = pending;
    const raise = () => target?.raise(event.type === 'click' ? 0 : 1);
    if (!current) return raise();

    const isSame = target?.element === current.target.element;
    if ((current.click ?? event) === event && current.press.makes(event)) {
      current.click = event;
      clearTimeout(current.timer);
      current.over = true;
      // When the page has covered or removed what was pressed, the click lands on something around it.
      if (!isSame) countWithoutClick(current);
      if (current.counted) return;
      // Only when its handlers have run is it known whether the page took it for a drag.
      if (current.press.moved) later(() => current.press.wasDrag(event, path) || raise());
      else raise();
    } else if (isSame && !current.over) {
      // This click came from script during the press, as some widgets do. It counts in place of the browser's.
      if (!current.counted) raise();
      current.counted = true;
    } else raise();
  }

  return sharedListener(TYPES, (event, claim) => {
    const { type, key, repeat } = event as KeyboardEvent;
    if (type.startsWith('key') && (repeat || (key !== 'Enter' && key !== ' '))) return;
    if (type.endsWith('click')) onClick(event as MouseEvent, claim);
    else if (type.endsWith('down')) onDown(event as PointerEvent, claim);
    else if (type === 'pointercancel') pending = undefined;
    else if (type.startsWith('touch')) pending?.press.touch(event);
    else if (pending) onUp(event as PointerEvent, pending);
  });
}
