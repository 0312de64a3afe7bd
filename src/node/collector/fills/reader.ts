import { type FormStep, USED } from '../form-step.js';
import { COUNTED, FLAG_RANGE, FROM_ORIGIN, SELECTED, SPAN_RANGE, VIEW_RANGE } from '../queries/form-rows.js';
import { CELL, type OwnedRows } from '../queries/owners.js';
import { TURNS_PER_MS } from '../row.js';
import type { Fill } from './fill.js';
import type { RankedStep } from './history.js';
import { Patterns } from './patterns.js';

/** What differs between fills of the same steps. It is good until the next fill. */
export interface Occurrence {
  owner: number;
  agent: number;
  /** The turns of its first and last events, and of its conversion or else -1. */
  first: number;
  last: number;
  converted: number;
  /** These are -1 when they are not known. The lists have an item for each of the pattern's uses. */
  msToConvert: number;
  stays: number[];
  hesitations: number[];
}

/** Takes the fills of a form. It keeps what it likes of each different one as a `Pattern`. */
export interface FillTaker<Pattern> {
  describe(fill: Fill, hasVisit: boolean, uses: FormStep[]): Pattern;
  take(pattern: Pattern, occurrence: Occurrence): void;
  /** The pattern will not be passed again. */
  finish?(pattern: Pattern): void;
}

/** The numbers are places in a history. */
interface Placed<Pattern> {
  pattern: Pattern;
  first: number;
  last: number;
  conversion: number;
  uses: number[];
}

/** Finds the fills that a filter takes, an owner at a time. */
export class FillReader<Pattern> {
  readonly #patterns: Patterns<Placed<Pattern>>;
  readonly #taker: FillTaker<Pattern>;
  readonly #found: Occurrence = {
    ...{ owner: 0, agent: 0, first: 0, last: 0, converted: 0, msToConvert: 0 },
    ...{ stays: [], hesitations: [] },
  };

  constructor(steps: Map<number, RankedStep>, taker: FillTaker<Pattern>) {
    this.#taker = taker;
    this.#patterns = new Patterns<Placed<Pattern>>(
      steps,
      (fill, hasVisit, placeOf) => {
        const places = fill.entries.map(placeOf).sort((one, other) => one - other);
        const uses = fill.entries.filter(({ step }) => step.kind === USED);
        return {
          pattern: taker.describe(
            fill,
            hasVisit,
            uses.map(({ step }) => step),
          ),
          first: places[0] as number,
          last: places.at(-1) as number,
          conversion: placeOf(fill.conversion),
          uses: uses.map(placeOf),
        };
      },
      ({ pattern }) => taker.finish?.(pattern),
    );
  }

  add(rows: OwnedRows): void {
    const { numbers, starts } = rows;
    // A visit's source and campaign are those of its first event.
    if (!((numbers[(starts[0] as number) + CELL.stepAndFlags] as number) & FROM_ORIGIN)) return;
    for (const placed of this.#patterns.of(rows)) this.#read(placed, numbers);
  }

  finish(): void {
    this.#patterns.forget();
  }

  /** A fill counts whole or not at all: by its first event's time and sender, if any event while it lasts is selected. */
  #read({ pattern, first, last, conversion, uses }: Placed<Pattern>, numbers: Float64Array): void {
    const { starts } = this.#patterns;
    const cell = (place: number, offset: number) => numbers[(starts[place] as number) + offset] as number;
    const isSelected = (stepAndFlags: number) => stepAndFlags >= FLAG_RANGE && stepAndFlags & SELECTED;
    if (!(cell(first, CELL.stepAndFlags) & COUNTED)) return;
    for (let place = first; !isSelected(cell(place, CELL.stepAndFlags));) if (++place > last) return;

    const found = this.#found;
    let began = Infinity;
    uses.forEach((place, index) => {
      const spans = cell(place, CELL.detail);
      const ms = (found.stays[index] = ((spans / SPAN_RANGE) | 0) - 1);
      found.hesitations[index] = (spans & (SPAN_RANGE - 1)) - 1;
      // The event is raised at the end of the stay.
      began = Math.min(began, Math.floor(cell(place, CELL.turn) / TURNS_PER_MS) - Math.max(ms, 0));
    });
    found.owner = cell(first, CELL.owner);
    found.agent = (cell(first, CELL.viewAndAgent) / VIEW_RANGE) | 0;
    found.first = cell(first, CELL.turn);
    found.last = cell(last, CELL.turn);
    found.converted = conversion < 0 ? -1 : cell(conversion, CELL.turn);
    found.msToConvert = conversion < 0 ? -1 : Math.max(-1, Math.floor(found.converted / TURNS_PER_MS) - began);
    this.#taker.take(pattern, found);
  }
}
