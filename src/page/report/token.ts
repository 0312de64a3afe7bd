/** Two collectors may share an origin under different prefixes. */
const storageKey = () => `track-elements:1:token:${location.pathname}`;

/** Anything else would make `fetch` throw on the header. */
export const isToken = (text: string): boolean => /^[!-~]+$/.test(text);

/** Keeps the token for this tab, so that a reload works. An empty one forgets it. */
export function keepToken(token: string): void {
  try {
    if (token) sessionStorage.setItem(storageKey(), token);
    else sessionStorage.removeItem(storageKey());
  } catch {
    // Storage is blocked. The token lasts as long as the page.
  }
}

/** The token from the link, or the one kept. It is taken out of the address, which can then be shared. */
export function findToken(): string {
  const url = new URL(location.href);
  const given =
    new URLSearchParams(url.hash.slice(1).replaceAll('+', '%2B')).get('token') ?? url.searchParams.get('token');
  if (given !== null) {
    url.hash = '';
    url.searchParams.delete('token');
    history.replaceState(null, '', url);
    keepToken(given);
    return given;
  }
  try {
    return sessionStorage.getItem(storageKey()) ?? '';
  } catch {
    return '';
  }
}
