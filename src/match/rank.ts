import { contextSignals } from './context-signals.js';
import { compareRoles, ownSignals } from './own-signals.js';
import { rowComparer } from './row-keys.js';
import type { Candidate, Fingerprint } from './traits.js';
import { weigh, WEIGHTS, type Signals, type Weights } from './weights.js';

// Place and surroundings are costly to read, so only a shortlist is compared by them.
// It grows for a target with few traits of its own, which many candidates fit about as well.
const SHORTLIST = { least: 20, most: 300, behind: 6 };
/** A candidate this far behind cannot be a twin of the best. */
const HOPELESS = 14;

export interface Ranked<C extends Candidate> {
  candidate: C;
  signals: Signals;
  score: number;
}

const byScore = (a: { score: number }, b: { score: number }) => b.score - a.score;

/** Scores by own traits. Elements of another sort are most of a page, and matter only if none of the target's sort stands out. */
function preselect<C extends Candidate>(target: Fingerprint, candidates: C[], weights: Weights): Ranked<C>[] {
  const compare = ownSignals(target);
  const score = (candidate: C) => {
    const signals = compare(candidate);
    return { candidate, signals, score: weigh(signals, weights) };
  };
  const sameSort = ({ role, tag }: C) => tag === target.tag || (!!role && compareRoles(target.role, role) > 0);
  const kin = candidates.filter(sameSort).map(score);
  const standsOut = kin.some(({ signals: { sameCaption, id, name, testId } }) => [sameCaption, id, name, testId].includes(1));
  return (standsOut ? kin : kin.concat(candidates.filter((candidate) => !sameSort(candidate)).map(score))).sort(byScore);
}

/** Scores the candidates against the target, best first. It needs no DOM. */
export function rank<C extends Candidate>(target: Fingerprint, candidates: C[], weights: Weights = WEIGHTS): Ranked<C>[] {
  const everyone = preselect(target, candidates, weights);
  const { row } = target;
  const compareRow = row?.keys.length ? rowComparer(row) : undefined;
  const shortlist: Ranked<C>[] = [];
  const top = everyone[0]?.score ?? 0;
  for (const entry of everyone) {
    const { candidate, signals, score } = entry;
    const full = shortlist.length >= (top - score < SHORTLIST.behind ? SHORTLIST.most : SHORTLIST.least);
    // The element in the target's very place is always heard, for it may have no traits of its own.
    if ((full || (row && top - score > HOPELESS)) && candidate.path !== target.path) continue;
    if (row) {
      // Among identical controls the row decides alone: ids and places go to whichever row comes first.
      const theirs = candidate.readRow?.(row.size);
      if (!theirs || theirs.nth !== (row.nth ?? 0)) continue;
      signals.row = compareRow?.(theirs.phrases) ?? 0;
      if (compareRow && !signals.row) continue;
    }
    shortlist.push(entry);
  }

  const context = contextSignals(target, shortlist.map(({ candidate }) => candidate));
  return shortlist
    .map(({ candidate, signals: own }, at) => {
      const signals = { ...own, ...context[at] };
      return { candidate, signals, score: weigh(signals, weights) };
    })
    .sort(byScore);
}
