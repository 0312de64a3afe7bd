import type { Consent, ConsentSource } from '../core/consent-source.js';
import { later, on } from '../core/guard.js';
import { namesOf, provide, withPart } from '../core/registry.js';
import { attempt, warn } from '../core/warn.js';

/** What a manager has said of one category. It lasts as long as the page, whatever sinks come and go. */
export class ManagedConsent {
  static readonly #all = new Map<string, ManagedConsent>();

  readonly listeners = new Set<() => void>();
  value: Consent = 'pending';

  private constructor(name: string, category: string) {
    const key = name.toLowerCase();
    // The source may be fetched later, or be the page's own and defined after the sink.
    withPart('consent', key, (source) => attempt(`consent source ${name}`, () => source(this.#report, category)));
    const check = () => {
      const known = namesOf('consent');
      if (!known.includes(key))
        warn(`<track-sink consent-from="${name}">: use one of ${known}, or call defineConsentSource()`);
    };
    if (document.readyState === 'complete') later(check);
    else on(window, 'load', check);
  }

  static of(name: string, category: string): ManagedConsent {
    const key = `${name} ${category}`;
    const managed = ManagedConsent.#all.get(key) ?? new ManagedConsent(name, category);
    ManagedConsent.#all.set(key, managed);
    return managed;
  }

  readonly #report = (consent: Consent): void => {
    // Anything but a plain yes or no is no permission.
    const value = consent === 'granted' || consent === 'denied' ? consent : 'pending';
    if (value === this.value) return;
    this.value = value;
    // A listener takes itself off the list and adds itself again.
    [...this.listeners].forEach((listener) => listener());
  };
}

/** Makes a consent manager available to `<track-sink consent-from="name">`. */
export function defineConsentSource(name: string, source: ConsentSource): void {
  provide('consent', source, name.toLowerCase());
}
