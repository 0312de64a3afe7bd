import { ABANDON, decodeStep, ERROR, FORM_KINDS, type FormStep } from '../form-step.js';
import { CELL, NO_STEP, WIDTH } from '../queries/form-rows.js';
import { TURNS_PER_MS } from '../row.js';

/** A step, with its place among the form's steps: by kind, then by text. */
export interface RankedStep extends FormStep {
  rank: number;
  kindRank: number;
}

/** One event, or without `step` the start of a page view. */
export interface Moment {
  step: RankedStep | undefined;
  /** The page view: its hash, and once the history is in order, its number. */
  view: number;
  turn: number;
  /** The browser's clock. */
  clock: number;
  flags: number;
  ms: number;
  hesitation: number;
}

/** What one visit, or one page view without a visit, did with a form. */
export interface History {
  hasVisit: boolean;
  moments: Moment[];
}

export function rankSteps(texts: Map<number, string>): Map<number, RankedStep> {
  const steps = [...texts].map(([id, text]) => {
    const step = decodeStep(text);
    return { id, text, step, kindRank: FORM_KINDS.indexOf(step.kind) };
  });
  steps.sort((one, other) => one.kindRank - other.kindRank || (one.text < other.text ? -1 : 1));
  return new Map(steps.map(({ id, step, kindRank }, rank) => [id, { ...step, rank, kindRank }]));
}

const byRank = (one: Moment, other: Moment) => (one.step?.rank ?? -1) - (other.step?.rank ?? -1);
const byTurn = (one: Moment, other: Moment) => one.turn - other.turn || one.view - other.view;

/** Of the events of one millisecond, an abandon or an error is taken to be the last. */
const lateTurn = ({ step, turn }: Moment) =>
  turn + (step?.kind === ABANDON || step?.kind === ERROR ? TURNS_PER_MS - 1 : 0);

const inViewOrder = (one: Moment, other: Moment) => lateTurn(one) - lateTurn(other) || byRank(one, other);

/** A batch may end between the events of one millisecond, so their kinds say more than their turns. */
const inVisitOrder = (one: Moment, other: Moment) =>
  one.clock - other.clock ||
  one.view - other.view ||
  (one.step?.kindRank ?? -1) - (other.step?.kindRank ?? -1) ||
  one.turn - other.turn ||
  byRank(one, other);

/** Numbers the views, and gives each exactly one start. */
function orderVisit(moments: Moment[]): Moment[] {
  const numbers = new Map<number, number>();
  const ordered: Moment[] = [];
  for (const moment of moments.sort(byTurn)) {
    let view = numbers.get(moment.view);
    if (view === undefined) {
      numbers.set(moment.view, (view = numbers.size));
      ordered.push({ ...moment, view, step: undefined });
    }
    moment.view = view;
    if (moment.step) ordered.push(moment);
  }
  return ordered.sort(inVisitOrder);
}

function toHistory(owner: number, moments: Moment[]): History {
  if (owner > 0) return { hasVisit: true, moments: orderVisit(moments) };
  for (const moment of moments) moment.view = 0;
  return { hasVisit: false, moments: moments.sort(inViewOrder) };
}

/** Gathers the rows of `formRows` by owner, and hands on each history in order. */
export async function readHistories(
  pieces: AsyncIterable<Float64Array>,
  steps: Map<number, RankedStep>,
  take: (history: History) => void,
): Promise<void> {
  let owner = 0;
  let moments: Moment[] = [];
  for await (const piece of pieces) {
    for (let row = 0; row < piece.length; row += WIDTH) {
      const cell = (offset: number) => piece[row + offset] as number;
      if (cell(CELL.owner) !== owner) {
        if (moments.length) take(toHistory(owner, moments));
        owner = cell(CELL.owner);
        moments = [];
      }
      const step = steps.get(cell(CELL.step));
      // Its step came after the steps were read, or is beyond their limit.
      if (!step && cell(CELL.step) !== NO_STEP) continue;
      const turn = cell(CELL.turn);
      const clock = Math.floor(turn / TURNS_PER_MS);
      const [view, flags] = [cell(CELL.view), cell(CELL.flags)];
      moments.push({ step, view, turn, clock, flags, ms: cell(CELL.ms), hesitation: cell(CELL.hesitation) });
    }
  }
  if (moments.length) take(toHistory(owner, moments));
}
