import { announceConsentChange } from './consent.js';
import { quietly } from './store.js';

// The choice is kept twice. A sink with storage="none" never touches localStorage, and so needs the cookie. Only
// localStorage tells other tabs of a change.

export const OPT_OUT_KEY = 'track-elements:opted-out';
/** Browsers allow no more. */
const COOKIE_SECONDS = 400 * 86_400;

/** The choice in this page, where the browser would not keep it. */
let unsaved: boolean | undefined;

const writeCookie = (optedOut: boolean) =>
  quietly(() => (document.cookie = `track_opted_out=1;path=/;samesite=lax;max-age=${optedOut ? COOKIE_SECONDS : 0}`));

export function isOptedOut(readsStorage = true): boolean {
  if (unsaved !== undefined) return unsaved;
  const isStored = readsStorage && quietly(() => localStorage.getItem(OPT_OUT_KEY));
  const optedOut = !!(isStored || quietly(() => /(^|; )track_opted_out=1/.test(document.cookie)));
  // Safari ends a script's cookie after a week unless it is written again.
  if (optedOut) writeCookie(true);
  return optedOut;
}

/** The other tab's cookie may reach this one later than its word does. */
export function takeOptOutOfOtherTab(optedOut: boolean): void {
  unsaved = undefined;
  writeCookie(optedOut);
}

export function setOptedOut(optedOut: boolean): void {
  unsaved = undefined;
  writeCookie(optedOut);
  quietly(() => (optedOut ? localStorage.setItem(OPT_OUT_KEY, '{"v":1}') : localStorage.removeItem(OPT_OUT_KEY)));
  if (isOptedOut(false) !== optedOut) unsaved = optedOut;
  announceConsentChange();
}
