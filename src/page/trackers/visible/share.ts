/** When a thing counts as on screen. */
export interface Geometry {
  /** Pixels above and below the viewport that count as inside it. */
  above: number;
  below: number;
  /** The share that must show. 0 means any area. */
  ratio: number;
  /** As in the advertising standard: the share is always of its own pixels, and large things need only 30%. */
  viewable: boolean;
}

const LARGE_AREA = 242_500;
const LARGE_RATIO = 0.3;
/** Each threshold is this share of the one before. */
const STEP = 0.98;
const ROUNDING = 0.999;

/**
 * The observer's thresholds. It reports only when one box crosses a share of its own area, but `ratio` may be of
 * several boxes or of the viewport. So there are many fine steps, down to content that is 400 screens tall.
 */
export function thresholdsFor({ ratio }: Geometry): number[] {
  const ladder = [];
  for (let step = 0; ratio && step < 300; step++) ladder.push(STEP ** step);
  // At 0 alone, a box that first touches the edge would not be reported again when it shows some area.
  return [0, 1e-6, ratio, ...ladder, ratio && LARGE_RATIO];
}

export function showsEnough(entries: Iterable<IntersectionObserverEntry | undefined>, geometry: Geometry): boolean {
  let shown = 0;
  let area = 0;
  let showable = 0;
  for (const entry of entries) {
    if (!entry?.isIntersecting && !geometry.ratio) continue;
    if (!entry) return false;
    const { intersectionRect: part, boundingClientRect: box } = entry;
    shown += part.width * part.height;
    if (!geometry.ratio) continue;
    area += box.width * box.height;
    // Something larger than the viewport counts by the share of the viewport that it fills.
    showable += Math.min(box.width, innerWidth) * Math.min(box.height, innerHeight);
  }
  const ratio = geometry.viewable && area >= LARGE_AREA ? LARGE_RATIO : geometry.ratio;
  if (geometry.viewable) return shown > 0 && shown >= ratio * ROUNDING * area;
  // The last report of an oversized box may have come one step short.
  const tolerance = showable < area ? STEP : ROUNDING;
  return shown > 0 && shown >= ratio * tolerance * Math.min(showable, showable && innerWidth * innerHeight);
}
