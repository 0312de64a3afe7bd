const PROBES = 8;
/** With 8 probes, about 6 in a million new ids look familiar to a full layer. */
const BITS_PER_ID = 32;
const SMALLEST_LAYER = 2 ** 24;
/** 128 MB. A layer of this size takes ids without end: lookups get more frequent, and memory stays bounded. */
const LARGEST_LAYER = 2 ** 30;

/**
 * A growing Bloom filter over the hashes of the stored ids. It spares nearly every new event a lookup in the table,
 * whatever its `ts` says. A unique index would do the same at a tenth of the speed and several times the memory.
 */
export class IdFilter {
  #layers: Int32Array[] = [];
  #current: Int32Array;
  #room = 0;

  constructor(expected: number) {
    this.#current = this.#addLayer(2 ** Math.ceil(Math.log2(1.5 * expected * BITS_PER_ID)));
  }

  add(hash: number): void {
    const size = this.#current.length * 32;
    if (this.#room-- <= 0 && size < LARGEST_LAYER) this.#current = this.#addLayer(size * 4);
    const words = this.#current;
    for (let probe = 0; probe < PROBES; probe++) {
      const bit = bitOf(hash, probe, words);
      words[bit >>> 5] = (words[bit >>> 5] ?? 0) | (1 << bit);
    }
  }

  /** False means that the hash was never added. */
  mayHave(hash: number): boolean {
    return this.#layers.some((words) => {
      for (let probe = 0; probe < PROBES; probe++) {
        const bit = bitOf(hash, probe, words);
        if (!((words[bit >>> 5] ?? 0) & (1 << bit))) return false;
      }
      return true;
    });
  }

  #addLayer(wanted: number): Int32Array {
    const size = Math.min(Math.max(wanted, SMALLEST_LAYER), LARGEST_LAYER);
    const words = new Int32Array(size / 32);
    this.#layers.push(words);
    this.#room = size / BITS_PER_ID;
    return words;
  }
}

function bitOf(hash: number, probe: number, words: Int32Array): number {
  const stride = Math.imul(hash / 2 ** 22, 0x9e3779b1) | 1;
  return ((hash | 0) + probe * stride) & (words.length * 32 - 1);
}
