// The token is kept in the tab's history entry. That survives a reload, and unlike storage or a cookie it cannot be
// read or used by the other pages of the origin.

/** Anything else would make `fetch` throw on the header. */
export const isToken = (text: string): boolean => /^[!-~]+$/.test(text);

/** An empty token forgets it. */
export function keepToken(token: string): void {
  history.replaceState({ token }, '');
}

/** An earlier release left it in storage. */
function takeStoredToken(): string | null {
  try {
    const key = `track-elements:1:token:${location.pathname}`;
    const token = sessionStorage.getItem(key);
    sessionStorage.removeItem(key);
    return token;
  } catch {
    return null;
  }
}

/** The token from the link, or else the saved one. It is taken out of the address, which can then be shared. */
export function findToken(): string {
  const url = new URL(location.href);
  const given =
    new URLSearchParams(url.hash.slice(1).replaceAll('+', '%2B')).get('token') ?? url.searchParams.get('token');
  const stored = takeStoredToken();
  const token = given ?? (history.state as { token?: string } | null)?.token ?? stored ?? '';
  if (given !== null) url.hash = '';
  url.searchParams.delete('token');
  history.replaceState({ token }, '', url);
  return token;
}
