import type { ConsentSource } from '../core/consent-source.js';
import { follow, globals, warnOfCategory, type Answer } from './follow.js';

interface Globals {
  /** Until the script has run, this is its own element, whose id is "Cookiebot". */
  Cookiebot: { hasResponse?: boolean; declined?: boolean; consent: Record<string, unknown> };
}

export const cookiebot: ConsentSource = (report, category) => {
  function read(): Answer {
    const { Cookiebot } = globals<Globals>();
    if (!Cookiebot?.hasResponse) return Cookiebot?.declined ? false : undefined;
    const { [category || 'statistics']: given, method } = Cookiebot.consent;
    if (typeof given !== 'boolean') return warnOfCategory('cookiebot', ['statistics', 'preferences', 'marketing']);
    // Where it shows no banner, Cookiebot writes the response itself. While a banner waits, there is none.
    return given && method === 'implied' ? 'implied' : given;
  }
  follow(report, read, 'CookiebotOnConsentReady CookiebotOnLoad CookiebotOnAccept CookiebotOnDecline');
};
