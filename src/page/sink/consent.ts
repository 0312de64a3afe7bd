import { notifyChange } from '../core/changes.js';
import type { ConsentReport, ConsentSource } from '../core/consent-source.js';
import { later, on } from '../core/guard.js';
import { namesOf, provide, withPart } from '../core/registry.js';
import { attempt, warn } from '../core/warn.js';

/** Called when a manager's answer or the opt-out has changed. */
export const consentListeners = new Set<() => void>();

export function announceConsentChange(): void {
  consentListeners.forEach((listener) => listener());
  // The inspector says what each sink waits for.
  notifyChange();
}

/** A consent manager's latest answer for one category. All sinks share it, and it lasts as long as the page. */
export class ManagedConsent {
  static readonly #all = new Map<string, ManagedConsent>();

  value: ConsentReport = 'pending';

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

  readonly #report = (consent: ConsentReport): void => {
    // An unknown answer must not count as consent.
    const value = ['granted', 'denied', 'implied'].includes(consent) ? consent : 'pending';
    if (value === this.value) return;
    this.value = value;
    announceConsentChange();
  };
}

/** Makes a consent manager available to `<track-sink consent-from="name">`. */
export function defineConsentSource(name: string, source: ConsentSource): void {
  provide('consent', source, name.toLowerCase());
}
