import { isActive } from '../../core/context.js';
import { declarationsAt, type Tracker } from '../../core/declaration.js';
import { rootOf, sharedListener, trackedPath } from '../../core/listen.js';
import { emitUnlessSpent } from '../once.js';
import { CLICK_EVENTS, clickFacts, isActivation } from './gesture.js';

/** One click can pass several of our listeners. */
const handled = new WeakSet<Event>();
const lastClicks = new WeakMap<Element, Event>();
/** A click on a label, and the control that the browser is about to click for it. */
let forwarding: { event: Event; control: Element } | undefined;

/** One gesture can make several clicks. */
function continuesGesture(path: Element[], tracked: Element): boolean {
  // While the first click is being dispatched, its handler may call click() on something else.
  if (lastClicks.get(tracked)?.eventPhase) return true;
  const forwarded = !!forwarding && !forwarding.event.defaultPrevented && path.includes(forwarding.control);
  forwarding = undefined;
  return forwarded;
}

function onClick(event: MouseEvent): void {
  const path = isActivation(event) && !handled.has(event) ? trackedPath(event) : [];
  for (const element of path) {
    const declarations = declarationsAt(element, 'click').filter(isActive);
    if (!declarations.length) continue;
    handled.add(event);
    if (continuesGesture(path, element)) return;
    lastClicks.set(element, event);
    const control = path.find((step) => step instanceof HTMLLabelElement)?.control;
    if (control && !event.button && !path.includes(control)) {
      forwarding = { event, control };
      setTimeout(() => (forwarding = undefined));
    }
    for (const declaration of declarations) emitUnlessSpent(declaration, 'click', clickFacts(event, path));
    return;
  }
}

/** Clicks are matched to declarations when they happen, so a declaration costs nothing until then. */
export const listenForClicks = sharedListener(CLICK_EVENTS, (event) => onClick(event as MouseEvent));

export const trackClicks: Tracker = ({ element }) => {
  listenForClicks(document);
  // A closed shadow root hides its content from the document's listener.
  listenForClicks(rootOf(element));
  return undefined;
};
