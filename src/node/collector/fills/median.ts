/** Most stays and hesitations are below this many milliseconds. */
const SMALL = 2 ** 16;
/** From this many values on, a counter for each small one takes less room than the list. */
const MANY = 2 ** 15;

/** The exact median of whole numbers from 0 up. */
export class Median {
  #listed: number[] = [];
  #counts: Uint32Array | undefined;
  #size = 0;

  /** A value below 0 stands for one that is not known, and is left out. */
  add(value: number, times = 1): void {
    if (value < 0) return;
    this.#size += times;
    if (!this.#counts && this.#size >= MANY) {
      this.#counts = new Uint32Array(SMALL);
      for (const listed of this.#listed.splice(0)) this.#keep(listed, 1);
    }
    this.#keep(value, times);
  }

  /** Null when there are no values. */
  value(): number | null {
    if (!this.#size) return null;
    const sorted = Float64Array.from(this.#listed).sort();
    const at = (place: number) => {
      const small = this.#counts?.findIndex((count) => (place -= count) < 0) ?? -1;
      return small < 0 ? (sorted[place] as number) : small;
    };
    return (at((this.#size - 1) >> 1) + at(this.#size >> 1)) / 2;
  }

  #keep(value: number, times: number): void {
    if (this.#counts && value < SMALL) (this.#counts[value] as number) += times;
    else while (times--) this.#listed.push(value);
  }
}
