import { decodeStep, FORM_KINDS, type FormStep } from '../form-step.js';
import { TURNS_PER_MS } from '../row.js';

/** A step, with its place among the form's steps: by kind, then by text. */
export interface RankedStep extends FormStep {
  rank: number;
  kindRank: number;
}

/** One event, or without `step` the start of a page view. */
export interface Moment {
  step: RankedStep | undefined;
  viewHash: number;
  /** The page view's number, once the history is in order. */
  view: number;
  simultaneous: boolean;
  turn: number;
}

/** When it happened, by the browser's clock. */
const clockOf = ({ turn }: Moment): number => Math.floor(turn / TURNS_PER_MS);

export function rankSteps(texts: Map<number, string>): Map<number, RankedStep> {
  const steps = [...texts].map(([id, text]) => {
    const step = decodeStep(text);
    return { id, text, step, kindRank: FORM_KINDS.indexOf(step.kind) };
  });
  steps.sort((one, other) => one.kindRank - other.kindRank || (one.text < other.text ? -1 : 1));
  return new Map(steps.map(({ id, step, kindRank }, rank) => [id, { ...step, rank, kindRank }]));
}

type Order = (one: Moment, other: Moment) => number;

const byRank: Order = (one, other) => (one.step?.rank ?? -1) - (other.step?.rank ?? -1);
const byTurn: Order = (one, other) => one.turn - other.turn || one.viewHash - other.viewHash || byRank(one, other);

/** A batch may end between the events of one millisecond, so their kinds say more than their turns. */
const inVisitOrder: Order = (one, other) =>
  clockOf(one) - clockOf(other) ||
  one.view - other.view ||
  (one.step?.kindRank ?? -1) - (other.step?.kindRank ?? -1) ||
  one.turn - other.turn ||
  byRank(one, other);

/** Numbers the views, and gives each exactly one start. */
function orderVisit(moments: Moment[]): Moment[] {
  const hashes: number[] = [];
  const ordered: Moment[] = [];
  for (const moment of moments.sort(byTurn)) {
    let view = hashes.length - 1;
    while (view >= 0 && hashes[view] !== moment.viewHash) view--;
    const isStart = view < 0;
    moment.view = isStart ? hashes.push(moment.viewHash) - 1 : view;
    if (isStart && moment.step) ordered.push({ ...moment, step: undefined });
    if (isStart || moment.step) ordered.push(moment);
  }
  return ordered.sort(inVisitOrder);
}

/** Puts in order what one visit, or one page view without a visit, did with a form. */
export function toHistory(hasVisit: boolean, moments: Moment[]): Moment[] {
  if (hasVisit) return orderVisit(moments);
  let clock = NaN;
  for (const moment of moments.sort(byTurn)) {
    moment.simultaneous = clockOf(moment) === clock;
    clock = clockOf(moment);
  }
  return moments;
}
