/**
 * What each signal adds to a candidate's score, as log odds. `npm run bench:match:fit` fits these to labelled pairs.
 */
export const FITTED = {
  caption: 5,
  sameCaption: 1.5,
  otherCaption: -1,
  id: 4,
  name: 4,
  href: 4,
  otherHref: -1,
  classes: 1.5,
  tag: 2,
  role: 2.5,
  spot: 2,
  size: 1,
  path: 1.5,
  region: 0.5,
  within: 0.5,
  near: 2,
  keywords: 2,
  wasNeighbor: -2,
  /** The score of the answer "it is gone", which every candidate competes with. */
  gone: 9,
};

/** Signals that only a live page gives. The labelled records lack them, so they are set by judgement. */
const LIVE = {
  testId: 6,
  value: 3,
  otherValue: -3,
  type: 1,
  otherType: -2,
  otherControl: -4,
  hidden: -3.5,
  wasOther: -8,
  row: 5,
};

export const WEIGHTS = { ...FITTED, ...LIVE };

export type Weights = typeof WEIGHTS;

/** How far each signal holds for one candidate, from 0 to 1. */
export type Signals = Partial<Weights>;

export function weigh(signals: Signals, weights: Weights): number {
  let score = 0;
  for (const key in signals) score += weights[key as keyof Weights] * (signals[key as keyof Weights] ?? 0);
  return score;
}
