import { FLAG } from '../../core/invisible-element.js';
import { TrackerElement } from '../../core/tracker-element.js';

/** The attributes of `<track-event>`, apart from its tracker, which the loader fetches late. */
export class EventElement extends TrackerElement {
  static override properties = { on: {}, once: FLAG };

  /** Types of DOM event, separated by spaces. */
  declare on?: string;
  /** Counts the first one only. */
  declare once?: boolean;
}
