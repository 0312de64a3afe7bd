import type { TrackDetail } from './event.js';

/** `sessionStorage` key. While it holds a future time, the sinks of the tab's next pages start muted. */
export const MUTED_UNTIL_KEY = 'track-elements:muted-until';

/**
 * What every copy of the library on a page has in common. The tools file is a bundle of its own,
 * and a page may load any file twice, so module variables would not do.
 */
export interface Shared {
  /** Events raised while the page loads, each with its element, kept for sinks and tools that start later. */
  early?: [TrackDetail, Element | undefined][];
  /** True during a replay: events are raised as ever, and no sink takes them. */
  muted?: boolean;
}

export const shared: Shared = ((globalThis as Record<symbol, Shared>)[Symbol.for('track-elements')] ??= { early: [] });
