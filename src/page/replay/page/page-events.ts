import { shared } from '../../core/shared.js';
import type { JourneyEvent } from '../../../common/journey/journey.js';
import { EventObserver, type EventListeners, type Observed } from './event-observer.js';
import { elementsOf, watchFrames } from './frames.js';
import { isTool } from './left-out.js';

const MAX_REMEMBERED = 2000;
const listeners = new Set<EventListeners>();
let remembered: Observed[] | undefined;
/** Whether `remembered` goes back to the start of the page. */
let complete = false;
/** The page view in which the person last did something. */
let busyView: string | undefined;

const observer = new EventObserver({
  onEvent(observed) {
    const { detail, inFrame } = observed;
    if (!inFrame && (!detail.interactive || detail.view !== busyView)) remembered?.push(observed);
    if (remembered && remembered.length > MAX_REMEMBERED) {
      remembered = remembered.filter(({ detail: { view } }) => view === shared.view?.id).slice(0, MAX_REMEMBERED / 2);
    }
    for (const listener of listeners) listener.onEvent(observed);
  },
  onDelivery: (observed) => listeners.forEach((listener) => listener.onDelivery(observed)),
});

function onGesture(event: Event): void {
  if (!elementsOf(event).some(isTool)) busyView = shared.view?.id;
}

/**
 * Starts to remember, in memory, the events that the page raises by itself.
 * A recording begins on a page that has loaded already, and a replay of it will load the page anew.
 */
export function rememberEvents(): void {
  if (remembered || typeof document === 'undefined') return;
  complete = !!shared.early;
  remembered = [];
  observer.watch(window);
  for (const type of ['pointerdown', 'keydown']) addEventListener(type, onGesture, { capture: true, passive: true });
}

/** The events of this page view that no gesture caused, or nothing if some were raised before the tools loaded. */
export function eventsOfView(): JourneyEvent[] | undefined {
  // A video's progress comes of a press on Play, although it is not marked as the person's doing.
  const ofView = remembered?.filter(
    ({ detail }) => detail.view === shared.view?.id && !detail.kind.endsWith('_progress'),
  );
  return complete ? ofView?.map(({ event }) => event) : undefined;
}

/** The events that the page has raised by itself since it loaded. */
export function eventsOfPage(): JourneyEvent[] {
  return (remembered ?? []).map(({ event }) => event);
}

/** Hears every event that belongs in a journey, in the page and its frames, until the signal is aborted. */
export function hearEvents(listener: EventListeners, signal: AbortSignal): void {
  listeners.add(listener);
  signal.addEventListener('abort', () => listeners.delete(listener));
  watchFrames((view) => observer.watch(view), signal);
}
