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
