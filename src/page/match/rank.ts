import { contextSignals } from './context-signals.js';
import { compareRoles, ownSignals } from './own-signals.js';
import { mentions, rowComparer } from './row-keys.js';
import type { Candidate, Fingerprint, Row } from '../../common/fingerprint/traits.js';
import { weigh, WEIGHTS, type Signals, type Weights } from './weights.js';

// Place and surroundings are costly to read, so only a shortlist is compared by them.
// It grows for a target with few traits of its own, which many candidates fit about as well.
const SHORTLIST = { least: 20, most: 300 };
/** A candidate this far behind cannot be a twin of the best. */
const HOPELESS = 14;
/** The likeness of a caption that has gained or lost a word. */
const REWORDED = 0.6;

export interface Ranked<C extends Candidate> {
  candidate: C;
  signals: Signals;
  score: number;
}

/** The largest gap to the best score that place and surroundings could still make up. */
const reachOf = (ranking: { signals: Signals }[]) => (ranking[0]?.signals.sameCaption ? 2 : 6);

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
  const standsOut = kin.some(({ signals: { sameCaption, id, name, testId } }) =>
    [sameCaption, id, name, testId].includes(1),
  );
  return (standsOut ? kin : kin.concat(candidates.filter((candidate) => !sameSort(candidate)).map(score))).sort(
    byScore,
  );
}

/** Adds what the rows say, for the candidates that stand a chance. */
function judgeRows<C extends Candidate>(row: Row, ranking: Ranked<C>[], weights: Weights): Ranked<C>[] {
  const compare = rowComparer(row);
  const top = ranking[0]?.score ?? 0;
  const reach = row.of === 'list' ? HOPELESS : reachOf(ranking);
  const judged = ranking.filter((entry) => {
    const { candidate, signals } = entry;
    if (top - entry.score > reach) return row.of !== 'list';
    if (row.of === 'block' && !candidate.twins) return true;
    const theirs = candidate.readRow?.(row.size);
    const fit = theirs ? compare(theirs.phrases) : 0;
    // Among identical controls only the row's text counts, since ids and positions change when a list is sorted.
    if (row.of === 'list' && (theirs?.nth !== (row.nth ?? 0) || (row.keys.length && !fit))) return false;
    const bothItems = row.of === 'item' && theirs?.isItem;
    // A lone control with another caption may merely have moved in beside the same text.
    if (bothItems || candidate.twins || (row.of === 'list' && (theirs?.isItem || !signals.otherCaption)))
      signals.row = fit;
    // A link's own address says more than the text beside it.
    if (bothItems && signals.href !== 1 && !mentions(theirs.phrases, row)) signals.otherRow = 1;
    entry.score = weigh(signals, weights);
    return true;
  });
  return judged.sort(byScore);
}

/** Scores the candidates against the target, best first. It needs no DOM. */
export function rank<C extends Candidate>(
  target: Fingerprint,
  candidates: C[],
  weights: Weights = WEIGHTS,
): Ranked<C>[] {
  const preselected = preselect(target, candidates, weights);
  const everyone = target.row ? judgeRows(target.row, preselected, weights) : preselected;
  const top = everyone[0]?.score ?? 0;
  const room = (score: number) => (top - score < reachOf(everyone) ? SHORTLIST.most : SHORTLIST.least);
  // The element at the target's exact path is always shortlisted, since it may have no traits of its own.
  const inPlace = (candidate: C) => candidate.tag === target.tag && candidate.path === target.path;
  const shortlist = everyone.filter(({ candidate, score }, at) => at < room(score) || inPlace(candidate));

  const context = contextSignals(
    target,
    shortlist.map(({ candidate }) => candidate),
  );
  // A caption, even a reworded one, is better evidence when nothing else of its kind is worded like it.
  const worded = shortlist.filter(({ signals }) => (signals.caption ?? 0) >= REWORDED && (signals.role ?? 0) > 0);
  return shortlist
    .map(({ candidate, signals: own }, at) => {
      const onlyWorded = Number(worded.length === 1 && worded[0]?.candidate === candidate);
      const signals = { ...own, ...context[at], onlyWorded };
      return { candidate, signals, score: weigh(signals, weights) };
    })
    .sort(byScore);
}
