import { FillCounter } from '../fills/counter.js';
import { type Moment, type RankedStep, rankSteps, toHistory } from '../fills/history.js';
import type { Tally } from '../fills/tally.js';
import type { Store } from '../stores/store.js';
import type { Filter } from './filter.js';
import { readForm, type Reading } from './form-periods.js';
import { CELL, FLAG_RANGE, formSteps, NO_STEP, SPAN_RANGE, WIDTH } from './form-rows.js';

/** Bounds the memory when a client gives all its events one visit. */
const MAX_MOMENTS = 50_000;

/** Absent when the row's step came after the steps were read, or is beyond their limit. */
function toMoment(piece: Float64Array, row: number, steps: Map<number, RankedStep>): Moment | undefined {
  const stepAndFlags = piece[row + CELL.stepAndFlags] as number;
  const id = Math.floor(stepAndFlags / FLAG_RANGE);
  const step = steps.get(id);
  if (!step && stepAndFlags !== NO_STEP) return undefined;
  const spans = piece[row + CELL.spans] as number;
  const first = Math.floor(spans / SPAN_RANGE);
  return {
    step,
    viewHash: piece[row + CELL.view] as number,
    view: 0,
    simultaneous: false,
    turn: piece[row + CELL.turn] as number,
    flags: (stepAndFlags - id * FLAG_RANGE) | 0,
    ms: (first - 1) | 0,
    hesitation: (spans - first * SPAN_RANGE - 1) | 0,
  };
}

async function countOwners({ pieces, scattered }: Reading, steps: Map<number, RankedStep>): Promise<Tally> {
  const counter = new FillCounter();
  const count = (owner: number, moments: Moment[]) => counter.add(toHistory(owner > 0, moments));
  const held = new Map<number, Moment[]>(scattered.map((owner) => [owner, []]));
  let owner = 0;
  let moments: Moment[] = [];

  function take(piece: Float64Array): void {
    for (let row = 0; row < piece.length; row += WIDTH) {
      if (piece[row + CELL.owner] !== owner) {
        if (!held.has(owner)) count(owner, moments);
        owner = piece[row + CELL.owner] as number;
        moments = held.get(owner) ?? [];
      }
      const moment = toMoment(piece, row, steps);
      if (moment && moments.length < MAX_MOMENTS) moments.push(moment);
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
