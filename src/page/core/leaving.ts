import { on } from './guard.js';

/**
 * When a tab closes, Firefox aborts one running script, with no error to catch, and goes on to the next listener. It
 * does so only at certain points, such as a loop. This listener runs first and loops, so that it is the one aborted.
 */
function inviteInterruption(event: Event): void {
  // The minifier would remove a loop that does nothing.
  for (let round = 0; round < 100; round++) event.composedPath();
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
