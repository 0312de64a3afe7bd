import { TrackerElement } from '../../core/tracker-element.js';

/** The attributes of `<track-media>`, apart from its tracker, which the loader fetches late. */
export class MediaElement extends TrackerElement {
  static override properties = { marks: {} };

  /** Shares really played, in percent, that raise `progress`. Default: `25 50 75 100`. */
  declare marks?: string;
}
