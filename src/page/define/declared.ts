import type { Tracker } from '../core/declaration.js';
import { RAISED_BY } from '../core/families.js';
import { guarded, on } from '../core/guard.js';
import { rootOf, sharedListener, trackedPath } from '../core/listen.js';
import { findPart, provide } from '../core/registry.js';
import type { TrackerElement } from '../core/tracker-element.js';
import { findDeclarations, followSelector, scanSoon, watchAttribute, watchRoot } from '../trackers/declared/watcher.js';

/** Families whose attribute form needs a tracker running on each element. A page has no attribute form. */
const WATCHED = Object.keys(RAISED_BY).filter((family) => family !== 'click' && family !== 'page');

// Turns on the attribute and selector forms, once however often the library is loaded.
if (globalThis.document && !findPart('declarations')) {
  provide('declarations', { findAt: findDeclarations, followSelector, watchAttribute, watchRoot });
  watchRoot(document);
  document.querySelectorAll<TrackerElement>('[selector]').forEach((host) => host.declaration && host.requestUpdate());
  // No event tells of a new shadow root, so one without a track-* element is found when focus first enters it.
  sharedListener('focusin', (event) => trackedPath(event).forEach((step) => watchRoot(rootOf(step))))(document);
  on(document, 'DOMContentLoaded', scanSoon);
  const withTracker = guarded(async (family: string, use: (tracker: Tracker) => void) => {
    // If the library is loaded twice, the class that was defined first holds the page's state, so its tracker is used.
    const { tracker } = (await customElements.whenDefined('track-' + family)) as typeof TrackerElement;
    if (tracker) use(tracker);
  });
  for (const family of WATCHED) void withTracker(family, (tracker) => watchAttribute(family, tracker));
  // Clicks are matched when they happen, so one listener on the document is all that they need.
  void withTracker('click', (tracker) => tracker({ element: document.documentElement, family: 'click' }));
}
