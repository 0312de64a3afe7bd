import { TRACK_EVENT, type TrackDetail } from '../../../common/event.js';
import { MUTED_UNTIL_KEY, shared, sharedOf } from '../../core/shared.js';
import { ancestors, matches, elementsOnPath } from '../../core/tree.js';
import { watchFrames } from '../page/frames.js';

/** How long the next page has to resume the replay. After that the replay is taken for dead, and sinks send again. */
export const LEASE_MS = 20_000;

function lease(until?: number): void {
  try {
    if (until) sessionStorage.setItem(MUTED_UNTIL_KEY, String(until));
    else sessionStorage.removeItem(MUTED_UNTIL_KEY);
  } catch {
    // Without storage the replay cannot reach the next page either.
  }
}

/** Silences the sinks of this page, and for a short while those of the next. */
export function mute(): void {
  shared.muted = true;
  lease(Date.now() + LEASE_MS);
}

export function unmute(): void {
  shared.muted = false;
  lease();
}

/** Each frame has sinks of its own. */
export function muteFrames(signal: AbortSignal): void {
  watchFrames((view) => {
    const frame = sharedOf(view);
    frame.muted = true;
    signal.addEventListener('abort', () => (frame.muted = false));
  }, signal);
}

/** The fields that a replay changed, and all around them, unless a person has typed there since. */
const changedByReplay = new WeakSet<Element>();

function holdBackAbandonment(event: Event): void {
  const { detail } = event as CustomEvent<TrackDetail | undefined>;
  const [source] = elementsOnPath(event);
  if (!shared.muted && source && changedByReplay.has(source) && detail?.kind?.endsWith('_abandon')) {
    event.stopImmediatePropagation();
  }
}

function handBack(event: Event): void {
  if (event.isTrusted && !shared.muted) for (const element of elementsOnPath(event)) changedByReplay.delete(element);
}

/** A form that a replay typed in reports its abandonment long after the replay, and no sink may hear that. */
export function noteChange(field: Element): void {
  const chain = [...ancestors(field), ...ancestors((field as HTMLInputElement).form)];
  for (const element of chain) changedByReplay.add(element);
  // A sink that is removed with its form hears it without the window doing so.
  for (const target of [window, ...chain.filter((element) => matches(element, 'track-sink'))]) {
    target.addEventListener(TRACK_EVENT, holdBackAbandonment, true);
  }
  addEventListener('input', handBack, true);
}
