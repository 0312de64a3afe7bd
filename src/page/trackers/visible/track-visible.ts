import { trackImpressions } from './impressions.js';
import { VisibleElement } from './visible-element.js';

/**
 * Raises `impression` when its content is seen in a visible tab: once for each item (name, scope and data) in a
 * page view. Twins that stand on the page together each count; a node that replaces a seen one does not.
 * @tagname track-visible
 * @fires {CustomEvent<KindedDetail>} track-event - `impression`.
 */
export class TrackVisible extends VisibleElement {
  static override tracker = trackImpressions;
}

declare global {
  interface HTMLElementTagNameMap {
    'track-visible': TrackVisible;
  }
}
