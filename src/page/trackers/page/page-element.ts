import type { Running, Tracker } from '../../core/declaration.js';
import { FLAG } from '../../core/invisible-element.js';
import { flagOption } from '../../core/options.js';
import { TrackerElement } from '../../core/tracker-element.js';
import { trackPageviews } from './pageviews.js';

/** The attributes of `<track-page>`, apart from the tracker of engagement, which the loader fetches late. */
export class PageElement extends TrackerElement {
  static override properties = { hash: FLAG, engagement: FLAG };

  /** Counts a change of the fragment as a route change. */
  declare hash?: boolean;
  /** Also raises `engagement`, with the time for which the page was visible and the person not idle. */
  declare engagement?: boolean;
}

/** Tracks page views, and starts the tracker of engagement once the tag asks for it. */
export const pageTracker =
  (trackEngagement: Tracker): Tracker =>
  (declaration) => {
    const views = trackPageviews(declaration);
    let engagement: Running | undefined;
    return {
      update() {
        views?.update?.();
        if (flagOption(declaration, 'engagement')) engagement ??= trackEngagement(declaration);
      },
      stop() {
        engagement?.stop?.();
        views?.stop?.();
      },
    };
  };
