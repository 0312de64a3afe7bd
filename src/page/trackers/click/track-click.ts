import { FLAG } from '../../core/invisible-element.js';
import { TrackerElement } from '../../core/tracker-element.js';
import { trackClicks } from './clicks.js';

/**
 * Raises `click` once for each gesture inside it: mouse, touch, keyboard or middle button.
 * Of nested ones, only the innermost does.
 * @tagname track-click
 * @fires {CustomEvent<KindedDetail>} track-event - `click`, with the facts `href`, `tag` and `button`.
 */
export class TrackClick extends TrackerElement {
  static override properties = { once: FLAG };
  static override tracker = trackClicks;

  /** Counts the first click only. */
  declare once?: boolean;
}

declare global {
  interface HTMLElementTagNameMap {
    'track-click': TrackClick;
  }
}
