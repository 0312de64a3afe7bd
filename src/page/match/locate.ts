// Finds an element again from its fingerprint. The page is read once (`read-page.ts`), each candidate is scored by
// weighted signals (`rank.ts`), and the best is taken only if it is likelier than the others and than the element being
// gone (`decide.ts`).

import { ancestors } from '../core/tree.js';
import { decide } from './decide.js';
import { rank } from './rank.js';
import type { PageElement } from './page-element.js';
import { readPage } from './read-page.js';
import { changedTraits, fingerprintFault, nameOf, type Fingerprint } from '../../common/fingerprint/traits.js';

export interface Match {
  element: Element;
  /** Up to 1, which means that nothing about the element has changed. */
  confidence: number;
}

export type Root = Document | ShadowRoot | Element;

/** A match with the traits that changed, or the reason why there is none. */
export type Search =
  (Match & { changed: string[]; found: string; reason?: undefined }) | { element?: undefined; reason: string };

function elementsIn(root: Root): PageElement[] {
  const kind = Reflect.get(Node.prototype, 'nodeType', root);
  if (kind === Node.DOCUMENT_NODE) return readPage((root as Document).documentElement).elements;
  const outer = kind === Node.ELEMENT_NODE ? (root as Element) : (root as ShadowRoot).host;
  // Paths and surroundings are those of the whole page, whichever part of it is searched.
  const { elements } = readPage(ancestors(outer).at(-1) ?? outer);
  return elements.filter(({ element }) => ancestors(element).includes(outer));
}

/** As `locate`, and explains itself. */
export function search(target: Fingerprint, root: Root = document): Search {
  const fault = fingerprintFault(target);
  if (fault) throw new TypeError(`The fingerprint ${fault}.`);
  const verdict = decide(target, rank(target, elementsIn(root)));
  if (!verdict.match) return { reason: verdict.reason };
  const { match, confidence } = verdict;
  const changed = [...changedTraits(target, match), ...(match.path === target.path ? [] : ['place'])];
  return { element: match.element, confidence, changed, found: nameOf(match) };
}

/** Finds the element that a fingerprint was taken of. Gives `null` when it is gone or when two elements fit as well. */
export function locate(target: Fingerprint, root?: Root): Match | null {
  const found = search(target, root);
  return found.element ? { element: found.element, confidence: found.confidence } : null;
}
