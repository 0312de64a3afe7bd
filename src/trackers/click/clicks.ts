import { isActive } from '../../core/context.js';
import { declarationsAt, type Tracker } from '../../core/declaration.js';
import { rootOf, sharedListener, trackedPath } from '../../core/listen.js';
import { emitUnlessSpent } from '../once.js';
import { CLICK_EVENTS, clickFacts, isActivation } from './gesture.js';

/** The click that was counted last, kept until its task is over. */
let gesture: { event: Event; tracked: Element; labelled?: Element | null } | undefined;

/** One gesture can make several clicks, and one click can pass several of our listeners. */
function continuesGesture(event: Event, path: Element[], tracked: Element): boolean {
  if (!gesture) return false;
  // While the first click is being dispatched, its handler may call click() on something else.
  if (gesture.event.eventPhase) return event === gesture.event || tracked === gesture.tracked;
  // After it, unless it was cancelled, the browser clicks the control of a label.
  const forwarded = !gesture.event.defaultPrevented && path.includes(gesture.labelled as Element);
  gesture = undefined;
  return forwarded;
}

function onClick(event: MouseEvent): void {
  const path = isActivation(event) ? trackedPath(event) : [];
  for (const element of path) {
    const declarations = declarationsAt(element, 'click').filter(isActive);
    if (!declarations.length) continue;
    if (!continuesGesture(event, path, element)) {
      const control = path.find((step) => step instanceof HTMLLabelElement)?.control;
      const labelled = event.type === 'click' && !path.includes(control as Element) ? control : null;
      gesture = { event, tracked: element, labelled };
      setTimeout(() => (gesture = undefined));
      for (const declaration of declarations) emitUnlessSpent(declaration, 'click', clickFacts(event, path));
    }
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
