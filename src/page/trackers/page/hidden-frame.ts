import { later, on } from '../../core/guard.js';

const FIRST_LOOK_MS = 100;
const LAST_LOOK_MS = 60_000;

/** Calls back when this page's frame may have been shown. Nothing tells a frame of that, unless its size changes. */
export function watchFrame(look: () => void): void {
  const lookAfter = (ms: number) =>
    later(() => {
      look();
      if (ms < LAST_LOOK_MS && isInHiddenFrame()) lookAfter(2 * ms);
    }, ms);
  if (!isInHiddenFrame()) return;
  on(window, 'resize', look);
  lookAfter(FIRST_LOOK_MS);
}

/** Whether this page is in a frame that nobody can see. One that is only below the fold is not. */
export function isInHiddenFrame(): boolean {
  if (window === top) return false;
  // From another origin, only its size can be known.
  if (Math.min(innerWidth, innerHeight) <= 1) return true;
  if (!frameElement) return false;
  const { right, bottom } = frameElement.getBoundingClientRect();
  const isDrawn = frameElement.checkVisibility?.({ checkVisibilityCSS: true, checkOpacity: true }) ?? true;
  return !isDrawn || right + parent.scrollX <= 0 || bottom + parent.scrollY <= 0;
}
