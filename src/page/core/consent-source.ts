export type Consent = 'granted' | 'pending' | 'denied';

/**
 * Follows a consent manager for the life of the page. It calls `report` with each choice that the person makes, or
 * made on an earlier page. Until it does, consent is pending.
 * @param category the sink's `consent-category`; empty for the manager's usual one for statistics.
 */
export type ConsentSource = (report: (consent: Consent) => void, category: string) => void;

declare module './registry.js' {
  interface Parts {
    consent: ConsentSource;
  }
}
