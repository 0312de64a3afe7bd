// Which addresses a crawl may open, and which of them are pages of one kind.

import { pathOf } from '../../common/journey/rebase.js';

const FILE =
  /\.(pdf|zip|gz|tgz|rar|7z|tar|dmg|exe|msi|apk|iso|docx?|xlsx?|pptx?|od[tsp]|csv|txt|rtf|epub|ics|vcf|json|xml|rss|atom|js|css|jpe?g|png|gif|webp|avif|svg|ico|mp[34]|m4[av]|og[gv]|wav|webm|mov|avi|woff2?)$/i;
const VERBS =
  '(log|sign) ?(out|off)|abmelden|d[ée]connexion|delete|remove|destroy|unsubscribe|cancel|revoke|deactivate|disable|approve|add to (cart|basket|bag|wishlist)';
/** These are verbs only alone or beside what they act on. "Clear glass vase" is a product. */
const MAYBE_VERBS = 'clear|empty|trash|vote';
const OBJECTS =
  '(my |the |shopping )?(all|cart|basket|bag|wishlist|cache|history|session|cookies|data|logs?|filters?|trash|list|posts?|comments?|items?|up|down|now|\\d+)';
/** A few words that begin or end with such a verb. A longer text, such as "how to remove stains", is an article's. */
const ACTION = new RegExp(
  `^((${VERBS})( \\S+){0,2}|\\S+ (${VERBS})|(${MAYBE_VERBS})( ${OBJECTS}){0,2}|${OBJECTS} (${MAYBE_VERBS}))$`,
  'i',
);
const ACTION_PATH = /\/(cart|basket|wishlist)\/(add|change|update)\b/i;
/** A link that carries a token against forged requests changes something. */
const GUARD = /nonce|csrf|xsrf|^_?token$|^sess(ion)?key$|^sectok$/i;
const CAMPAIGN = /^(utm_\w+|gclid|fbclid)$/;
const DATE = /(^|\D)(19|20)\d\d[-/]\d\d?(\D|$)|[?&](year|month|week|day|date)=|calendar/i;

const saysAction = (text: string) =>
  ACTION.test(
    text
      .replace(/\.\w+$/, '')
      .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
      .replace(/[\s_+-]+/g, ' ')
      .trim(),
  );

/** Whether opening it might download a file, sign out or change something. */
export function mayAct({ pathname, searchParams, hash }: URL, linkText = ''): boolean {
  const parts = [...`${pathname}/${hash.slice(1)}`.split('/'), ...[...searchParams].flat(), linkText];
  return (
    FILE.test(pathname) ||
    ACTION_PATH.test(pathname) ||
    parts.some(saysAction) ||
    [...searchParams.keys()].some((key) => GUARD.test(key))
  );
}

/** The address without what does not make it another page. A fragment counts only as a router's. */
export function pageAddress(address: string): URL {
  const url = new URL(address);
  if (!/^#!?\/./.test(url.hash)) url.hash = '';
  for (const key of [...url.searchParams.keys()]) if (CAMPAIGN.test(key)) url.searchParams.delete(key);
  url.username = url.password = '';
  return url;
}

export const hasDate = (url: URL): boolean => DATE.test(pathOf(url));

/** Pages of one `kind`, such as `/products/*`, probably share a template. A `section` is the kinds under one folder. */
export function kindOf({ pathname, hash, searchParams }: URL): { section: string; kind: string } {
  const steps = `${pathname}/${hash.replace(/^#!?/, '')}`
    .split('/')
    .filter(Boolean)
    .map((step) => (/\d/.test(step) ? '*' : step));
  // At the top, a short name such as `/pricing` is a page of its own sort, and a long one is an article.
  const last = steps.length === 1 && !/-.*-/.test(steps[0] ?? '') ? steps : ['*'];
  const path = steps.length ? [...steps.slice(0, -1), ...last] : [];
  const query = [...new Set(searchParams.keys())].sort().join('&');
  return { section: path[0] ?? '', kind: `/${path.join('/')}${query && `?${query}`}` };
}
