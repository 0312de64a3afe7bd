import { descendants, matches } from './tree.js';

export const FRAMED_PLAYER_MEND =
  "It holds a frame, whose player it cannot hear. Call track() from the events of the video host's own script.";

/** Whether a `<track-media>` has only a frame to listen to, as video hosts give for embedding. */
export function holdsOnlyFrame(element: Element): boolean {
  const holds = (selector: string) => descendants(element).some((inner) => matches(inner, selector));
  return holds('iframe') && !holds('video,audio');
}
