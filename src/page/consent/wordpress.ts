import type { ConsentSource } from '../core/consent-source.js';
import { on } from '../core/guard.js';
import { readCookie } from './cookie.js';
import { follow, globals, impliedIf, type Answer } from './follow.js';

interface Globals {
  wp_has_consent(category: string): boolean;
  consent_api: { cookie_prefix?: string };
  wp_consent_type: string;
  wp_fallback_consent_type: string;
  /** The banner will set `wp_consent_type` once it knows the visitor's region. */
  waitfor_consent_hook: unknown;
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
    const type = page.wp_consent_type ?? page.wp_fallback_consent_type;
    // With no type the function says yes too, though a banner may be loading, or may not report to the API at all.
    if (!type || !page.wp_has_consent(wanted)) return;
    if (type.includes('optin')) return true;
    // The server's type is only a fallback, which the banner's script may yet replace.
    return impliedIf(page.wp_consent_type ?? (!page.waitfor_consent_hook && document.readyState === 'complete'));
  }

  const look = follow(report, read, 'wp_consent_type_defined pageshow');
  on(document, 'wp_listen_for_consent_change', ({ detail }: CustomEvent<Record<string, string> | null>) => {
    announced = detail?.[wanted] ?? announced;
    look();
  });
};
