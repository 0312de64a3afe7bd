/** The folder that was the site's root in the recording, and the one that is now. Both end in a slash. */
export interface Move {
  from: string;
  to: string;
}

export const asFolder = (path: string): string => (path.endsWith('/') ? path : `${path}/`);

/** An address without its origin. */
export const pathOf = ({ pathname, search, hash }: Pick<URL, 'pathname' | 'search' | 'hash'>): string =>
  pathname + search + hash;

/** Where a recorded path lies on the site that plays the journey. The result is always on `origin`. */
export function rebase(path: string, { from, to }: Move, origin: string): string {
  const moved = path.startsWith(from) ? to + path.slice(from.length) : path;
  return new URL(`${origin}/${moved.replace(/^\//, '')}`).href;
}
