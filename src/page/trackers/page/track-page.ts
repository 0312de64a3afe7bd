import { FLAG } from '../../core/invisible-element.js';
import { TrackerElement } from '../../core/tracker-element.js';
import { trackPageviews } from './pageviews.js';

/**
 * Raises `pageview` on load, on a route change and on a return from the back/forward cache.
 * Its `name` is the page id that `pages` refers to.
 * @tagname track-page
 * @fires {CustomEvent<KindedDetail>} track-event - `pageview`, with the fact `title`.
 */
export class TrackPage extends TrackerElement {
  static override properties = { hash: FLAG };
  static override tracker = trackPageviews;

  /** Counts a change of the fragment as a route change. */
  declare hash?: boolean;
}

declare global {
  interface HTMLElementTagNameMap {
    'track-page': TrackPage;
  }
}
