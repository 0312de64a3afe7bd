import { normalize, wordsOf } from '../../common/fingerprint/text.js';
import type { Row } from '../../common/fingerprint/traits.js';

const MAX_KEYS = 6;
/** What the first key earns when it is found inside a longer phrase. It is also the least that counts as the same row. */
const PARTLY = 0.8;

const hasLetters = (phrase: string) => /\p{L}{2}/u.test(phrase);

/** Rows are compared by phrases rather than words, so that "Alice Jones" is no part of a match for "Alice Smith". */
export function clausesOf(phrases: string[]): string[] {
  return phrases
    .flatMap((phrase) => phrase.split(/\s[-–—·•|]\s|[:,;]\s|[()]/))
    .map(normalize)
    .filter(Boolean);
}

/** How well a row's phrases fit the keys. The first key names the row; prices and states beside it may change. */
function fit(keys: string[], clauses: string[]): number {
  const whole = ` ${clauses.join(' ')} `;
  return keys.reduce((sum, key, at) => {
    const found = clauses.includes(key) ? 1 : whole.includes(` ${key} `) ? PARTLY : 0;
    return sum + found * (at === 0 ? 1 : hasLetters(key) ? 0.35 : 0.1);
  }, 0);
}

/** Works out what tells the row `own` from the rows of its twins. */
export function keysOfRow(own: string[], otherRows: string[][]): Pick<Row, 'keys' | 'rival'> {
  const others = otherRows.map(clausesOf);
  // Keys are ranked: a unique name is best, and a small bare number worst, since it may only be the row's position.
  const rank = (key: string) =>
    /^\d\d?$/.test(key) ? 4 : Number(!hasLetters(key)) + 2 * Number(others.some((row) => row.includes(key)));
  const keys = [...new Set(clausesOf(own))]
    .filter((key) => !others.length || !others.every((row) => row.includes(key)))
    .map((key) => ({ key, rank: rank(key) }))
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MAX_KEYS)
    .map(({ key }) => key);
  const rival = others.reduce((best, row) => Math.max(best, fit(keys, row)), 0);
  return { keys, rival: Math.round(rival * 100) / 100 };
}

/** Whether the keys single the row out. If not, its twins were the same in all but position. */
export function isTelling({ keys, rival }: Row): boolean {
  return fit(keys, keys) > rival + 0.01;
}

/** Whether a row has any word of the key that names the target's row. */
export function mentions(phrases: string[], { keys: [name = ''] }: Row): boolean {
  const words = wordsOf(phrases.join(' '));
  return name.split(' ').some((word) => words.includes(word));
}

/** Gives a function that scores a row's phrases: 0 for another row, and up to 1 for this one. */
export function rowComparer({ keys, rival }: Row): (phrases: string[]) => number {
  const best = fit(keys, keys);
  const keyWords = keys.filter((key, at) => at === 0 || hasLetters(key)).map((key) => key.split(' '));
  return (phrases) => {
    // Most rows of a long list fail this cheap test.
    const text = phrases.join(' ').toLowerCase();
    if (!keyWords.some((words) => words.every((word) => text.includes(word)))) return 0;
    const score = fit(keys, clausesOf(phrases));
    return score >= PARTLY && (score > rival + 0.01 || score === best) ? score / best : 0;
  };
}
