/** Wordings that redesigns trade for one another. Each is read as the first of its group. */
const SYNONYMS = [
  ['login', 'log in', 'sign in', 'signin', 'log on', 'sign on'],
  ['logout', 'log out', 'sign out', 'signout', 'log off'],
  ['register', 'sign up', 'signup', 'create account', 'create an account'],
  ['checkout', 'check out'],
  ['email', 'e mail'],
  ['cart', 'basket', 'bag'],
  ['delete', 'remove'],
  ['buy', 'purchase'],
  ['help', 'support'],
  ['search', 'find'],
  ['next', 'continue'],
  ['send', 'submit'],
  ['surname', 'last name', 'family name'],
  ['postcode', 'postal code', 'zip code'],
];
const canonical = new Map(SYNONYMS.flatMap((group) => group.map((wording) => [wording, group[0] as string])));
const ANY_SYNONYM = new RegExp(`\\b(${[...canonical.keys()].join('|')})\\b`, 'g');
const FILLERS = new Set([
  'a',
  'an',
  'and',
  'for',
  'in',
  'it',
  'my',
  'now',
  'of',
  'on',
  'our',
  'the',
  'this',
  'to',
  'your',
]);

/** Lower-case words with single spaces. Text of symbols alone, such as `×`, stays as it is. */
export function normalize(text: string): string {
  const ascii = !/[^ -~]/.test(text);
  const words = text.toLowerCase().replace(ascii ? /[^a-z\d]+/g : /[^\p{L}\p{M}\p{N}]+/gu, ' ');
  return words.trim() || text.trim();
}

/** Trims, and makes each run of white space one space. */
export function squeeze(text: string): string {
  const trimmed = text.trim();
  return /\s\s|[^\S ]/.test(trimmed) ? trimmed.replace(/\s+/g, ' ') : trimmed;
}

export function wordsOf(text = ''): string[] {
  return text ? normalize(text).split(' ') : [];
}

/** The words of an identifier: `mainMenu_toggle` has three. */
export function partsOf(identifier = ''): string[] {
  return wordsOf(identifier.replace(/([a-z])([A-Z])/g, '$1 $2'));
}

export function countShared<T>(a: ReadonlySet<T>, b: ReadonlySet<T>): number {
  let count = 0;
  for (const item of a) if (b.has(item)) count++;
  return count;
}

/** Dice's coefficient: 1 for equal sets, 0 for disjoint or empty ones. */
export function overlap<T>(a: ReadonlySet<T>, b: ReadonlySet<T>): number {
  return a.size && b.size ? (2 * countShared(a, b)) / (a.size + b.size) : 0;
}

/** A caption, made ready for comparing. */
export interface Wording {
  /** Without case, spaces and punctuation. */
  letters: string;
  terms: Set<string>;
  first?: string;
}

// These scripts put no spaces between words, so pairs of characters stand in for them.
const UNSPACED = /[\u0e00-\u0eff\u3040-\u30ff\u3400-\u9fff]/;

function termsOf(word: string): string[] {
  if (word.length > 2 && UNSPACED.test(word)) return Array.from(word.slice(1), (_, at) => word.slice(at, at + 2));
  // Dropping the ending is enough to join "video" and "videos", or "deliver" and "delivery".
  return [word.length < 4 || /\d/.test(word) ? word : word.replace(/s$/, '').slice(0, 6)];
}

export function wordingOf(caption: string): Wording {
  const plain = normalize(caption);
  const words = plain.replace(ANY_SYNONYM, (wording) => canonical.get(wording) ?? wording).split(' ');
  const telling = words.filter((word) => !FILLERS.has(word));
  const terms = new Set<string>();
  for (const word of telling.length ? telling : words) for (const term of termsOf(word)) terms.add(term);
  return { letters: plain.replaceAll(' ', ''), terms, first: terms.values().next().value };
}

/** From 0 to 1. A caption that only gained or lost words is closer than one whose words were replaced. */
export function compareWordings(a: Wording, b: Wording): number {
  if (a.letters === b.letters) return 1;
  const shared = countShared(a.terms, b.terms);
  if (!shared) return 0;
  const contained = shared / Math.min(a.terms.size, b.terms.size);
  // Words are mostly added at the end, as in "Help (opens in a new tab)".
  return (a.first === b.first ? 0.95 : 0.8) * overlap(a.terms, b.terms) ** 0.6 * contained ** 0.4;
}

/** FNV-1a, short enough to list dozens in a fingerprint. */
export function hash(text: string): string {
  let value = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) value = Math.imul(value ^ text.charCodeAt(at), 0x01000193);
  return (value >>> 2).toString(36);
}

/** Pages repeat their captions and classes many times over, and each needs working out only once. */
export function memoize<Result>(compute: (text: string) => Result): (text: string) => Result {
  const known = new Map<string, Result>();
  return (text) => {
    let result = known.get(text);
    if (result === undefined) known.set(text, (result = compute(text)));
    return result;
  };
}
