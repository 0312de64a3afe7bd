import type { Data, TrackDetail } from '../../common/event.js';
import type { DropReason } from '../../common/fate.js';
import { MUTED_UNTIL_KEY, shared } from '../core/shared.js';
import { areEventsCaught } from '../core/sink-watcher.js';
import { warn } from '../core/warn.js';
import { createEntry } from './entry.js';
import { MAX_EVENT_BYTES, MAX_QUEUED_EVENTS } from './limits.js';
import { Outbox } from './outbox.js';
import { RecorderQueue, type HandoffContext } from './recorders.js';
import { redactTitle } from './redact.js';
import { snapshot } from './snapshot.js';
import { quietly } from './store.js';
import { forgetVisit, visitId } from './visit.js';
import { forgetVisitor, visitorId } from './visitor.js';

/** May change an event in place or return another. Returning `null` or `false` drops it. */
export type Transform = (event: TrackDetail) => TrackDetail | null | false | undefined;

export interface PipelineContext extends HandoffContext {
  readonly transform?: Transform;
}

/** Maps a random id evenly onto 0 to 1, so that all events with that id share one draw. */
const drawOf = (id: string): number => parseInt(id.slice(0, 8), 16) / 2 ** 32;

/** An event's way through a sink: consent, filters and the transform, then the recorders and the outbox. */
export class Pipeline {
  readonly outbox: Outbox;
  readonly #recorders: RecorderQueue;
  readonly #sink: PipelineContext;
  /** The events already taken, since one can arrive both from the early events and through several listeners. */
  readonly #heard = new WeakSet<TrackDetail>();
  /**
   * Events that are being processed, with their defaults. If Firefox aborts the script as a tab closes, `leave` finds
   * them here and processes them again. See `onLeave`.
   */
  readonly #unfinished = new Map<TrackDetail, Data>();
  /**
   * The page's title when each event was raised. Recorders need it, and the route may change while an event awaits
   * consent.
   */
  readonly #titles = new WeakMap<TrackDetail, string>();
  #held: TrackDetail[] = [];
  #visitor?: string;

  constructor(sink: PipelineContext) {
    this.#sink = sink;
    this.outbox = new Outbox(sink);
    this.#recorders = new RecorderQueue(sink);
  }

  hear(detail: TrackDetail, defaults: Data): void {
    if (shared.muted || !detail?.kind || this.#heard.has(detail)) return;
    this.#unfinished.set(detail, defaults);
    this.#heard.add(detail);
    this.#process(detail, defaults);
  }

  get isEmpty(): boolean {
    return !this.#held.length && !this.outbox.entries.length && this.#recorders.isEmpty;
  }

  /** Called as the page closes: finishes any interrupted event, and sends or stores the queue. */
  leave(): void {
    this.#unfinished.forEach((defaults, detail) => this.#process(detail, defaults));
    this.outbox.leave();
  }

  #process(detail: TrackDetail, defaults: Data): void {
    const sink = this.#sink;
    const { consent, kinds, redact, recorders } = sink.settings;
    this.#guard(detail, () => {
      if (consent === 'denied') return 'consent-denied';
      if (kinds.length && !kinds.includes(detail.kind)) return 'filtered';
      const event = snapshot({ ...detail, data: { ...defaults, ...detail.data } }, redact);
      if (typeof event.facts?.title === 'string') event.facts.title = redactTitle(event.facts.title, redact);
      if (recorders.length) this.#titles.set(event, document.title);
      if (consent === 'granted') return this.#admit(event);
      sink.account([event], 'held');
      if (this.#held.push(event) > MAX_QUEUED_EVENTS) sink.account(this.#held.splice(0, 1), 'queue-full');
    });
    this.#unfinished.delete(detail);
  }

  /** Sends or drops the events that were held for consent, once that is no longer pending. */
  applyConsent(): void {
    const { settings } = this.#sink;
    if (settings.consent === 'pending') return;
    const held = this.#held.splice(0);
    if (settings.consent === 'denied') {
      this.#sink.account(held, 'consent-denied');
      this.outbox.erase();
      this.#visitor = undefined;
      if (settings.visit) forgetVisit();
      if (settings.visitor) forgetVisitor(settings);
    } else {
      held.forEach((event) => this.#guard(event, () => this.#admit(event)));
      this.outbox.resume();
    }
    this.#recorders.deliver();
  }

  /** Runs one step for one event. Whatever goes wrong costs that event and no other. */
  #guard(event: TrackDetail, step: () => DropReason | undefined): void {
    let reason;
    try {
      reason = step();
    } catch (error) {
      reason = error instanceof RangeError ? ('too-deep' as const) : ('invalid' as const);
      warn(`<track-sink> dropped "${event.name || event.kind}": ${error}`);
    }
    if (reason) this.#sink.account([event], reason);
  }

  #admit(event: TrackDetail): DropReason | undefined {
    const { settings, transform } = this.#sink;
    // A replay that navigated to this page left a flag in storage, because the tools file may load after the sink.
    if (shared.muted === undefined && (settings.persist || document.getElementsByTagName('track-replay')[0])) {
      shared.muted = Number(quietly(() => sessionStorage.getItem(MUTED_UNTIL_KEY))) > Date.now();
    }
    if (shared.muted) return;
    // Without the cookie, an id would make a new visitor of each page.
    if (settings.visitor && (this.#visitor ??= visitorId(settings))) event.visitor = this.#visitor;
    if (settings.visit) event.visit = visitId(event.ts, settings.persist);
    // Under `verify` every event is in the sample, or its result would depend on chance.
    const draw = areEventsCaught() ? 0 : drawOf(event.visitor ?? event.visit ?? event.view);
    if (draw >= settings.sample) return 'sampled-out';
    const changed = transform?.(event);
    if (changed === null || changed === false) return 'transform';
    // The queue needs these three, and a transform may return an event without them.
    const { id, kind, ts } = event;
    const entry = createEntry(changed ? { ...{ id, kind, ts }, ...changed } : event);
    if (entry.bytes > MAX_EVENT_BYTES) return 'too-large';
    const { endpoint } = settings;
    if (endpoint && this.#sink.mayHandOff({ json: entry.json, endpoint })) this.outbox.add(entry);
    this.#recorders.add(entry, this.#titles.get(event) ?? '');
  }
}
