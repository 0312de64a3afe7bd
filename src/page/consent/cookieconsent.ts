import type { ConsentSource } from '../core/consent-source.js';
import { on } from '../core/guard.js';
import { readCookie } from './cookie.js';
import { follow, globals, impliedIf, warnOfCategory, type Answer } from './follow.js';

interface Choice {
  categories?: string[];
  /** The accepted services of every category that the site has. */
  services?: Record<string, string[]>;
}

interface Config {
  mode?: string;
  categories?: Record<string, { enabled?: boolean; services?: object }>;
}

interface Globals {
  /** Absent where the library is imported as a module. */
  CookieConsent: { validConsent?(): boolean; getCookie(): Choice; getConfig?(): Config | undefined };
  /** Set by `run()`. */
  _ccRun: boolean;
}

/** With no global to ask, a choice that was announced before this script came is still in the library's cookie. */
function earlierChoice(): Choice | undefined {
  const cookie = readCookie('cc_cookie');
  // The library builds its banner only when the stored choice is missing or out of date.
  if (cookie && document.readyState === 'complete' && !document.querySelector('#cc-main .cm'))
    return JSON.parse(decodeURIComponent(cookie)) as Choice;
}

const USUAL = ['analytics', 'statistics'];

/** In its opt-out mode, the library runs the categories that are enabled until the person says no. */
function runsUnasked(category: string): boolean {
  const { mode, categories = {} } = globals<Globals>().CookieConsent?.getConfig?.() ?? {};
  const wanted = category || USUAL.find((name) => name in categories);
  const holder = Object.entries(categories).find(
    ([name, { services }]) => name === wanted || category in (services ?? {}),
  );
  return mode === 'opt-out' && !!holder?.[1].enabled;
}

/** vanilla-cookieconsent 3. The category may also be a service. */
export const cookieconsent: ConsentSource = (report, category) => {
  const hasMissedStart = globals<Globals>()._ccRun;
  let announced: Choice | undefined;

  function choiceNow(): Choice | undefined {
    const { CookieConsent: library } = globals<Globals>();
    if (library?.validConsent) return library.validConsent() ? library.getCookie() : undefined;
    return announced ?? (hasMissedStart ? earlierChoice() : undefined);
  }

  function read(): Answer {
    const { categories, services = {} } = choiceNow() ?? {};
    if (!categories) return impliedIf(runsUnasked(category));
    const known = Object.keys(services);
    const wanted = category || USUAL.find((name) => [...known, ...categories].includes(name));
    if (!wanted && known.length) return warnOfCategory('cookieconsent', known);
    return [...categories, ...Object.values(services).flat()].includes(wanted as string);
  }

  const look = follow(report, read);
  on(window, 'cc:onConsent cc:onChange', ({ detail }: CustomEvent<{ cookie?: Choice } | null>) => {
    announced = detail?.cookie;
    look();
  });
};
