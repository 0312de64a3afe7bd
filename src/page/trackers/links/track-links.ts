import { TrackerElement } from '../../core/tracker-element.js';
import { trackLinks } from './links.js';

/**
 * Raises `link` for each click on a link to another site, `mailto:` or `tel:`, and `download` for one to a file.
 * It covers the links inside it or, when empty, those of the whole document.
 * @tagname track-links
 * @fires {CustomEvent<KindedDetail>} track-event - `link` and `download`, with the facts `href`, `tag` and `button`.
 */
export class TrackLinks extends TrackerElement {
  static override properties = { extensions: {} };
  static override tracker = trackLinks;

  /** File endings that make a download, in place of the usual documents, archives, installers and media. */
  declare extensions?: string;
}

declare global {
  interface HTMLElementTagNameMap {
    'track-links': TrackLinks;
  }
}
