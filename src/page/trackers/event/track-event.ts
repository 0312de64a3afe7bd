import { trackDomEvents } from './dom-events.js';
import { EventElement } from './event-element.js';

/**
 * Raises its `kind` when the DOM event named in `on` happens inside it; without `on`, once when it is rendered.
 * @tagname track-event
 * @fires {CustomEvent<KindedDetail>} track-event - Its `kind`. Default: the type of the DOM event, or `event`.
 */
export class TrackEvent extends EventElement {
  static override tracker = trackDomEvents;
}

declare global {
  interface HTMLElementTagNameMap {
    'track-event': TrackEvent;
  }
}
