import type { Screenshot } from '../verify/screenshots.js';
import type { Place } from './found-events.js';

/** One cause, however many pages show it. */
export interface Finding {
  /** Otherwise it is only listed. */
  fails: boolean;
  title: string;
  planned?: string;
  found?: string;
  mend?: string;
  /** The events that it concerns. */
  events: Set<string>;
  places: Place[];
  screenshot?: Screenshot;
}

export class Findings {
  readonly #byCause = new Map<string, Finding>();

  /** Adds a place to the finding with this cause. The first to be added gives the words. */
  add(cause: unknown[], words: Omit<Finding, 'events' | 'places'>, place?: Place, event?: string): Finding {
    const key = JSON.stringify(cause);
    const finding = this.#byCause.get(key) ?? { ...words, events: new Set(), places: [] };
    this.#byCause.set(key, finding);
    if (place) finding.places.push(place);
    if (event) finding.events.add(event);
    return finding;
  }

  /** Those that fail come first. */
  get all(): Finding[] {
    return [...this.#byCause.values()].sort((one, other) => Number(other.fails) - Number(one.fails));
  }
}

/** The cards of one template differ in their names. */
export const withoutName = (markup = ''): string => markup.replace(/( name| data-track-\w+)=".*"/s, '$1');
