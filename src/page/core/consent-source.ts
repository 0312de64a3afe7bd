export type Consent = 'granted' | 'pending' | 'denied';

/** `implied` is a yes that the manager gives without asking the person. Only a sink with `consent-implied` takes it. */
export type ConsentReport = Consent | 'implied';

/**
 * Follows a consent manager for the life of the page. It calls `report` with each choice that the person makes, or
 * made on an earlier page. Until it does, consent is pending.
 * @param category the sink's `consent-category`; empty for the manager's usual one for statistics.
 */
export type ConsentSource = (report: (consent: ConsentReport) => void, category: string) => void;

declare module './registry.js' {
  interface Parts {
    consent: ConsentSource;
  }
}
