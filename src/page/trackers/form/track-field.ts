import { TrackerElement } from '../../core/tracker-element.js';

/**
 * Names a field of a tracked form. Without it, the control's name, id, label or placeholder serves.
 * @tagname track-field
 */
export class TrackField extends TrackerElement {
  static override properties = { type: {} };

  /** The type to report. Default: the input's type, or the control's tag name. */
  declare type?: string;
}

declare global {
  interface HTMLElementTagNameMap {
    'track-field': TrackField;
  }
}
