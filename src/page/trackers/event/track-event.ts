import { FLAG } from '../../core/invisible-element.js';
import { TrackerElement } from '../../core/tracker-element.js';
import { trackDomEvents } from './dom-events.js';

/**
 * Raises its `kind` when the DOM event named in `on` happens inside it; without `on`, once each time that it comes onto the page.
 * @tagname track-event
 * @fires {CustomEvent<KindedDetail>} track-event - Its `kind`. Default: the type of the DOM event, or `event`.
 */
export class TrackEvent extends TrackerElement {
  static override properties = { on: {}, once: FLAG };
  static override tracker = trackDomEvents;

  /** Types of DOM event, separated by spaces. */
  declare on?: string;
  /** Counts the first one only. */
  declare once?: boolean;
}

declare global {
  interface HTMLElementTagNameMap {
    'track-event': TrackEvent;
  }
}
