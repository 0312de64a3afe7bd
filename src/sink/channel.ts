import type { Fate } from '../core/fate.js';
import { shared } from '../core/shared.js';
import type { Lifecycle, SendDetail } from './owner.js';
import { Pipeline, type PipelineOwner, type Transform } from './pipeline.js';
import type { Settings } from './settings.js';
import { isBequest } from './store.js';

export interface SinkHost extends HTMLElement {
  debug?: boolean;
  transform?: Transform;
}

/** Channels whose element has left the page, by destination. */
const orphans = new Map<string, Channel>();

const destinationOf = ({ endpoint, recorders }: Settings): string => endpoint + recorders.join();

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

  constructor(host: SinkHost, settings: Settings) {
    const { outbox } = this.pipeline;
    this.host = host;
    this.settings = settings;
    addEventListener('pagehide', () => outbox.leave());
    addEventListener('pageshow', (event) => event.persisted && outbox.resume());
    // Only the tab in front answers, so that two do not take the same events.
    addEventListener('storage', (event) => !document.hidden && isBequest(event) && outbox.resume());
    addEventListener('online', () => outbox.resume());
    document.addEventListener('visibilitychange', () => document.hidden && outbox.hide());
  }

  /** The channel for a sink that has just been connected. */
  static claim(host: SinkHost, settings: Settings): Channel {
    const destination = destinationOf(settings);
    const channel = orphans.get(destination) ?? new Channel(host, settings);
    orphans.delete(destination);
    channel.host = host;
    channel.configure(settings);
    return channel;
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
    orphans.set(destinationOf(this.settings), this);
    this.pipeline.outbox.hide();
  }

  get transform(): Transform | undefined {
    return this.host.transform;
  }

  account(events: { id: string }[], fate: Fate): void {
    if (!events.length) return;
    shared.onFate?.(
      this.host,
      events.map(({ id }) => id),
      fate,
    );
    if (this.host.debug) console.info('track-elements:', fate, ...events);
    if (fate === 'sent' || (fate === 'recorded' && !this.settings.endpoint)) this.onDelivery?.();
    if (!/^(held|waiting|sent|recorded)$/.test(fate))
      this.#dispatch('queue:dropped', { count: events.length, reason: fate });
  }

  announce(type: Lifecycle, detail?: SendDetail): void {
    this.#dispatch(type, detail);
  }

  #dispatch(type: string, detail?: object): void {
    this.host.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }
}
