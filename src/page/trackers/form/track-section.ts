import { TrackerElement } from '../../core/tracker-element.js';

/**
 * Names a part of a tracked form. Without it, a fieldset's legend serves.
 * @tagname track-section
 */
export class TrackSection extends TrackerElement {}

declare global {
  interface HTMLElementTagNameMap {
    'track-section': TrackSection;
  }
}
