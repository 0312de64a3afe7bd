import { marksOf } from './marks.js';
import { compareDepths, comparePaths, compareSizes, comparePositions, regionOf } from './place.js';
import { countShared, normalize, overlap, partsOf, wordsOf } from '../../common/fingerprint/text.js';
import { captionOf, type Fingerprint, type Traits } from '../../common/fingerprint/traits.js';
import type { Signals } from './weights.js';

/** The words in everything that names the element, since `id="search"` may come back as the text "Search". */
function keywordsOf(traits: Traits): Set<string> {
  const { id, name, testId, classes, href } = traits;
  const leaf = href
    ?.replace(/[?#].*/s, '')
    .split('/')
    .filter(Boolean)
    .at(-1);
  const words = [id, name, testId, classes, leaf, captionOf(traits).slice(0, 40)].flatMap((text) => partsOf(text));
  return new Set(words.filter((word) => word.length > 2 && !/\d/.test(word)));
}

/** Compares the place and surroundings of each of a few candidates with the target's. */
export function contextSignals(target: Fingerprint, candidates: Traits[]): Signals[] {
  const near = new Set(wordsOf(target.near));
  const nearText = ` ${normalize(target.near ?? '')} `;
  const ownText = ` ${normalize(captionOf(target))} `;
  const others = new Set(target.others?.split(' '));
  const region = regionOf(target.path);

  const keywords = [...keywordsOf(target)];
  const theirKeywords = candidates.map(keywordsOf);
  // A word that many candidates have points to none of them.
  const rarity = keywords.map((word) => 1 / Math.max(1, theirKeywords.filter((words) => words.has(word)).length));

  return candidates.map((candidate, at) => {
    const { rect } = candidate;
    const caption = ` ${normalize(captionOf(candidate))} `;
    const rareShared = keywords.reduce(
      (sum, word, index) => sum + (theirKeywords[at]?.has(word) ? (rarity[index] ?? 0) : 0),
      0,
    );
    return {
      position: comparePositions(target.rect, rect),
      depth: compareDepths(target.rect, rect),
      size: compareSizes(target.rect, rect),
      path: comparePaths(target.path, candidate.path),
      region: Number(region === regionOf(candidate.path)),
      within: Number(!!target.within && target.within === candidate.within),
      near: overlap(near, new Set(wordsOf(candidate.near))),
      keywords: Math.min(1, rareShared),
      // A fingerprint that lists the others has no need to infer them from the text around it.
      wasNeighbor: Number(!others.size && !!caption.trim() && !ownText.includes(caption) && nearText.includes(caption)),
      wasOther: Math.min(1, others.size && countShared(new Set(marksOf(candidate)), others)),
      hidden: Number(!!candidate.hidden && !target.hidden),
    };
  });
}
