import type { Fate } from '../../common/fate.js';
import { guarded, on } from '../core/guard.js';
import { onLeave } from '../core/leaving.js';
import { all } from '../core/registry.js';
import { shared, type Handoff } from '../core/shared.js';
import { areEventsCaught } from '../core/sink-watcher.js';
import type { Lifecycle, SendDetail } from './owner.js';
import { Pipeline, type PipelineOwner, type Transform } from './pipeline.js';
import type { Settings } from './settings.js';
import { isLeftByClosedPage } from './store.js';

export interface SinkHost extends HTMLElement {
  debug?: boolean;
  transform?: Transform;
}

/** Channels whose element has left the page, latest last. */
const orphans = new Set<Channel>();

/** A recorder may be an object, and then only that same object is the same destination. */
const haveSameDestination = (a: Settings, b: Settings): boolean =>
  a.endpoint === b.endpoint &&
  a.recorders.length === b.recorders.length &&
  a.recorders.every((recorder) => b.recorders.includes(recorder));

/**
 * A sink's state, apart from its element. It goes on sending after the element is removed, and when a framework
 * swaps the body, the next sink with the same destination carries on with it, consent and all.
 */
export class Channel implements PipelineOwner {
  readonly pipeline = new Pipeline(this);
  host: SinkHost;
  settings: Settings;
  /** Called when something has been acknowledged or recorded. */
  onDelivery?: () => void;
  #applied?: string;
  readonly #onBeforeUnload = guarded(() => this.pipeline.outbox.expectLeaving());
  /** A sink that has been removed still has events, and follows the person's choice too. */
  readonly #onChoice = guarded(() => {
    const { settings } = this;
    this.configure({ ...settings, consent: settings.manager?.value ?? settings.consent });
  });

  constructor(host: SinkHost, settings: Settings) {
    const { outbox } = this.pipeline;
    this.host = host;
    this.settings = settings;
    onLeave(() => this.pipeline.leave());
    on<PageTransitionEvent>(window, 'pageshow', (event) => event.persisted && outbox.resume());
    // Only the tab in front answers, so that two do not take the same events.
    on<StorageEvent>(window, 'storage', (event) => !document.hidden && isLeftByClosedPage(event) && outbox.resume());
    on(window, 'online', () => outbox.resume());
    on(document, 'visibilitychange', () => document.hidden && outbox.hide());
  }

  /** The channel for a sink that has just been connected. */
  static claim(host: SinkHost, settings: Settings): Channel {
    const fitting = [...orphans].filter((orphan) => haveSameDestination(orphan.settings, settings));
    const channel = fitting.find((orphan) => orphan.host === host) ?? fitting.pop() ?? new Channel(host, settings);
    orphans.delete(channel);
    channel.host = host;
    channel.configure(settings);
    return channel;
  }

  configure(settings: Settings): void {
    this.settings.manager?.listeners.delete(this.#onChoice);
    settings.manager?.listeners.add(this.#onChoice);
    const { consent, endpoint, persist } = (this.settings = settings);
    const applied = [consent, endpoint, persist].join();
    // Other settings take effect with the next event or batch.
    if (applied === this.#applied) return;
    this.#applied = applied;
    this.pipeline.applyConsent();
  }

  release(): void {
    orphans.add(this);
    this.pipeline.outbox.hide();
  }

  get transform(): Transform | undefined {
    return this.host.transform;
  }

  account(events: { id: string }[], fate: Fate): void {
    if (!events.length) return;
    for (const watcher of all('sinkWatcher')) {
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
    // The tools may load after the page's first events have gone through.
    if (early) (early.handoffs ??= []).push(handoff);
    for (const watcher of all('sinkWatcher')) watcher.onHandoff?.(handoff);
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
