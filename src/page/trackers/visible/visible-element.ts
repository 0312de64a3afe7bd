import { FLAG } from '../../core/invisible-element.js';
import { TrackerElement } from '../../core/tracker-element.js';

/** The attributes of `<track-visible>`, apart from its tracker, which the loader fetches late. */
export class VisibleElement extends TrackerElement {
  static override properties = { buffer: {}, ratio: {}, dwell: {}, viewable: FLAG, repeat: FLAG };

  /** Counts this many pixels outside the viewport: `50`, `50px`, or `50 100` for above and below. */
  declare buffer?: string | number;
  /** The share that must show, `0.5` or `50%`; of the viewport, for content larger than it. Default: any area. */
  declare ratio?: string | number;
  /** How long it must stay in view, in milliseconds or as `2s`. Default: 0. */
  declare dwell?: string | number;
  /** The advertising standard: 50% of its own pixels for one second, or 30% if it has 242,500 or more. */
  declare viewable?: boolean;
  /** Counts again each time it comes back into view. */
  declare repeat?: boolean;
}
