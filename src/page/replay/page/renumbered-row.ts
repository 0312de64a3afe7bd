import type { PageElement } from '../../match/page-element.js';
import { shapeOf } from '../../match/place.js';
import { readPage } from '../../match/read-page.js';
import { clausesOf } from '../../match/row-keys.js';
import { normalize } from '../../../common/fingerprint/text.js';
import { captionOf, type Fingerprint } from '../../../common/fingerprint/traits.js';

// The matcher knows a row by its text, and rightly refuses another. But a journey that places an order and then opens
// it meets another number on every run. Only a replay may take the row that differs in nothing else.

/** Order numbers, ids and times. A shorter number may be a page's or a quantity. */
const NUMBER = /(?=\S*\d)\S{3,}/;

const withoutNumbers = (text: string): string => text.replace(/\S*\d\S*/g, '0');
const shapeOfCaption = (traits: Fingerprint | PageElement) => withoutNumbers(normalize(captionOf(traits)));
const phrasesOf = (target: Fingerprint) => [...(target.row?.keys ?? []), normalize(captionOf(target))];

const isNumbered = (target: Fingerprint) =>
  /^(list|item)$/.test(target.row?.of ?? '') && phrasesOf(target).some((phrase) => NUMBER.test(phrase));

/** The control in each row of the target's list. */
function controlsOf(target: Fingerprint, page: Document): PageElement[] {
  const [shape, caption] = [shapeOf(target.path), shapeOfCaption(target)];
  return readPage(page.documentElement).elements.filter(
    (other) =>
      other.tag === target.tag &&
      shapeOf(other.path) === shape &&
      shapeOfCaption(other) === caption &&
      other.readRow(target.row?.size).nth === (target.row?.nth ?? 0),
  );
}

/** Whether a numbered row ends its list, which is then where a new one is likely to come. */
export function isInLastRow(target: Fingerprint, page: Document): boolean {
  const controls = isNumbered(target) ? controlsOf(target, page) : [];
  return controls.length > 1 && controls.at(-1)?.path === target.path;
}

/** The control in the row that stands where the target's stood, if its numbers are new and all else is the same. */
export function findRenumbered(target: Fingerprint, lastRow: boolean, page: Document): PageElement | undefined {
  const controls = isNumbered(target) ? controlsOf(target, page) : [];
  const control = lastRow ? controls.at(-1) : controls.find(({ path }) => path === target.path);
  // In a list that has shrunk, the row may be gone and its neighbour have moved up.
  if (!control || controls.length <= (target.twins ?? 0)) return undefined;
  const clauses = clausesOf([...control.readRow(target.row?.size).phrases, captionOf(control)]);
  const recorded = phrasesOf(target);
  const shapes = clauses.map(withoutNumbers);
  if (!recorded.every((phrase) => !phrase || shapes.includes(withoutNumbers(phrase)))) return undefined;
  const near = ` ${normalize(target.near ?? '')} `;
  const isNew = (clause: string) => NUMBER.test(clause) && !recorded.includes(clause) && !near.includes(` ${clause} `);
  // The first key names the row. A neighbour's name stood in the text around the target.
  const name = withoutNumbers(recorded.find((phrase) => NUMBER.test(phrase)) ?? '');
  return clauses.some((clause) => withoutNumbers(clause) === name && isNew(clause)) ? control : undefined;
}
