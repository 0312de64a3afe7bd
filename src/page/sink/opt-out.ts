import { announceConsentChange } from './consent.js';
import { quietly } from './store.js';

// The choice is stored in two places: a cookie, because a sink with storage="none" never touches localStorage, and
// localStorage, because only that tells other tabs of a change.

export const OPT_OUT_KEY = 'track-elements:opted-out';
/** Browsers limit a cookie's life to 400 days. */
const COOKIE_SECONDS = 400 * 86_400;

/** Holds the choice for this page when the browser refuses to store it. */
let unsaved: boolean | undefined;

/**
 * False while this library's own script is running. Chromium records the stack of whoever reads a cookie, and under
 * DevTools or Lighthouse it parses the whole file again to do so, which would double the time to start.
 */
export let mayReadOptOut = false;
queueMicrotask(() => (mayReadOptOut = true));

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

/** Follows a change made in another tab. Its `storage` event may arrive before its cookie is visible here. */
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
