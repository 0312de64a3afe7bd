import { USED } from '../form-step.js';
import { FROM_ORIGIN, IN_TIME, SELECTED, SPAN_RANGE, VIEW_RANGE } from '../queries/form-rows.js';
import { CELL, type OwnedRows } from '../queries/owners.js';
import { TURNS_PER_MS } from '../row.js';
import type { Fill } from './fill.js';
import type { RankedStep } from './history.js';
import { Patterns } from './patterns.js';
import { type FieldTally, Tally } from './tally.js';

/** A fill that every history of the same steps has. The numbers are places in such a history. */
interface Pattern {
  fill: Fill;
  hasVisit: boolean;
  places: number[];
  uses: { place: number; field: FieldTally }[];
  conversion: number;
  /** How often it happened, by the code of the agent. */
  times: Map<number, number>;
}

/** Counts the fills of one form into a tally, an owner at a time. */
export class FillCounter {
  readonly #tally = new Tally();
  readonly #patterns: Patterns<Pattern>;

  constructor(steps: Map<number, RankedStep>) {
    this.#patterns = new Patterns<Pattern>(
      steps,
      (fill, hasVisit, placeOf) => ({
        fill,
        hasVisit,
        places: fill.entries.map(placeOf),
        uses: fill.entries
          .filter(({ step }) => step.kind === USED)
          .map((entry) => ({ place: placeOf(entry), field: this.#tally.field(entry.step) })),
        conversion: placeOf(fill.conversion),
        times: new Map(),
      }),
      ({ fill, hasVisit, times }) => times.size && this.#tally.add(fill, hasVisit, times),
    );
  }

  add(rows: OwnedRows): void {
    const { numbers, starts } = rows;
    // A visit's source and campaign are those of its first event.
    if (!((numbers[(starts[0] as number) + CELL.stepAndFlags] as number) & FROM_ORIGIN)) return;
    for (const pattern of this.#patterns.of(rows)) this.#count(pattern, numbers);
  }

  /** The tally of all that has been added. */
  flush(): Tally {
    this.#patterns.forget();
    return this.#tally;
  }

  /** A fill counts whole or not at all: in the time where it began, if any of its events meets the rest of the filter. */
  #count({ places, uses, conversion, times }: Pattern, numbers: Float64Array): void {
    const { starts } = this.#patterns;
    const cell = (place: number, offset: number) => numbers[(starts[place] as number) + offset] as number;
    const first = places[0] as number;
    if (!(cell(first, CELL.stepAndFlags) & IN_TIME)) return;
    if (!places.some((place) => cell(place, CELL.stepAndFlags) & SELECTED)) return;
    const agent = (cell(first, CELL.viewAndAgent) / VIEW_RANGE) | 0;
    times.set(agent, (times.get(agent) ?? 0) + 1);

    let began = Infinity;
    for (const { place, field } of uses) {
      const spans = cell(place, CELL.detail);
      const ms = ((spans / SPAN_RANGE) | 0) - 1;
      const hesitation = (spans & (SPAN_RANGE - 1)) - 1;
      if (ms >= 0) field.stays.add(ms);
      if (hesitation >= 0) field.hesitations.add(hesitation);
      // The event is raised at the end of the stay.
      began = Math.min(began, Math.floor(cell(place, CELL.turn) / TURNS_PER_MS) - Math.max(ms, 0));
    }
    const span = conversion < 0 ? -1 : Math.floor(cell(conversion, CELL.turn) / TURNS_PER_MS) - began;
    if (span >= 0) this.#tally.timesToConvert.add(span);
  }
}
