/** Most stays and hesitations are below this many milliseconds. */
const SMALL = 2 ** 16;
/** From this many values on, a counter for each small one takes less room than the list. */
const MANY = 2 ** 15;

/** The exact median of whole numbers from 0 up. */
export class Median {
  #listed: number[] = [];
  #counts: Uint32Array | undefined;
  #size = 0;

  add(value: number): void {
    this.#size++;
    this.#keep(value);
    if (this.#size !== MANY) return;
    this.#counts = new Uint32Array(SMALL);
    for (const listed of this.#listed.splice(0)) this.#keep(listed);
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

  #keep(value: number): void {
    if (this.#counts && value < SMALL) (this.#counts[value] as number)++;
    else this.#listed.push(value);
  }
}
