export const MAX_TEXT = 500;
/** Much quicker than `UNFIT`, which most text then skips. */
const BEYOND_ASCII = /[^ -~]/;
const UNFIT = /[\p{Cc}\p{Cs}]/gu;

/** Text as a column holds it. Without control characters and half surrogates, no store refuses it or cuts it short. */
export function columnText(value: unknown): string {
  if (value === undefined || value === '') return '';
  const text = (typeof value === 'string' ? value : JSON.stringify(value)).slice(0, MAX_TEXT);
  return BEYOND_ASCII.test(text) ? text.replace(UNFIT, ' ') : text;
}
