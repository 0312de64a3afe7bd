import { matches } from '../../../core/tree.js';
import { EDITABLE, type Field } from './field.js';

// A label that is rendered after the person has typed may quote them, as in "Where does Ann live?". To know such words
// again without keeping them, each value leaves a short hash, which never leaves the page.

const TYPED = `textarea,input:not([type=hidden],[type=checkbox],[type=radio]),${EDITABLE}`;
const WORD = /[\p{L}\p{M}\d]+/gu;
const MAX_CAPTION = 200;

const hashes = new Set<number>();

function hashOf(words: string[]): number {
  let hash = 0;
  for (const letter of words.join(' ').toLowerCase()) hash = (hash * 131 + (letter.codePointAt(0) ?? 0)) % 16_777_213;
  return hash;
}

export function noteTyped({ parts }: Field): void {
  for (const box of parts.filter((part) => matches(part, TYPED))) {
    const words = String((box as HTMLInputElement).value ?? box.textContent).match(WORD) ?? [];
    if (words.join('').length > 1) hashes.add(hashOf(words));
  }
}

/** A caption without any run of words that a box of this page has held. */
export function withoutTyped(caption: string): string {
  const words = hashes.size ? [...caption.slice(0, 2 * MAX_CAPTION).matchAll(WORD)] : [];
  for (const [first, { index }] of words.entries()) {
    for (let count = words.length - first; count; count--) {
      const run = words.slice(first, first + count);
      const last = run.at(-1) as RegExpExecArray;
      if (hashes.has(hashOf(run.map(([word]) => word))))
        return withoutTyped(caption.slice(0, index) + caption.slice(last.index + last[0].length));
    }
  }
  return caption.replace(/\s+/g, ' ').trim().slice(0, MAX_CAPTION);
}
