/** What each signal adds to a candidate's score, as log odds. `test/bench/match-fit.js` fits these to labelled pairs. */
export const FITTED = {
  caption: 4.1,
  sameCaption: 2.2,
  onlyWorded: 2.6,
  otherCaption: -0.9,
  id: 3.7,
  name: 4.4,
  href: 3.5,
  otherHref: -1.3,
  classes: 1,
  tag: 1.1,
  role: 1.6,
  position: 2.4,
  depth: 2.4,
  size: 0.7,
  path: 1,
  region: 0.4,
  within: 0,
  near: 2.5,
  keywords: 2.1,
  wasNeighbor: -2.3,
  /** The score of the answer "it is gone", which every candidate competes with. */
  gone: 11,
};

/** Signals that only a live page gives. The labelled records lack them, so they are set by judgement. */
const LIVE = {
  testId: 6,
  purpose: 4,
  otherPurpose: -3,
  value: 3,
  otherValue: -3,
  type: 1,
  otherType: -2,
  otherControl: -4,
  hidden: -3.5,
  wasOther: -12,
  row: 5,
  otherRow: -15,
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
