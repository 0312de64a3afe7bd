import { USED } from '../form-step.js';
import { IN_TIME, SELECTED } from '../queries/form-rows.js';
import type { Entry, Fill } from './fill.js';
import { clockOf, type History, type Moment } from './history.js';
import { type FieldTally, Tally } from './tally.js';
import { fillsOfView } from './view-fill.js';
import { fillsOfVisit } from './visit-fills.js';

/** Bounds the memory of the patterns that are kept, in events. */
const MAX_KEPT = 300_000;

/** A fill that every history of the same steps has. The numbers are places in such a history. */
interface Pattern {
  fill: Fill;
  hasVisit: boolean;
  places: number[];
  uses: { place: number; field: FieldTally }[];
  conversion: number;
  times: number;
}

/** A hash of 53 bits, which is the same for histories that differ only in their times. */
function signatureOf({ hasVisit, moments }: History): number {
  let low = Number(hasVisit);
  let high = moments.length;
  for (const { step, view, simultaneous } of moments) {
    low = Math.imul(low ^ (2 * ((step?.rank ?? -1) + 2) + Number(simultaneous)), 0x85ebca6b);
    low ^= low >>> 15;
    high = Math.imul(high + low + view, 0xc2b2ae35);
    high ^= high >>> 13;
    low = Math.imul(low ^ view, 0x9e3779b1);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/** Counts histories into a tally. Most people go through a form in one of a few ways, so each way is worked out once. */
export class FillCounter {
  readonly #tally = new Tally();
  readonly #patterns = new Map<number, Pattern[]>();
  #kept = 0;

  add(history: History): void {
    const signature = signatureOf(history);
    let patterns = this.#patterns.get(signature);
    if (!patterns) {
      if ((this.#kept += history.moments.length) > MAX_KEPT) this.flush();
      this.#patterns.set(signature, (patterns = this.#patternsOf(history)));
    }
    for (const pattern of patterns) this.#count(pattern, history.moments);
  }

  /** The tally of all that has been added. */
  flush(): Tally {
    for (const { fill, hasVisit, times } of [...this.#patterns.values()].flat()) {
      if (times) this.#tally.add(fill, hasVisit, times);
    }
    this.#patterns.clear();
    this.#kept = 0;
    return this.#tally;
  }

  #patternsOf({ hasVisit, moments }: History): Pattern[] {
    const placed = new Map<Entry | undefined, number>(moments.map((moment, place) => [moment, place]));
    const placeOf = (entry?: Entry) => placed.get(entry) ?? -1;
    return (hasVisit ? fillsOfVisit : fillsOfView)(moments).map((fill) => ({
      fill,
      hasVisit,
      places: fill.entries.map(placeOf),
      uses: fill.entries
        .filter(({ step }) => step.kind === USED)
        .map((entry) => ({ place: placeOf(entry), field: this.#tally.field(entry.step) })),
      conversion: placeOf(fill.conversion),
      times: 0,
    }));
  }

  /** A fill counts whole or not at all: in the time where it began, if any of its events meets the rest of the filter. */
  #count(pattern: Pattern, moments: Moment[]): void {
    const { places, uses, conversion } = pattern;
    const at = (place: number) => moments[place] as Moment;
    if (!(at(places[0] as number).flags & IN_TIME) || !places.some((place) => at(place).flags & SELECTED)) return;
    pattern.times++;

    let began = Infinity;
    for (const { place, field } of uses) {
      const { ms, hesitation } = at(place);
      if (ms >= 0) field.stays.add(ms);
      if (hesitation >= 0) field.hesitations.add(hesitation);
      // The event is raised at the end of the stay.
      began = Math.min(began, clockOf(at(place)) - Math.max(ms, 0));
    }
    const span = conversion < 0 ? -1 : clockOf(at(conversion)) - began;
    if (span >= 0) this.#tally.timesToConvert.add(span);
  }
}
