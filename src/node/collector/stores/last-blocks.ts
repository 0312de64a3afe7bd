const SPANS = 0x8000;

/**
 * The last block in which each owner has a row. It holds millions in six bytes a slot, where a `Map` would take ten
 * times that. Two owners may be taken for one, which only makes the earlier wait longer.
 */
export class LastBlocks {
  /** The rows of owners that had been seen in an earlier block, and so a measure of those that must wait. */
  rowsApart = 0;
  #keys = new Int32Array(2 ** 16);
  /** The block plus one, and `SPANS` if there was an earlier one. */
  #blocks = new Uint16Array(2 ** 16);
  #size = 0;

  /** Blocks are added in order. */
  add(owners: Float64Array, block: number): void {
    for (let index = 0, previous = 0, spans = 0; index < owners.length; index++) {
      const owner = owners[index] as number;
      if (owner !== previous) spans = this.#note((previous = owner) | 0, block + 1);
      if (spans) this.rowsApart++;
    }
  }

  lastOf(owner: number): number {
    return ((this.#blocks[this.#slotOf(owner | 0)] as number) & ~SPANS) - 1;
  }

  #slotOf(key: number): number {
    const mask = this.#keys.length - 1;
    let slot = key & mask;
    while (this.#blocks[slot] && this.#keys[slot] !== key) slot = (slot + 1) & mask;
    return slot;
  }

  #note(key: number, block: number): number {
    const slot = this.#slotOf(key);
    const known = this.#blocks[slot] as number;
    const spans = known && known !== block ? SPANS : 0;
    this.#keys[slot] = key;
    this.#blocks[slot] = block | spans;
    if (!known && ++this.#size > 0.7 * this.#keys.length) this.#grow();
    return spans;
  }

  #grow(): void {
    const [keys, blocks] = [this.#keys, this.#blocks];
    this.#keys = new Int32Array(2 * keys.length);
    this.#blocks = new Uint16Array(2 * keys.length);
    for (let old = 0; old < keys.length; old++) {
      if (!blocks[old]) continue;
      const slot = this.#slotOf(keys[old] as number);
      this.#keys[slot] = keys[old] as number;
      this.#blocks[slot] = blocks[old] as number;
    }
  }
}
