import { FillCounter } from '../fills/counter.js';
import { type Moment, type RankedStep, rankSteps, toHistory } from '../fills/history.js';
import type { Tally } from '../fills/tally.js';
import type { Store } from '../stores/store.js';
import type { Filter } from './filter.js';
import { readForm, type Reading } from './form-periods.js';
import { CELL, FLAG_RANGE, formSteps, NO_STEP, SPAN_RANGE, WIDTH } from './form-rows.js';

/** Bounds the memory when a client gives all its events one visit. */
const MAX_MOMENTS = 50_000;

const newMoment = (): Moment => ({
  step: undefined,
  viewHash: 0,
  view: 0,
  simultaneous: false,
  turn: 0,
  flags: 0,
  ms: 0,
  hesitation: 0,
});

/** Returns false when the row's step came after the steps were read, or is beyond their limit. */
function readRow(moment: Moment, piece: Float64Array, row: number, steps: Map<number, RankedStep>): boolean {
  const stepAndFlags = piece[row + CELL.stepAndFlags] as number;
  const id = Math.floor(stepAndFlags / FLAG_RANGE);
  const spans = piece[row + CELL.spans] as number;
  const first = Math.floor(spans / SPAN_RANGE);
  moment.step = stepAndFlags === NO_STEP ? undefined : steps.get(id);
  moment.viewHash = piece[row + CELL.view] as number;
  moment.view = 0;
  moment.simultaneous = false;
  moment.turn = piece[row + CELL.turn] as number;
  moment.flags = (stepAndFlags - id * FLAG_RANGE) | 0;
  moment.ms = (first - 1) | 0;
  moment.hesitation = (spans - first * SPAN_RANGE - 1) | 0;
  return moment.step !== undefined || stepAndFlags === NO_STEP;
}

async function countOwners({ pieces, scattered }: Reading, steps: Map<number, RankedStep>): Promise<Tally> {
  const counter = new FillCounter();
  const count = (owner: number, moments: Moment[]) => counter.add(toHistory(owner > 0, moments));
  const held = new Map<number, Moment[]>(scattered.map((owner) => [owner, []]));
  // One owner's moments serve the next, which spares the garbage collector millions of them.
  const spare: Moment[] = [];
  let owner = 0;
  let isHeld = false;
  let moments: Moment[] = [];

  function take(piece: Float64Array): void {
    for (let row = 0; row < piece.length; row += WIDTH) {
      if (piece[row + CELL.owner] !== owner) {
        if (!isHeld) count(owner, moments);
        owner = piece[row + CELL.owner] as number;
        const earlier = held.get(owner);
        isHeld = earlier !== undefined;
        moments = earlier ?? [];
      }
      const moment = isHeld ? newMoment() : (spare[moments.length] ??= newMoment());
      if (moments.length < MAX_MOMENTS && readRow(moment, piece, row, steps)) moments.push(moment);
    }
  }
  for await (const piece of pieces) take(piece);
  for (const rest of held.set(owner, moments)) count(...rest);
  return counter.flush();
}

async function countFills(store: Store, filter: Filter): Promise<Tally> {
  const { texts, events } = await formSteps(store, filter);
  return countOwners(await readForm(store, filter, events), rankSteps(texts));
}

const underWay = new WeakMap<Store, Map<string, Promise<Tally>>>();

/** Counts the fills of the form that the filter's `name` names. The report's two questions about it share one count. */
export function tallyFills(store: Store, filter: Filter): Promise<Tally> {
  const counts = underWay.get(store) ?? new Map<string, Promise<Tally>>();
  underWay.set(store, counts);
  const key = JSON.stringify(filter);
  const count = counts.get(key) ?? countFills(store, filter).finally(() => counts.delete(key));
  counts.set(key, count);
  return count;
}
