import { nested } from './place.js';
import type { Ranked } from './rank.js';
import { isTelling } from './row-keys.js';
import { changedTraits, nameOf, type Candidate, type Fingerprint } from '../../common/fingerprint/traits.js';
import { WEIGHTS, type Weights } from './weights.js';

/** Below this, no answer is given. */
const MIN_CONFIDENCE = 0.7;

/** The match, or why there is none. */
export type Verdict<C> = { match: C; confidence: number } | { match?: undefined; reason: string };

/**
 * Whether two candidates have the same caption, role and other traits. Ids are ignored, since they may be generated.
 */
function alike(a: Candidate, b: Candidate): boolean {
  return changedTraits(a, b).every((trait) => trait === 'id') && !a.hidden === !b.hidden && !nested(a.path, b.path);
}

/** A control and the plain elements that only wrap it or its text are one thing to a person, so they are no rivals. */
function sameThing(control: Candidate, other: Candidate): boolean {
  return !!control.role && !other.role && control.text === other.text && nested(control.path, other.path);
}

/** Whether the best candidate has an identical rival, and leads it by position alone. */
function tied<C extends Candidate>(target: Fingerprint, best: Ranked<C>, rival: Ranked<C>): boolean {
  if (!alike(best.candidate, rival.candidate)) return false;
  const lead = (signal: keyof Weights) => (best.signals[signal] ?? 0) - (rival.signals[signal] ?? 0);
  if (lead('id') === 1 || lead('wasOther') < 0) return false;
  if (lead('row') > 0) return false;
  if (target.row?.of === 'list') return true;
  const sameRow = String(best.candidate.readRow?.().phrases) === String(rival.candidate.readRow?.().phrases);
  return lead('region') <= 0 && lead('within') <= 0 && (sameRow || lead('near') < 0.1);
}

/** Chooses from a ranking, or refuses to. */
export function decide<C extends Candidate>(target: Fingerprint, ranking: Ranked<C>[], weights = WEIGHTS): Verdict<C> {
  const untouched = ranking.find(
    ({ candidate }) =>
      candidate.path === target.path &&
      candidate.near === target.near &&
      !candidate.hidden === !target.hidden &&
      (candidate.twins ?? 0) === (target.twins ?? 0) &&
      !changedTraits(target, candidate).length,
  );
  if (untouched) return { match: untouched.candidate, confidence: 1 };

  const only = /^(html|body)$/.test(target.tag) && ranking.find(({ candidate }) => candidate.tag === target.tag);
  if (only) return { match: only.candidate, confidence: 0.99 };

  const [best, ...rest] = ranking;
  if (!best) {
    return {
      reason:
        target.row?.of === 'list' ? 'no row like its own has such an element' : 'there is nothing to compare it with',
    };
  }

  const twin = rest.find((rival) => tied(target, best, rival));
  if (twin) {
    // Dots under a carousel have nothing but their order. That holds as long as none has come or gone.
    const byOrder =
      target.twins &&
      ranking.find(({ candidate }) => candidate.path === target.path && candidate.twins === target.twins);
    if (byOrder && !(target.row?.of === 'list' && isTelling(target.row)) && alike(byOrder.candidate, target)) {
      return { match: byOrder.candidate, confidence: MIN_CONFIDENCE };
    }
    return { reason: `two elements fit equally well: ${best.candidate.path} and ${twin.candidate.path}` };
  }

  const odds = (score: number) => Math.exp(score - best.score);
  const rivals = rest.filter(({ candidate }) => !sameThing(best.candidate, candidate));
  const confidence = 1 / rivals.reduce((sum, { score }) => sum + odds(score), 1 + odds(weights.gone));
  if (confidence >= MIN_CONFIDENCE) {
    return { match: best.candidate, confidence: Math.min(0.99, Math.round(confidence * 100) / 100) };
  }

  const second = rivals[0];
  if (second && second.score > weights.gone) {
    const both = [best, second].map(({ candidate }) => `${nameOf(candidate)} at ${candidate.path}`);
    return { reason: `two elements fit about equally well: ${both.join(' and ')}` };
  }
  const closest = `${nameOf(best.candidate)}, with confidence ${confidence.toFixed(2)}`;
  return { reason: `nothing is enough like it; the closest is ${closest}` };
}
