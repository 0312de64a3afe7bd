import { matches } from '../../../core/tree.js';
import { EDITABLE, labelsOf, RADIO, type Field } from './field.js';

// A label that is rendered after the person has typed or chosen may quote them, as in "Where does Ann live?". To know
// such words again without keeping them, each word of a value leaves a hash, which never leaves the page.

const WORD = /[\p{L}\p{M}\d]+/gu;
/** Scripts that put no spaces between words, so that a value may be any part of a run of letters. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}\p{sc=Hang}]/u;
const MAX_CAPTION = 200;
/** A text that the page came with, such as a saved biography, has too many ordinary words to keep them all out of labels. */
const MAX_SAVED_WORDS = 6;

const entered = new Set<number>();
/** Hashes of the words that the page used in a name first. They stay in names even if someone types them later. */
const pagesOwn = new Set<number>();

function hashOf(word: string): number {
  let hash = 0;
  for (const letter of word.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase())
    hash = (hash * 131 + (letter.codePointAt(0) ?? 0)) % 4_294_967_291;
  return hash;
}

export function noteWords(text: string, limit = Infinity): void {
  const words = text.match(WORD) ?? [];
  if (words.length > limit) return;
  for (const word of words) if (word.length > 1 || UNSPACED.test(word)) entered.add(hashOf(word));
}

/** The texts of what a control holds: what is typed, the chosen options, or the names of its files. */
function valuesOf(control: Element, isOption: boolean): unknown[] {
  const { value, defaultValue, checked, files, selectedOptions } = control as HTMLInputElement & HTMLSelectElement;
  // An option with no value is a prompt, such as "Choose a country".
  if (selectedOptions) return [...selectedOptions].flatMap((each) => (each.value ? [each.value, each.label] : []));
  if (files) return [...files].map(({ name }) => name);
  if (matches(control, '[type=radio],[type=checkbox],[role=radio],[role=checkbox],[role=switch]')) {
    const isChosen = isOption && (checked || matches(control, '[aria-checked=true]'));
    return isChosen
      ? [value, control.ariaLabel, ...[control, ...labelsOf(control)].map((each) => each.textContent)]
      : [];
  }
  if (matches(control, EDITABLE)) return [(control as HTMLElement).innerText];
  return typeof value === 'string' ? [value, defaultValue] : [];
}

/**
 * Remembers the words that a field holds.
 * @param isPersons whether the person may have entered them, or else the page came with them.
 */
export function noteValues({ parts, isGroup }: Field, isPersons: boolean): void {
  for (const part of parts) {
    // A lone checkbox's label is its name. The label of one with a value of its own is an option, and so a value.
    const isOption =
      isGroup || matches(part, `${RADIO},[type=checkbox][name][value]:not([value=on],[value="1"],[value=true])`);
    for (const text of valuesOf(part, isOption)) noteWords(String(text ?? ''), isPersons ? Infinity : MAX_SAVED_WORDS);
  }
}

/** The forms in which a word of a caption may repeat a value: whole, or with an ending as in "Annas". */
function formsOf(word: string): string[] {
  const letters = [...word];
  if (UNSPACED.test(word))
    return letters.flatMap((_, from) => letters.map((_, to) => letters.slice(from, to + 1).join('')));
  return [word, ...[1, 2].map((cut) => word.slice(0, -cut)).filter((stem) => stem.length > 2)];
}

const isEntered = (word: string): boolean =>
  !pagesOwn.has(hashOf(word)) && formsOf(word).some((form) => form && entered.has(hashOf(form)));

export const hasEnteredWord = (text: string): boolean => !!text.match(WORD)?.some(isEntered);

/** A caption without any word that a field of this page has held. */
export function withoutEntered(caption: string): string {
  const safe = caption
    .slice(0, 2 * MAX_CAPTION)
    .replace(WORD, (word) => (isEntered(word) ? '' : word))
    .slice(0, MAX_CAPTION);
  for (const word of safe.match(WORD) ?? []) pagesOwn.add(hashOf(word));
  return /[\p{L}\d]/u.test(safe) ? safe.replace(/\s+/g, ' ').trim() : '';
}
