import type { ConsentSource } from './consent-source.js';
import type { Declaration, Running, Tracker } from './declaration.js';
import type { TrackDetail } from './event.js';
import type { Fate } from './fate.js';
import type { Recorder } from './recorder.js';
import type { TrackerElement } from './tracker-element.js';
import type { View } from './view.js';

/** `sessionStorage` key. While it holds a future time, the sinks of the tab's next pages start muted. */
export const MUTED_UNTIL_KEY = 'track-elements:muted-until';

/** An event at the moment that a sink passes it to its endpoint's queue, or to one of its recorders. */
export interface Handoff {
  sink: Element;
  /** The event as it would be sent. */
  json: string;
  endpoint?: string;
  recorder?: string | Recorder;
}

/**
 * What every copy of the library on a page has in common. The tools file is a bundle of its own,
 * and a page may load any file twice, so module variables would not do.
 */
export interface Shared {
  /** Events raised while the page loads, each with its element, kept for sinks and tools that start later. */
  early?: [TrackDetail, WeakRef<Element> | undefined][] & { handoffs?: Handoff[] };
  /** Set by the tools and by `verify`. With `catches`, sinks do all their work but pass nothing on. */
  sinkWatcher?: { catches: boolean; onHandoff(handoff: Handoff): void };
  /** The page's sinks tell `sinkWatcher` what they do. Those of an earlier release do not. */
  sinksReport?: boolean;
  /** True during a replay in the panel: events are raised as ever, and no sink takes them. */
  muted?: boolean;
  view?: View;
  /** The `<track-page>` that names the page. */
  page?: Element;
  recorders?: Record<string, Recorder>;
  consentSources?: Record<string, ConsentSource>;
  changeListeners?: Set<(changed: Set<Element>) => void>;
  /** Finds attribute and selector declarations. Only the full file brings it. */
  findDeclarations?: (element: Element, family: string) => Declaration[];
  /** Applies an element that has a `selector` to its matches. Only the full file brings it. */
  followSelector?: (host: TrackerElement) => Running;
  /** Runs a tracker on the attribute form of its family. Only the full file brings it. */
  watchAttribute?: (family: string, tracker: Tracker) => void;
  /** Watches a shadow root for attribute and selector declarations. Only the full file brings it. */
  watchRoot?: (root: Node) => void;
  /** Set by the inspector, to learn what became of each event. */
  onFate?: (sink: Element, ids: string[], fate: Fate) => void;
}

export const shared: Shared = ((globalThis as Record<symbol, Shared>)[Symbol.for('track-elements')] ??= { early: [] });
