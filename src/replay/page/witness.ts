import { TRACK_EVENT, type TrackDetail } from '../../core/event.js';
import { shared } from '../../core/shared.js';
import { ancestors, pathOf } from '../../core/tree.js';
import { keepOf, type JourneyEvent } from '../journey/journey.js';
import { isLeftOut, isTool } from './left-out.js';

type Listener = (event: JourneyEvent, detail: TrackDetail) => void;

const MAX_KEPT = 2000;
const listeners = new Set<Listener>();
let kept: TrackDetail[] | undefined;
/** Whether `kept` goes back to the start of the page. */
let complete = false;
/** The page view in which the person last did something. */
let busyView: string | undefined;

function onEvent(event: Event): void {
  const { detail } = event as CustomEvent<TrackDetail | undefined>;
  if (typeof detail?.kind !== 'string' || isLeftOut(pathOf(event))) return;
  if (!detail.interactive || detail.view !== busyView) kept?.push(detail);
  if (kept && kept.length > MAX_KEPT) {
    kept = kept.filter(({ view }) => view === shared.view?.id).slice(0, MAX_KEPT / 2);
  }
  for (const listener of listeners) listener(keepOf(detail), detail);
}

function onGesture(event: Event): void {
  if (!pathOf(event).some(isTool)) busyView = shared.view?.id;
}

/**
 * Starts to remember, in memory, the events that the page raises by itself.
 * A recording begins on a page that has loaded already, and a replay of it will load the page anew.
 */
export function startWitness(): void {
  if (kept || typeof document === 'undefined') return;
  complete = !!shared.early;
  kept = (shared.early ?? [])
    .filter(([, element]) => !isLeftOut(ancestors(element?.deref())))
    .map(([detail]) => detail);
  addEventListener(TRACK_EVENT, onEvent, true);
  for (const type of ['pointerdown', 'keydown']) addEventListener(type, onGesture, { capture: true, passive: true });
}

/** The events of this page view that no gesture caused, or nothing if some were raised before the tools loaded. */
export function eventsOfView(): JourneyEvent[] | undefined {
  // A video's progress comes of a press on Play, although it is not marked as the person's doing.
  const ofView = kept?.filter(({ view, kind }) => view === shared.view?.id && !kind.endsWith('_progress'));
  return complete ? ofView?.map(keepOf) : undefined;
}

/** The events that the page has raised by itself since it loaded. */
export function eventsOfPage(): JourneyEvent[] {
  return (kept ?? []).map(keepOf);
}

/** Hears every event that belongs in a journey, until the signal is aborted. */
export function hearEvents(listener: Listener, signal: AbortSignal): void {
  listeners.add(listener);
  signal.addEventListener('abort', () => listeners.delete(listener));
}
