import type { Consent, ConsentSource } from '../core/consent-source.js';
import { on } from '../core/guard.js';
import { shared } from '../core/shared.js';
import { attempt, warn } from '../core/warn.js';

const SOURCE_DEFINED = 'track-elements:consent-source';

export const sources = (shared.consentSources ??= {});

/** What a manager has said of one category. It lasts as long as the page, whatever sinks come and go. */
export class ManagedConsent {
  static readonly #all = new Map<string, ManagedConsent>();

  readonly #name: string;
  readonly #category: string;
  readonly listeners = new Set<() => void>();
  value: Consent = 'pending';
  #isFollowing = false;

  private constructor(name: string, category: string) {
    this.#name = name;
    this.#category = category;
    // The page's own source may be defined after the sink, and by another copy of the library.
    on(window, SOURCE_DEFINED, () => this.#follow());
    this.#follow();
    const check = () =>
      this.#isFollowing ||
      warn(`<track-sink consent-from="${name}">: use one of ${Object.keys(sources)}, or call defineConsentSource()`);
    if (document.readyState === 'complete') check();
    else on(window, 'load', check);
  }

  static of(name: string, category: string): ManagedConsent {
    const key = `${name} ${category}`;
    const managed = ManagedConsent.#all.get(key) ?? new ManagedConsent(name, category);
    ManagedConsent.#all.set(key, managed);
    return managed;
  }

  #follow(): void {
    const source = sources[this.#name.toLowerCase()];
    if (!source || this.#isFollowing) return;
    this.#isFollowing = true;
    const report = (consent: Consent) => {
      // Anything but a plain yes or no is no permission.
      const value = consent === 'granted' || consent === 'denied' ? consent : 'pending';
      if (value === this.value) return;
      this.value = value;
      // A listener takes itself off the list and adds itself again.
      [...this.listeners].forEach((listener) => listener());
    };
    attempt(`consent source ${this.#name}`, () => source(report, this.#category));
  }
}

/** Makes a consent manager available to `<track-sink consent-from="name">`. */
export function defineConsentSource(name: string, source: ConsentSource): void {
  sources[name.toLowerCase()] = source;
  // MooTools replaces `Event` with a class of its own.
  globalThis.dispatchEvent?.(new CustomEvent(SOURCE_DEFINED));
}
