import type { TrackDetail } from '../../common/event.js';
import type { Evidence } from './form-description.js';

/** `sessionStorage` key. While it holds a future time, the sinks of the tab's next pages start muted. */
export const MUTED_UNTIL_KEY = 'track-elements:muted-until';

/** One page view: a load, a route, or a return from the back/forward cache. */
export interface View {
  id: string;
  /** The address at which it began. */
  url: string;
  path: string;
  referrer: string;
  startedAt: number;
  /** Until this time, the content of the view before it may still be on screen. The first view has none. */
  settlesAt?: number;
  /** `waiting` until a route's `pageview` has been raised, and `ending` while a change of `<track-page>` is judged. */
  state?: 'waiting' | 'ending';
  /** The page was reached by Back or Forward from another document. */
  isReturn?: boolean;
  /**
   * The `utm_` parameters that a router has removed from the address since the load. They are added to events' `url`
   * until the `pageview` has been raised.
   */
  campaign?: string;
}

/** An event at the moment that a sink passes it to its endpoint's queue, or to one of its recorders. */
export interface Handoff {
  sink: Element;
  /** The event as it would be sent. */
  json: string;
  endpoint?: string;
  /** Its name, or the recorder itself. */
  recorder?: string | object;
}

/** The state of a page, which all copies of the library on it have in common. They share behaviour through `registry.ts`. */
export interface Shared {
  /** Events raised while the page loads, each with its element, kept for sinks and tools that start later. */
  early?: [TrackDetail, WeakRef<Element> | undefined][] & { handoffs?: Handoff[] };
  /** True during a replay in the panel: events are raised as ever, and no sink takes them. */
  muted?: boolean;
  view?: View;
  /** The `<track-page>` that names the page. */
  page?: Element;
  /** The evidence for each `form_field_error`, by its id. It is kept only if the inspector has made this map. */
  evidence?: Map<string, Evidence>;
  /** The boxes whose content is not on the page. See `parking.ts`. */
  parked?: Set<Element>;
}

/** The state of any window of this origin, whether or not a copy has loaded there yet. */
export const sharedOf = (view: object): Shared =>
  ((view as Record<symbol, Shared>)[Symbol.for('track-elements')] ??= { early: [] });

export const shared = sharedOf(globalThis);
