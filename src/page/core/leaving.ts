import { on } from './guard.js';

/**
 * When a tab closes, Firefox ends whichever script is running at its next check for interruptions, with no error to
 * catch, and then goes on to the next listener. A loop makes it check, so a listener with nothing to lose goes first.
 */
function inviteInterruption(event: Event): void {
  // The minifier would remove a loop that does nothing.
  for (let turn = 0; turn < 100; turn++) event.composedPath();
}

let invited = false;

/** To be called before any other listener for `pagehide` is added. */
export function prepareForLeaving(): void {
  if (!invited && globalThis.window) on(window, 'pagehide', inviteInterruption, true);
  invited = true;
}

/**
 * Calls back on `pagehide`, and again if the browser interrupted the call, so the action must be safe to repeat.
 * @param capture trackers capture, so that their last events are raised before the sinks send.
 */
export function onLeave(action: () => void, capture = false): void {
  let finished: Event | undefined;
  const run = (event: Event) => {
    if (finished !== event) action();
    finished = event;
  };
  prepareForLeaving();
  on(window, 'pagehide pagehide', run, capture);
}
