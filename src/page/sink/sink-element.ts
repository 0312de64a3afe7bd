import type { Consent, ConsentReport } from '../core/consent-source.js';
import { evaluate, ownData } from '../core/data.js';
import { TRACK_EVENT, type Data, type TrackDetail } from '../../common/event.js';
import type { DropReason } from '../../common/fate.js';
import { guarded, later, on, safely } from '../core/guard.js';
import { FLAG, InvisibleElement } from '../core/invisible-element.js';
import type { Recorder } from '../core/recorder.js';
import { requestPart } from '../core/registry.js';
import { shared } from '../core/shared.js';
import { ancestors } from '../core/tree.js';
import { Channel } from './channel.js';
import { isOptedOut, mayReadOptOut, setOptedOut } from './opt-out.js';
import type { SendDetail } from './sink-context.js';
import type { Transform } from './pipeline.js';
import { readSettings, type Settings } from './settings.js';

/** Frees the events that were saved for late sinks, a task after the page has loaded and has a sink. */
function dropEarlyEventsAfterLoad(): void {
  if (document.readyState === 'complete') later(() => (shared.early = undefined));
  else on(window, 'load', dropEarlyEventsAfterLoad);
}

/** All of `<track-sink>` but the transports other than POST, which the loader fetches late. */
export class SinkElement extends InvisibleElement {
  static override properties = {
    endpoint: {},
    transport: {},
    recorder: {},
    batchWait: { attribute: 'batch-wait' },
    batchSize: { attribute: 'batch-size' },
    idempotent: FLAG,
    compress: FLAG,
    credentials: {},
    consent: {},
    consentFrom: { attribute: 'consent-from' },
    consentCategory: { attribute: 'consent-category' },
    consentImplied: { attribute: 'consent-implied', converter: FLAG.converter },
    gpc: FLAG,
    storage: {},
    visit: FLAG,
    visitor: {},
    cookieDomain: { attribute: 'cookie-domain' },
    cookieDays: { attribute: 'cookie-days' },
    kinds: {},
    sample: {},
    redact: {},
    debug: FLAG,
    transform: { attribute: false },
  };

  /** Where to send. Default: `/track.gif`, unless a recorder is named. */
  declare endpoint?: string;
  /** Default: `pixel` for a path that ends in `.gif`, otherwise `post`. `wt` is what that tracker's servers read. */
  declare transport?: 'pixel' | 'post' | 'wt';
  /** Names of recorders, separated by spaces. The property also takes an object with `record(event)`. */
  declare recorder?: string | Recorder | (string | Recorder)[];
  /** Sends at most this long after the first waiting event, in milliseconds or as `2s`. Default: 1500. */
  declare batchWait?: string | number;
  /** Sends as soon as this many events wait. Default: 100. */
  declare batchSize?: string | number;
  /** The endpoint drops repeated ids, so the sink may resend whatever it has not seen acknowledged. */
  declare idempotent?: boolean;
  /** The endpoint reads gzipped bodies. */
  declare compress?: boolean;
  /** `include` sends cookies to an endpoint on another origin, which must allow that. Default: `same-origin`. */
  declare credentials?: 'include' | 'same-origin';
  /** `pending` holds events in memory; `denied` drops them and erases what was stored. Default: `granted`. */
  declare consent?: Consent;
  /**
   * Follows a consent manager: `google`, `onetrust`, `cookiebot`, `usercentrics`, `klaro`, `cookieconsent`,
   * `wordpress`, `tcf`, or one of your own. Consent is pending until the person has chosen.
   */
  declare consentFrom?: string;
  /** The manager's category or service. Default: its usual one for statistics. */
  declare consentCategory?: string;
  /** With `consent-from`, also takes the manager's yes where it asks nobody. A banner that awaits an opt-in is still waited for. */
  declare consentImplied?: boolean;
  /** Treats Global Privacy Control as `denied`. */
  declare gpc?: boolean;
  /** With `local` (the default), unsent events outlive the page. */
  declare storage?: 'local' | 'none';
  /** Adds a random id that the site's tabs share and that ends after 30 idle minutes. It joins a form's pages. */
  declare visit?: boolean;
  /** `cookie` turns on a visitor id. */
  declare visitor?: 'cookie' | 'none';
  /** The visitor cookie's domain. Default: this host only. */
  declare cookieDomain?: string;
  /** The visitor cookie's life in days. Default: 365. */
  declare cookieDays?: string | number;
  /** Takes only these kinds, separated by spaces. */
  declare kinds?: string;
  /** Takes only this share of page views, or of visits or visitors where they have ids: `0.1` or `10%`. */
  declare sample?: string | number;
  /** URL parameters to redact besides the usual ones. `*` is a wildcard, and `-code` lets `code` through. */
  declare redact?: string;
  /** Logs each event, each drop, and each selector that matches nothing or starts to match. */
  declare debug?: boolean;
  /** May change an event before it is stored or sent, or drop it by returning `null` or `false`. */
  declare transform?: Transform;

  #channel?: Channel;
  #defaults: Data = {};
  /** Whether the sink has started to take events. That waits until it is known whether it has children. */
  #open = false;
  #delivered?: () => void;

  /** Resolves at the first acknowledged send. */
  readonly firstLoad = new Promise<void>((resolve) => (this.#delivered = resolve));

  /** Remembered by this browser for the site. While it is true, every sink behaves as `denied`. */
  get optedOut(): boolean {
    return isOptedOut();
  }

  set optedOut(optedOut: boolean) {
    setOptedOut(!!optedOut);
  }

  /** Adds defaults to the data of every later event. */
  set(data: Data): void {
    this.#defaults = { ...this.#defaults, ...data };
  }

  /** Removes the defaults that `set()` added. */
  clear(): void {
    this.#defaults = {};
  }

  /** Sends now. Resolves when all that waits has been sent, or has failed and waits for a retry. */
  async flush(): Promise<void> {
    // Until the opt-out has been read, events are held and not yet in the outbox.
    if (!mayReadOptOut) await Promise.resolve();
    this.#openIfParsed();
    await this.#channel?.pipeline.outbox.flush();
  }

  /** @internal The consent that is in force, for the inspector. */
  get consentNow(): Consent | undefined {
    return this.#channel?.settings.consent;
  }

  /** @internal What its consent manager says, for the inspector. */
  get managerSays(): ConsentReport | undefined {
    return this.#channel?.settings.manager?.value;
  }

  /** @internal */
  defaultsFor(element?: Element): Data {
    return { ...ownData(this.declaration, element), ...evaluate(this.#defaults, element) };
  }

  override connectedCallback(): void {
    super.connectedCallback();
    // Properties that were set before the upgrade, such as `consent`, must hold from the first event.
    this.performUpdate();
    safely(() => {
      // An `optedOut` set before the upgrade is applied by hand. As a Lit property it would be read at once, and that
      // reads storage.
      if (Object.hasOwn(this, 'optedOut')) {
        setOptedOut(!!this.optedOut);
        delete (this as { optedOut?: boolean }).optedOut;
      }
      this.#channel = Channel.claim(this, this.#readSettings(), this.#channel);
      this.#channel.onDelivery = this.#delivered;
      // An old script may have replaced the global `addEventListener`, so the element's own method is borrowed.
      for (const target of [this, window]) this.addEventListener.call(target, TRACK_EVENT, this.#onEvent);
      document.addEventListener('DOMContentLoaded', this.#openIfParsed);
      queueMicrotask(this.#openIfParsed);
      dropEarlyEventsAfterLoad();
    });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    // Its own listener stays, for the form_abandon of a form that is removed along with it.
    this.removeEventListener.call(window, TRACK_EVENT, this.#onEvent);
    document.removeEventListener('DOMContentLoaded', this.#openIfParsed);
    safely(() => this.#channel?.release());
  }

  /** @internal */
  override requestUpdate(...change: Parameters<InvisibleElement['requestUpdate']>): void {
    super.requestUpdate(...change);
    // A change of consent has to hold for the very next statement.
    if (this.hasUpdated) this.performUpdate();
  }

  protected override updated(): void {
    super.updated();
    if (this.#channel?.host === this) this.#channel.configure(this.#readSettings());
  }

  #readSettings(): Settings {
    const settings = readSettings(this.declaration);
    // What the sink will need is fetched now, so that it is there for the first event and for a quick leaving.
    if (settings.endpoint) void requestPart('transport', settings.transport);
    for (const name of settings.recorders)
      if (typeof name === 'string') void requestPart('recorder', name.toLowerCase());
    return settings;
  }

  readonly #openIfParsed = guarded((): void => {
    // While HTML streams in, a sink that looks empty may have children still to come.
    const parsing = document.readyState === 'loading' && !this.firstElementChild && !this.nextSibling;
    if (this.#open || parsing || !this.#channel) return;
    this.#open = true;
    for (const [detail, source] of shared.early ?? []) {
      const element = source?.deref();
      this.#hear(detail, element, !source || ancestors(element).includes(this));
    }
  });

  readonly #onEvent = guarded((event: Event): void => {
    const [target] = event.composedPath();
    const element = target instanceof Element ? target : undefined;
    this.#openIfParsed();
    if (this.#open) this.#hear((event as CustomEvent).detail, element, !element || event.currentTarget === this);
  });

  #hear(detail: TrackDetail, element: Element | undefined, meantForThis: boolean): void {
    if (meantForThis || !this.firstElementChild) {
      this.#channel?.hear(detail, this.defaultsFor(element));
    }
  }
}

export interface DropDetail {
  count: number;
  reason: DropReason;
}

declare global {
  interface GlobalEventHandlersEventMap {
    'send:started': CustomEvent<SendDetail>;
    'send:completed': CustomEvent<SendDetail>;
    'send:failed': CustomEvent<SendDetail>;
    'queue:continued': CustomEvent<null>;
    'queue:completed': CustomEvent<null>;
    'queue:dropped': CustomEvent<DropDetail>;
  }
}
