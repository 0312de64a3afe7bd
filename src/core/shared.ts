import type { TrackDetail } from './event.js';
import type { Fate } from './fate.js';
import type { Recorder } from './recorder.js';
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
 * The state that every copy of the library on a page has in common. Behaviour is shared through `registry.ts`.
 * The tools file is a bundle of its own,
 * and a page may load any file twice, so module variables would not do.
 */
export interface Shared {
  /** Events raised while the page loads, each with its element, kept for sinks and tools that start later. */
  early?: [TrackDetail, WeakRef<Element> | undefined][] & { handoffs?: Handoff[] };
  /** Set by the tools and by `verify`. With `catches`, sinks do all their work but pass nothing on. */
  sinkWatcher?: { catches: boolean; onHandoff(handoff: Handoff): void };
  /** True during a replay in the panel: events are raised as ever, and no sink takes them. */
  muted?: boolean;
  view?: View;
  /** The `<track-page>` that names the page. */
  page?: Element;
  /** Set only by a copy of the first release, whose sinks tell the tools nothing. */
  recorders?: object;
  changeListeners?: Set<(changed: Set<Element>) => void>;
  /** Set by the inspector, to learn what became of each event. */
  onFate?: (sink: Element, ids: string[], fate: Fate) => void;
}

export const shared: Shared = ((globalThis as Record<symbol, Shared>)[Symbol.for('track-elements')] ??= { early: [] });
