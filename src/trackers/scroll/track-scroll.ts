import { TrackerElement } from '../../core/tracker-element.js';
import { trackScroll } from './depth.js';

/**
 * Raises `scroll` as a person gets down the content that it wraps or, when empty, the page: once a mark in each page view.
 * @tagname track-scroll
 * @fires {CustomEvent<KindedDetail>} track-event - `scroll`, with the fact `depth`.
 */
export class TrackScroll extends TrackerElement {
  static override properties = { marks: {} };
  static override tracker = trackScroll;

  /** Depths in percent. Default: `25 50 75 100`. */
  declare marks?: string;
}

declare global {
  interface HTMLElementTagNameMap {
    'track-scroll': TrackScroll;
  }
}
