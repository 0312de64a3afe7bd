import { TrackerElement } from '../../core/tracker-element.js';

/** The attributes of `<track-scroll>`, apart from its tracker, which the loader fetches late. */
export class ScrollElement extends TrackerElement {
  static override properties = { marks: {} };

  /** Depths in percent. Default: `25 50 75 100`. */
  declare marks?: string;
}
