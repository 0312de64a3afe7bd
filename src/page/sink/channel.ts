// A sink takes the events that trackers raise and delivers them. The element only listens and reads its attributes.
// Each event then goes through `pipeline.ts` (consent, redaction and filters) to the recorders and to `outbox.ts`, the
// queue, which `sender.ts` sends in batches and `store.ts` saves for the next page.

import type { Data, TrackDetail } from '../../common/event.js';
import type { Fate } from '../../common/fate.js';
import { guarded, later, on } from '../core/guard.js';
import { onLeave } from '../core/leaving.js';
import { allParts } from '../core/registry.js';
import { shared, type Handoff } from '../core/shared.js';
import { areEventsCaught } from '../core/sink-watcher.js';
import { consentListeners } from './consent.js';
import { mayReadOptOut, OPT_OUT_KEY, takeOptOutOfOtherTab } from './opt-out.js';
import type { Lifecycle, SendDetail } from './sink-context.js';
import { Pipeline, type PipelineContext, type Transform } from './pipeline.js';
import type { Settings } from './settings.js';
import { isLeftByClosedPage } from './store.js';

export interface SinkHost extends HTMLElement {
  debug?: boolean;
  transform?: Transform;
}

/** The channels whose sink is in the page, or that still have events to deliver. Any other can be garbage-collected. */
const channels = new Set<Channel>();
let isListening = false;

function listenForAllChannels(): void {
  const forEach = (action: (channel: Channel) => unknown) => () => channels.forEach(guarded(action));
  const refresh = forEach((channel) => channel.refreshConsent());
  const resume = forEach(({ pipeline }) => pipeline.outbox.resume());
  const hide = forEach(({ pipeline }) => pipeline.outbox.hide());
  isListening = true;
  consentListeners.add(refresh);
  if (!mayReadOptOut) queueMicrotask(refresh);
  onLeave(forEach(({ pipeline }) => pipeline.leave()));
  on<PageTransitionEvent>(window, 'pageshow', (event) => {
    if (!event.persisted) return;
    // The person may have opted out while this page was in the back/forward cache.
    refresh();
    resume();
  });
  on<StorageEvent>(window, 'storage', (event) => {
    if (event.key === OPT_OUT_KEY) {
      takeOptOutOfOtherTab(!!event.newValue);
      refresh();
    }
    // Only the visible tab takes over a closed tab's events, so that two tabs do not both send them.
    else if (!document.hidden && isLeftByClosedPage(event)) resume();
  });
  on(window, 'online', resume);
  on(document, 'visibilitychange', () => document.hidden && hide());
}

/** A recorder may be an object, and then only that same object is the same destination. */
const haveSameDestination = (a: Settings, b: Settings): boolean =>
  a.endpoint === b.endpoint &&
  a.recorders.length === b.recorders.length &&
  a.recorders.every((recorder) => b.recorders.includes(recorder));

/**
 * A sink's state, apart from its element. It goes on sending after the element is removed, and when a framework
 * swaps the body, the next sink with the same destination carries on with it, consent and all.
 */
export class Channel implements PipelineContext {
  readonly pipeline = new Pipeline(this);
  host: SinkHost;
  settings: Settings;
  /** Called when something has been acknowledged or recorded. */
  onDelivery?: () => void;
  #applied?: string;
  readonly #onBeforeUnload = guarded(() => this.pipeline.outbox.expectLeaving());
  /** Whether its element has left the page. */
  #isOrphan = false;

  constructor(host: SinkHost, settings: Settings) {
    this.host = host;
    this.settings = settings;
    if (!isListening) listenForAllChannels();
  }

  /**
   * The channel for a sink that has just been connected: that of a removed sink with the same destination, or a new
   * one.
   * @param own the channel that this element had before, if any.
   */
  static claim(host: SinkHost, settings: Settings, own?: Channel): Channel {
    const fits = (each?: Channel) => each && each.#isOrphan && haveSameDestination(each.settings, settings);
    const channel = [...channels, own].findLast(fits) ?? new Channel(host, settings);
    channels.add(channel);
    channel.#isOrphan = false;
    channel.host = host;
    channel.configure(settings);
    return channel;
  }

  hear(detail: TrackDetail, defaults: Data): void {
    // A form that was removed along with its sink may report a minute later, after the channel has left `channels`.
    if (!channels.has(this)) this.refreshConsent();
    this.pipeline.hear(detail, defaults);
  }

  refreshConsent(): void {
    this.configure({ ...this.settings, consent: this.settings.currentConsent() });
  }

  configure(settings: Settings): void {
    const { consent, endpoint, persist } = (this.settings = settings);
    const applied = [consent, endpoint, persist].join();
    // Other settings take effect with the next event or batch.
    if (applied === this.#applied) return;
    this.#applied = applied;
    this.pipeline.applyConsent();
  }

  release(): void {
    this.#isOrphan = true;
    this.pipeline.outbox.hide();
    this.#keepWhileNeeded();
  }

  #keepWhileNeeded(): void {
    if (!this.#isOrphan) return;
    channels.add(this);
    // The flush waits a task, since a framework that swaps the body brings the next sink within this one.
    later(() => this.#isOrphan && this.pipeline.isEmpty && channels.delete(this));
  }

  get transform(): Transform | undefined {
    return this.host.transform;
  }

  account(events: { id: string }[], fate: Fate): void {
    if (!events.length) return;
    this.#keepWhileNeeded();
    for (const watcher of allParts('sinkWatcher')) {
      watcher.onFate?.(
        this.host,
        events.map(({ id }) => id),
        fate,
      );
    }
    if (this.host.debug) console.info('track-elements:', fate, ...events);
    if (fate === 'sent' || (fate === 'recorded' && !this.settings.endpoint)) this.onDelivery?.();
    if (!/^(held|waiting|sent|recorded)$/.test(fate))
      this.#dispatch('queue:dropped', { count: events.length, reason: fate });
  }

  mayHandOff(where: Omit<Handoff, 'sink'>): boolean {
    const { early } = shared;
    const handoff = { ...where, sink: this.host };
    // Recorded for the inspector and replay, which may load after the page's first events have been sent.
    if (early) (early.handoffs ??= []).push(handoff);
    for (const watcher of allParts('sinkWatcher')) watcher.onHandoff?.(handoff);
    return !areEventsCaught();
  }

  announce(type: Lifecycle, detail?: SendDetail): void {
    // Only while a request is under way, since this listener can keep a page out of the back/forward cache.
    const method = type === 'send:started' ? 'addEventListener' : 'removeEventListener';
    EventTarget.prototype[method].call(window, 'beforeunload', this.#onBeforeUnload);
    this.#dispatch(type, detail);
  }

  #dispatch(type: string, detail?: object): void {
    this.host.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }
}
