const wholeFormat = new Intl.NumberFormat();
const shortFormat = new Intl.NumberFormat(undefined, { notation: 'compact' });
const percentFormat = new Intl.NumberFormat(undefined, { style: 'percent', maximumFractionDigits: 1 });
const tenthsFormat = new Intl.NumberFormat(undefined, { minimumFractionDigits: 1, maximumFractionDigits: 1 });

export const NO_FIGURE = '–';

export const whole = (count: number): string => wholeFormat.format(count);
export const counted = (count: number, one: string, several: string): string =>
  `${whole(count)} ${count === 1 ? one : several}`;
export const short = (count: number): string => shortFormat.format(count);
export const tenths = (amount: number | null): string => (amount === null ? NO_FIGURE : tenthsFormat.format(amount));
export const percent = (part: number, all: number): string => (all ? percentFormat.format(part / all) : NO_FIGURE);

/** A site may give any text as its currency, or none. */
export function money(amount: number, currency: string): string {
  if (/^[A-Z]{3}$/.test(currency)) return amount.toLocaleString(undefined, { style: 'currency', currency });
  return `${amount.toLocaleString(undefined, { maximumFractionDigits: 2 })} ${currency}`.trim();
}

export function duration(ms: number | null): string {
  if (ms === null) return NO_FIGURE;
  if (ms < 1000) return `${Math.round(ms)} ms`;
  const seconds = Math.round(ms / 1000);
  return seconds < 60 ? `${tenths(ms / 1000)} s` : `${whole(Math.floor(seconds / 60))} min ${seconds % 60} s`;
}

/** A bar's length, to bind as `.style`: the page's security policy refuses the attribute and admits the property. */
export const share = (part: number, all: number): string =>
  `--share: ${all ? Math.max(0, Math.min(100, (100 * part) / all)) : 0}%`;
