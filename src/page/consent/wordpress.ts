import type { ConsentSource } from '../core/consent-source.js';
import { on } from '../core/guard.js';
import { readCookie } from './cookie.js';
import { follow, globals, type Answer } from './follow.js';

interface Globals {
  wp_has_consent(category: string): boolean;
  consent_api: { cookie_prefix?: string };
  wp_consent_type: string;
  wp_fallback_consent_type: string;
}

/** The WP Consent API, which WordPress's consent plugins report to. */
export const wordpress: ConsentSource = (report, category) => {
  const wanted = category || 'statistics';
  let announced: string | undefined;

  function read(): Answer {
    const page = globals<Globals>();
    if (!page.wp_has_consent) return;
    const choice = readCookie(`${page.consent_api?.cookie_prefix ?? 'wp_consent'}_${wanted}`) ?? announced;
    if (choice) return choice === 'allow';
    // With no type set, or with opt-out, the function says yes though nobody has chosen.
    const type = page.wp_consent_type ?? page.wp_fallback_consent_type;
    if (type && type.includes('optin') && page.wp_has_consent(wanted)) return true;
  }

  const look = follow(report, read, 'wp_consent_type_defined');
  on(document, 'wp_listen_for_consent_change', ({ detail }: CustomEvent<Record<string, string> | null>) => {
    announced = detail?.[wanted] ?? announced;
    look();
  });
};
