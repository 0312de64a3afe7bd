import type { ReactiveController, ReactiveControllerHost } from 'lit';
import { TRACK_EVENT, type TrackDetail } from '../../common/event.js';
import type { Fate } from '../../common/fate.js';
import type { Evidence } from '../core/form-description.js';
import { textOption } from '../core/options.js';
import { shared } from '../core/shared.js';
import { watchSinks } from '../core/sink-watcher.js';

export interface LoggedEvent {
  detail: TrackDetail;
  /** What each sink that heard it has done with it, by the sink's name. */
  fates: Record<string, Fate>;
  /** Why there may be no fate to show. */
  circumstance?: 'early' | 'replay';
  /** For a form's error, why the tracker took it for one. */
  evidence?: Evidence;
}

export const MAX_EVENTS = 200;

export function sinkName(sink: Element): string {
  const declaration = { element: sink, host: sink, family: 'sink' };
  return textOption(declaration, 'endpoint') || textOption(declaration, 'recorder') || '/track.gif';
}

/** The latest events, and what became of them. It listens while the panel is closed too, so that nothing is missed. */
export class EventLog implements ReactiveController {
  readonly #host: ReactiveControllerHost;
  readonly #events: Map<string, LoggedEvent>;
  /** Called after each event and each change of a fate. */
  readonly #onChange: () => void;
  #stopWatching?: () => void;

  /** @param earlier those of the tab's last pages, newest first. */
  constructor(host: ReactiveControllerHost, earlier: LoggedEvent[], onChange: () => void) {
    this.#events = new Map(earlier.toReversed().map((logged) => [logged.detail.id, logged]));
    this.#onChange = onChange;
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
    shared.evidence ??= new Map();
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
    const evidence = shared.evidence?.get(detail.id);
    this.#events.set(detail.id, { detail, fates: {}, circumstance: shared.muted ? 'replay' : circumstance, evidence });
    // A long page's impressions must not push out the start of a fill.
    const all = [...this.#events.values()];
    const oldest = all.find(({ detail }) => !/^(form_|pageview)/.test(detail.kind)) ?? (all[0] as LoggedEvent);
    if (all.length > MAX_EVENTS) this.#events.delete(oldest.detail.id);
    this.#onChange();
  }

  readonly #onEvent = ({ detail }: CustomEvent<TrackDetail>): void => this.#add(detail);

  readonly #onFate = (sink: Element, ids: string[], fate: Fate): void => {
    // For a sink with an endpoint and recorders, the endpoint's outcome is the one to show.
    if ((sink as { endpoint?: string }).endpoint && fate === 'recorded') return;
    for (const id of ids) {
      const logged = this.#events.get(id);
      if (logged) logged.fates[sinkName(sink)] = fate;
    }
    this.#onChange();
  };
}
