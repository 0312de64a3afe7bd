import { FLAG_RANGE } from '../queries/form-rows.js';
import { CELL, MAX_ROWS_OF_OWNER, type OwnedRows } from '../queries/owners.js';
import { TURNS_PER_MS } from '../row.js';
import type { Entry, Fill } from './fill.js';
import { type Moment, type RankedStep, toHistory } from './history.js';
import { fillsOfView } from './view-fill.js';
import { fillsOfVisit } from './visit-fills.js';

/** Bounds the memory of the patterns that are kept, in events. */
const MAX_KEPT = 300_000;

/** Makes what a caller keeps of a fill. `placeOf` gives an entry's place in `Patterns.starts`, or -1. */
type Describe<Pattern> = (fill: Fill, hasVisit: boolean, placeOf: (entry?: Entry) => number) => Pattern;

/** Finds the fills in an owner's rows. Most people go through a form in one of a few ways, so each is worked out once. */
export class Patterns<Pattern> {
  /** Where the rows start that the last call's patterns refer to. */
  readonly starts = new Int32Array(MAX_ROWS_OF_OWNER);
  readonly #ids = new Float64Array(MAX_ROWS_OF_OWNER);
  readonly #views = new Int32Array(MAX_ROWS_OF_OWNER);
  readonly #known = new Map<number, Pattern[]>();
  readonly #steps: Map<number, RankedStep>;
  readonly #describe: Describe<Pattern>;
  readonly #onForget: (pattern: Pattern) => void;
  #count = 0;
  #kept = 0;

  constructor(steps: Map<number, RankedStep>, describe: Describe<Pattern>, onForget: (pattern: Pattern) => void) {
    this.#steps = steps;
    this.#describe = describe;
    this.#onForget = onForget;
  }

  of(rows: OwnedRows): Pattern[] {
    const signature = this.#sign(rows);
    let patterns = this.#known.get(signature);
    if (!patterns) {
      if ((this.#kept += this.#count) > MAX_KEPT) this.forget();
      this.#known.set(signature, (patterns = this.#workOut(rows.numbers)));
    }
    return patterns;
  }

  forget(): void {
    [...this.#known.values()].flat().forEach(this.#onForget);
    this.#known.clear();
    this.#kept = 0;
  }

  /** Picks the rows that matter. Returns a hash of 53 bits, the same for owners that differ only in their times. */
  #sign({ numbers, starts, count }: OwnedRows): number {
    const views = this.#views;
    let low = Number((numbers[starts[0] as number] as number) > 0);
    let high = 0;
    let viewCount = 0;
    let kept = 0;
    for (let index = 0, lastTurn = NaN, lastClock = NaN; index < count; index++) {
      const start = starts[index] as number;
      const id = Math.floor((numbers[start + CELL.stepAndFlags] as number) / FLAG_RANGE);
      const viewHash = (numbers[start + CELL.viewAndAgent] as number) | 0;
      let view = viewCount - 1;
      while (view >= 0 && views[view] !== viewHash) view--;
      if (view < 0) views[(view = viewCount++)] = viewHash;
      else if (!id) continue;
      this.starts[kept] = start;
      this.#ids[kept++] = id;

      const turn = numbers[start + CELL.turn] as number;
      const clock = Math.floor(turn / TURNS_PER_MS);
      const position = 4 * view + (turn === lastTurn ? 2 : 0) + (clock === lastClock ? 1 : 0);
      lastTurn = turn;
      lastClock = clock;
      low = Math.imul(low ^ id, 0x85ebca6b);
      low ^= low >>> 15;
      high = Math.imul(high + low + position + ((id / 2 ** 32) << 12), 0xc2b2ae35);
      high ^= high >>> 13;
      low = Math.imul(low ^ position, 0x9e3779b1) + 1;
    }
    this.#count = kept;
    return (high >>> 11) * 2 ** 32 + (low >>> 0);
  }

  #workOut(numbers: Float64Array): Pattern[] {
    const moments = Array.from(this.starts.subarray(0, this.#count), (start, place): Moment => ({
      // Absent too for a step that came after the steps were read, or is beyond their limit.
      step: this.#steps.get(this.#ids[place] as number),
      viewHash: (numbers[start + CELL.viewAndAgent] as number) | 0,
      turn: numbers[start + CELL.turn] as number,
      view: 0,
      simultaneous: false,
    }));
    const places = new Map<Entry | undefined, number>(moments.map((moment, place) => [moment, place]));
    const hasVisit = (numbers[this.starts[0] as number] as number) > 0;
    const fills = (hasVisit ? fillsOfVisit : fillsOfView)(toHistory(hasVisit, moments));
    return fills.map((fill) => this.#describe(fill, hasVisit, (entry) => places.get(entry) ?? -1));
  }
}
