const PROBES = 8;
/** The probes of one id stay within this many words, so they cost one trip to memory and not eight. */
const BLOCK_WORDS = 32;
/** With 8 probes, about one in 100,000 new ids looks familiar to a full layer. */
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
    const block = blockOf(hash, words);
    for (let probe = 0, state = seedOf(hash); probe < PROBES; probe++, state = nextState(state)) {
      (words[block + (state >>> 27)] as number) |= 1 << (state >>> 22);
    }
  }

  /** False means that the hash was never added. */
  mayHave(hash: number): boolean {
    return this.#layers.some((words) => {
      const block = blockOf(hash, words);
      for (let probe = 0, state = seedOf(hash); probe < PROBES; probe++, state = nextState(state)) {
        if (!((words[block + (state >>> 27)] as number) & (1 << (state >>> 22)))) return false;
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

const blockOf = (hash: number, words: Int32Array) => ((hash | 0) << 5) & (words.length - BLOCK_WORDS);
/** The top ten bits of each state name a word of the block and a bit of it. */
const nextState = (state: number) => (Math.imul(state, 0x2c9277b5) + 0x3c6ef35f) | 0;
const seedOf = (hash: number) => Math.imul(hash / 2 ** 21, 0x9e3779b1);
