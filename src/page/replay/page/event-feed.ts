import type { Fate } from '../../../common/fate.js';
import { shared } from '../../core/shared.js';
import { hasOlderSinks, watchSinks } from '../../core/sink-watcher.js';
import { ancestors } from '../../core/tree.js';
import { isShown } from '../../match/box.js';
import type { SeenEvent } from '../../../common/journey/stage.js';
import { EventObserver, type Observed } from './event-observer.js';
import { destinationsOf } from './sink-settings.js';

const UNREAD_KEY = 'track-elements:unread';
const FEED = Symbol.for('track-elements:feed');

/** An event under its id. One that a sink has acted on since it was last read comes again. */
export type FeedItem = [id: string, event: SeenEvent];

/** Catches what the page's sinks would send, and keeps the events until `verify` asks for them. */
export class EventFeed {
  readonly #unread = new Map<string, SeenEvent>();
  readonly #fates = new WeakMap<Observed, Map<Element, Fate>>();
  /** Impressions and views, which are ignored later if their element turns out to be in a dismissed banner. */
  readonly #shown: Observed[] = [];
  readonly #observer = new EventObserver(
    { onEvent: (observed) => this.#onEvent(observed), onDelivery: (observed) => this.#publish(observed) },
    true,
  );
  readonly #aroundDismissed = new Set<Element>();
  #leaving = false;
  #dismissing = false;

  /** Runs before the page's own scripts, in every frame. */
  start(): void {
    // Only sinks of the first release are muted. Muting also makes the form tracker take synthetic events for a
    // person's.
    Object.defineProperty(shared, 'muted', { get: () => hasOlderSinks(window), set: () => undefined });
    watchSinks({ onFate: this.#onFate });
    Reflect.set(window, FEED, this);
    this.#observer.watch(window);
    addEventListener('pageshow', () => (this.#leaving = false));
    addEventListener('pagehide', () => {
      this.#leaving = true;
      this.#leaveForNextPage();
    });
  }

  /** As JSON text, which keeps keys such as `__proto__` on the way out of the browser. */
  take(): string {
    this.#markBanners();
    const items: FeedItem[] = [...this.#unread];
    this.#unread.clear();
    try {
      items.unshift(...JSON.parse(sessionStorage.getItem(UNREAD_KEY) ?? '[]'));
      sessionStorage.removeItem(UNREAD_KEY);
    } catch {
      // An error page has no storage.
    }
    return JSON.stringify(items);
  }

  add(id: string, event: SeenEvent): void {
    this.#unread.set(id, event);
    this.#leaveForNextPage();
  }

  /** What is done from here until `endDismissal` is no part of the journey. */
  beginDismissal(button: Element): void {
    this.#dismissing = true;
    for (const outer of ancestors(button)) this.#aroundDismissed.add(outer);
  }

  endDismissal(): void {
    this.#dismissing = false;
  }

  /** What stood around a dismissed button, and has gone with it, was the banner. Its impression is no difference. */
  #markBanners(): void {
    for (const observed of this.#aroundDismissed.size ? this.#shown : []) {
      const { source, event } = observed;
      if (!source || event.ofBanner || !this.#aroundDismissed.has(source) || isShown(source)) continue;
      event.ofBanner = true;
      this.#publish(observed);
    }
  }

  #onEvent(observed: Observed): void {
    const { event, detail } = observed;
    if (event.kind === 'impression') this.#shown.push(observed);
    if (this.#dismissing && detail.interactive && !event.kind.startsWith('form_')) event.ofBanner = true;
    this.#publish(observed);
  }

  #publish({ detail, event }: Observed): void {
    let feed: EventFeed | undefined;
    try {
      feed = Reflect.get(top ?? window, FEED);
    } catch {
      // The events of a frame from another origin are caught all the same, but no recording could have heard them.
    }
    feed?.add(detail.id, event);
  }

  /** Writes the events raised during unload to storage, where the next page's feed finds them. */
  #leaveForNextPage(): void {
    if (this.#leaving && window === top && location.origin !== 'null') sessionStorage.setItem(UNREAD_KEY, this.take());
  }

  readonly #onFate = (sink: Element, ids: string[], fate: Fate): void => {
    for (const observed of ids.flatMap((id) => this.#observer.get(id) ?? [])) {
      const fates = (this.#fates.get(observed) ?? new Map<Element, Fate>()).set(sink, fate);
      this.#fates.set(observed, fates);
      observed.event.fates = [...fates].flatMap(([one, last]) =>
        destinationsOf(one).map((to) => ({ ...to, fate: last })),
      );
      this.#publish(observed);
    }
  };
}
