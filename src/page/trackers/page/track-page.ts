import { trackEngagement } from './engagement.js';
import { PageElement, pageTracker } from './page-element.js';

/**
 * Raises `pageview` on load, on a route change and on a return from the back/forward cache.
 * Its `name` is the page id that `pages` refers to.
 * @tagname track-page
 * @fires {CustomEvent<KindedDetail>} track-event - `pageview`, with the fact `title`; and `engagement`, with the fact `ms`.
 */
export class TrackPage extends PageElement {
  static override tracker = pageTracker(trackEngagement);
}

declare global {
  interface HTMLElementTagNameMap {
    'track-page': TrackPage;
  }
}
