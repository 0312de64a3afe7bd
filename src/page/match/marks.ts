import { regionOf } from './place.js';
import { hash, normalize } from '../../common/fingerprint/text.js';
import { captionOf, type Traits } from '../../common/fingerprint/traits.js';

/** Hashes that identify an element, from the least exact (its caption) to the most (its caption and its place). */
export function marksOf(traits: Traits): string[] {
  const identity =
    normalize(captionOf(traits)) || traits.name || traits.href || traits.id || traits.classes || traits.tag;
  const { name, href, near } = traits;
  const details = [regionOf(traits.path), name && `name ${name}`, href && `href ${href}`, near && `near ${near}`];
  const narrower = details.filter(Boolean).map((detail) => `${identity}\n${detail}`);
  // A field that was known by its name alone may have gained a caption.
  return [identity, ...narrower, ...(name ? [name] : [])].map(hash);
}

/** For each of `others`, the least exact hash that tells it from this element. */
export function marksAgainst(own: Traits, others: Traits[]): string {
  const ownMarks = marksOf(own);
  const marks = others.flatMap((other) => marksOf(other).find((mark) => !ownMarks.includes(mark)) ?? []);
  return [...new Set(marks)].join(' ');
}
