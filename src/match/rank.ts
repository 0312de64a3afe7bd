import { contextSignals } from './context-signals.js';
import { ownSignals } from './own-signals.js';
import { compareRows } from './row-keys.js';
import type { Candidate, Fingerprint } from './traits.js';
import { weigh, WEIGHTS, type Signals, type Weights } from './weights.js';

/** Place and surroundings are costly to read, so only this many candidates are compared by them. */
const SHORTLIST = 80;

export interface Ranked<C extends Candidate> {
  candidate: C;
  signals: Signals;
  score: number;
}

const byScore = (a: { score: number }, b: { score: number }) => b.score - a.score;

/** Scores the candidates against the target, best first. It needs no DOM. */
export function rank<C extends Candidate>(target: Fingerprint, candidates: C[], weights: Weights = WEIGHTS): Ranked<C>[] {
  const compare = ownSignals(target);
  const everyone = candidates
    .map((candidate) => {
      const signals = compare(candidate);
      return { candidate, signals, score: weigh(signals, weights) };
    })
    .sort(byScore);

  const { row } = target;
  const shortlist: Ranked<C>[] = [];
  const floor = (everyone[0]?.score ?? 0) - 12;
  for (const entry of everyone) {
    const { candidate, signals, score } = entry;
    // The element in the target's very place is always heard, for it may have no traits of its own.
    if ((shortlist.length >= SHORTLIST || (row && score < floor)) && candidate.path !== target.path) continue;
    if (row) {
      // Among identical controls the row decides alone: ids and places go to whichever row comes first.
      const theirs = candidate.readRow?.(row.size);
      if (!theirs || theirs.nth !== (row.nth ?? 0)) continue;
      signals.row = row.keys.length ? compareRows(row, theirs.phrases) : 0;
      if (row.keys.length && !signals.row) continue;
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
