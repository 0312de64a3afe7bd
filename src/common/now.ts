/** Datejs makes `Date.now()` return a `Date`. */
export const now = (): number => Number(Date.now());
