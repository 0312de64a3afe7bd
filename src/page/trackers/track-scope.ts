import { TrackerElement } from '../core/tracker-element.js';

/**
 * Lends its name and data to every event inside it. It raises none of its own.
 * @tagname track-scope
 */
export class TrackScope extends TrackerElement {}

declare global {
  interface HTMLElementTagNameMap {
    'track-scope': TrackScope;
  }
}
