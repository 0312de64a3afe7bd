import { TRACK_EVENT, type TrackDetail } from '../../../common/event.js';
import { sharedOf, type Handoff, type Shared } from '../../core/shared.js';
import { hasOlderSinks, watchSinks } from '../../core/sink-watcher.js';
import { ancestors } from '../../core/tree.js';
import { alterationsOf, contentOf } from '../../../common/journey/content.js';
import type { SeenEvent } from '../../../common/journey/stage.js';
import { elementsOf } from './frames.js';
import { isLeftOut } from './left-out.js';
import { Repeats } from './repeats.js';
import { deliveryOf } from './sink-settings.js';

/** A track event, and what a journey keeps of it. That grows as sinks pass it on, which may be much later. */
export interface Observed {
  event: SeenEvent;
  detail: TrackDetail;
  source?: Element;
  inFrame: boolean;
}

export interface EventListeners {
  onEvent(observed: Observed): void;
  onDelivery(observed: Observed): void;
}

/** More than a sink holds back for consent. */
const MAX_FOLLOWED = 2000;

/** Follows each track event of some windows from its tracker to the endpoints and recorders that it is handed to. */
export class EventObserver {
  readonly #followed = new Map<string, Observed>();
  readonly #watched = new WeakSet<Shared>();
  readonly #repeats = new Repeats();

  /** @param catches whether events stop here, and so reach no endpoint or recorder. */
  constructor(
    readonly listeners: EventListeners,
    readonly catches = false,
  ) {}

  get(id: string): Observed | undefined {
    return this.#followed.get(id);
  }

  watch(view: Window): void {
    const shared = sharedOf(view);
    view.addEventListener(TRACK_EVENT, this.#onEvent, true);
    if (this.#watched.has(shared)) return;
    this.#watched.add(shared);
    if (view === window) {
      for (const [detail, source] of shared.early ?? []) this.#add(detail, ancestors(source?.deref()), view);
      shared.early?.handoffs?.forEach(this.#onHandoff);
    }
    watchSinks({ catches: this.catches, onHandoff: this.#onHandoff }, view);
  }

  #add(detail: TrackDetail | undefined, path: Element[], view: Window): void {
    const inFrame = view !== window || (this.catches && view !== top);
    // A frame loads in its own time, often before anything listens there, so only what a person does in it counts.
    if (typeof detail?.kind !== 'string' || isLeftOut(path) || (inFrame && !detail.interactive)) return;
    // Whether and when it comes depends on the pace, which no two runs share.
    if (detail.kind === 'engagement') return;
    const [source] = path;
    const content = contentOf(detail);
    const isShown = !detail.interactive || detail.kind === 'impression';
    const repeats = source && isShown && this.#repeats.classify(content, detail, source);
    const event = { ...content, ...(repeats && { repeats }), ...(!hasOlderSinks(view) && { sinks: [] }) };
    const observed = { event, detail, source, inFrame };
    this.#followed.set(detail.id, observed);
    if (this.#followed.size > MAX_FOLLOWED) this.#followed.delete(this.#followed.keys().next().value as string);
    this.listeners.onEvent(observed);
  }

  readonly #onEvent = (event: Event): void =>
    this.#add((event as CustomEvent).detail, elementsOf(event), event.currentTarget as Window);

  readonly #onHandoff = (handoff: Handoff): void => {
    const sending: TrackDetail = JSON.parse(handoff.json);
    const observed = this.#followed.get(sending.id);
    if (!observed) return;
    const { event, detail } = observed;
    (event.sinks ??= []).push({ ...deliveryOf(handoff), ...alterationsOf(detail, event, sending) });
    this.listeners.onDelivery(observed);
  };
}
