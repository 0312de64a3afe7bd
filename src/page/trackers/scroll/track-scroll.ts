import { trackScroll } from './depth.js';
import { ScrollElement } from './scroll-element.js';

/**
 * Raises `scroll` as a person gets down the content that it wraps or, when empty, the page: once a mark in each page view.
 * @tagname track-scroll
 * @fires {CustomEvent<KindedDetail>} track-event - `scroll`, with the fact `depth`.
 */
export class TrackScroll extends ScrollElement {
  static override tracker = trackScroll;
}

declare global {
  interface HTMLElementTagNameMap {
    'track-scroll': TrackScroll;
  }
}
