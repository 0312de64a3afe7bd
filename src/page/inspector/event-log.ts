import type { ReactiveController, ReactiveControllerHost } from 'lit';
import { TRACK_EVENT, type TrackDetail } from '../../common/event.js';
import type { Fate } from '../../common/fate.js';
import { shared } from '../core/shared.js';
import { watchSinks } from '../core/sink-watcher.js';

export interface LoggedEvent {
  detail: TrackDetail;
  /** What each sink that heard it has done with it. */
  fates: Map<Element, Fate>;
  /** Why there may be no fate to show. */
  circumstance?: 'early' | 'replay';
}

const MAX_EVENTS = 200;

/** The latest events, and what became of them. It listens while the panel is closed too, so that nothing is missed. */
export class EventLog implements ReactiveController {
  readonly #host: ReactiveControllerHost;
  readonly #events = new Map<string, LoggedEvent>();
  #stopWatching?: () => void;

  constructor(host: ReactiveControllerHost) {
    (this.#host = host).addController(this);
  }

  /** Newest first. */
  get events(): LoggedEvent[] {
    return [...this.#events.values()].reverse();
  }

  clear(): void {
    this.#events.clear();
    this.#host.requestUpdate();
  }

  hostConnected(): void {
    shared.early?.forEach(([detail]) => this.#add(detail, 'early'));
    // Capturing puts this before any sink, so that an event is listed before its fate is told.
    addEventListener(TRACK_EVENT, this.#onEvent, true);
    this.#stopWatching = watchSinks({ onFate: this.#onFate });
  }

  hostDisconnected(): void {
    removeEventListener(TRACK_EVENT, this.#onEvent, true);
    this.#stopWatching?.();
  }

  #add(detail: TrackDetail, circumstance?: LoggedEvent['circumstance']): void {
    if (!detail?.id || this.#events.has(detail.id)) return;
    this.#events.set(detail.id, { detail, fates: new Map(), circumstance: shared.muted ? 'replay' : circumstance });
    if (this.#events.size > MAX_EVENTS) this.#events.delete(this.#events.keys().next().value as string);
    this.#host.requestUpdate();
  }

  readonly #onEvent = ({ detail }: CustomEvent<TrackDetail>): void => this.#add(detail);

  readonly #onFate = (sink: Element, ids: string[], fate: Fate): void => {
    for (const id of ids) {
      const fates = this.#events.get(id)?.fates;
      // For a sink with an endpoint and recorders, the endpoint's outcome is the one to show.
      const hasEndpoint = !!(sink as { endpoint?: string }).endpoint;
      if (!(hasEndpoint && fate === 'recorded')) fates?.set(sink, fate);
    }
    this.#host.requestUpdate();
  };
}
