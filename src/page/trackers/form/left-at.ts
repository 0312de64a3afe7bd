import type { Place } from './fields/field.js';

/**
 * The field at which a fill would count as left. It is the one that the person last entered or changed. After a refusal
 * it is the first refused field, until they change one.
 */
export class LeftAt {
  place?: Place;
  /** The position in the form of the field that the last try was refused for. */
  #refusedRank?: number;

  enter(place: Place): void {
    if (this.#refusedRank === undefined) this.place = place;
  }

  change(place: Place): void {
    this.tryAgain();
    this.enter(place);
  }

  tryAgain(): void {
    this.#refusedRank = undefined;
  }

  /**
   * @param place absent for a refusal of the whole form.
   * @param rank the field's position. A library may report the last field first.
   */
  refuse(place = this.place, rank = Infinity): void {
    if (this.#refusedRank !== undefined && rank >= this.#refusedRank) return;
    this.place = place;
    this.#refusedRank = rank;
  }
}
