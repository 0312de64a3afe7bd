import { USED } from '../form-step.js';
import { IN_TIME, SELECTED } from '../queries/form-rows.js';
import type { Entry, Fill } from './fill.js';
import type { History, Moment } from './history.js';
import { type FieldTally, Tally } from './tally.js';
import { fillsOfView } from './view-fill.js';
import { fillsOfVisit } from './visit-fills.js';

/** Bounds the memory of the patterns that are kept, in events. */
const MAX_KEPT = 500_000;

/** A fill that every history of the same steps has. The numbers are places in such a history. */
interface Pattern {
  fill: Fill;
  hasVisit: boolean;
  places: number[];
  uses: { place: number; field: FieldTally }[];
  conversion: number;
  times: number;
}

/** The same for histories that differ only in their times. */
function signatureOf({ hasVisit, moments }: History): string {
  let signature = hasVisit ? 'visit' : 'view';
  for (const { step, view } of moments) signature += step ? ` ${view}:${step.rank}` : ' page';
  return signature;
}

/** Counts histories into a tally. Most people go through a form in one of a few ways, so each way is worked out once. */
export class FillCounter {
  readonly #tally = new Tally();
  readonly #patterns = new Map<string, Pattern[]>();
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
      const { ms, hesitation, clock } = at(place);
      if (ms >= 0) field.stays.add(ms);
      if (hesitation >= 0) field.hesitations.add(hesitation);
      // The event is raised at the end of the stay.
      began = Math.min(began, clock - Math.max(ms, 0));
    }
    if (conversion >= 0 && at(conversion).clock >= began) this.#tally.timesToConvert.add(at(conversion).clock - began);
  }
}
