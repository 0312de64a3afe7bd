import { TrackerElement } from '../../core/tracker-element.js';

/** The attributes of `<track-links>`, apart from its tracker, which the loader fetches late. */
export class LinksElement extends TrackerElement {
  static override properties = { extensions: {} };

  /** File endings that make a download, in place of the usual documents, archives, installers and media. */
  declare extensions?: string;
}
