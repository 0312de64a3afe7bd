import type { OwnerQuery, Store } from '../stores/store.js';

/** Where each number is in a row. Each column adds to the time of reading, so most hold two things. */
export const CELL = { owner: 0, turn: 1, viewAndAgent: 2, stepAndFlags: 3, detail: 4 } as const;
const WIDTH = Object.keys(CELL).length;

/** Bounds the memory when a client gives all its events one visit. */
export const MAX_ROWS_OF_OWNER = 50_000;

/** The rows of one visit, or of one page view that has no visit. They are good until the next owner's. */
export interface OwnedRows {
  numbers: Float64Array;
  /** Where each row starts in `numbers`, in the order in which the events happened. */
  starts: Int32Array;
  count: number;
}

const cellOf = (numbers: Float64Array, start: number, cell: number) => numbers[start + cell] as number;

/** Ties are broken by what the rows say, so the order does not depend on how they arrived. */
const compare = (numbers: Float64Array, one: number, other: number) =>
  cellOf(numbers, one, CELL.turn) - cellOf(numbers, other, CELL.turn) ||
  (cellOf(numbers, one, CELL.viewAndAgent) | 0) - (cellOf(numbers, other, CELL.viewAndAgent) | 0) ||
  cellOf(numbers, one, CELL.stepAndFlags) - cellOf(numbers, other, CELL.stepAndFlags) ||
  cellOf(numbers, one, CELL.detail) - cellOf(numbers, other, CELL.detail);

/** An owner's rows are few and nearly in order, and inserting then takes a fraction of the time of `sort`. */
function putInOrder({ numbers, starts, count }: OwnedRows): void {
  if (count > 200) return void starts.subarray(0, count).sort((one, other) => compare(numbers, one, other));
  for (let next = 1; next < count; next++) {
    const start = starts[next] as number;
    let place = next;
    for (; place && compare(numbers, starts[place - 1] as number, start) > 0; place--) {
      starts[place] = starts[place - 1] as number;
    }
    starts[place] = start;
  }
}

/** Chains the rows of each owner in a block. A hash table of its own is several times as quick as a `Map`. */
class Chains {
  /** By slot, an owner's first row plus one. */
  firsts = new Int32Array();
  /** By row, the same owner's next one plus one. */
  nexts = new Int32Array();

  /** Returns the first row of each owner. */
  link(numbers: Float64Array): number[] {
    const rows = numbers.length / WIDTH;
    const mask = 2 ** Math.ceil(Math.log2(rows + 2)) - 1;
    if (this.firsts.length <= mask) [this.firsts, this.nexts] = [new Int32Array(mask + 1), new Int32Array(mask + 1)];
    const { firsts, nexts } = this;
    firsts.fill(0, 0, mask + 1);
    const used: number[] = [];
    for (let row = rows - 1, slot = 0, previous = 0; row >= 0; row--) {
      const owner = numbers[row * WIDTH] as number;
      if (owner !== previous) {
        previous = owner;
        slot = owner & mask;
        while (firsts[slot] && numbers[((firsts[slot] as number) - 1) * WIDTH] !== owner) slot = (slot + 1) & mask;
        if (!firsts[slot]) used.push(slot);
      }
      nexts[row] = firsts[slot] as number;
      firsts[slot] = row + 1;
    }
    return used.map((slot) => (firsts[slot] as number) - 1);
  }
}

/** Calls `take` once for each owner, with all its rows. */
export async function forEachOwner(store: Store, query: OwnerQuery, take: (rows: OwnedRows) => void): Promise<void> {
  const rows: OwnedRows = { numbers: new Float64Array(), starts: new Int32Array(MAX_ROWS_OF_OWNER), count: 0 };
  const waiting = new Map<number, number[]>();
  const chains = new Chains();

  function hand(numbers: Float64Array, count: number): void {
    rows.numbers = numbers;
    rows.count = count;
    putInOrder(rows);
    take(rows);
  }

  function handWaiting(owner: number, cells: number[]): void {
    waiting.delete(owner);
    const count = cells.length / WIDTH;
    for (let row = 0; row < count; row++) rows.starts[row] = row * WIDTH;
    hand(Float64Array.from(cells), count);
  }

  function takeBlock(numbers: Float64Array, continues: (owner: number) => boolean): void {
    const { starts } = rows;
    for (const first of chains.link(numbers)) {
      let count = 0;
      for (let row = first; row >= 0 && count < starts.length; row = (chains.nexts[row] as number) - 1) {
        starts[count++] = row * WIDTH;
      }
      const owner = numbers[first * WIDTH] as number;
      const earlier = waiting.get(owner);
      const goesOn = continues(owner);
      if (!earlier && !goesOn) {
        hand(numbers, count);
        continue;
      }
      const cells = earlier ?? [];
      for (const start of starts.subarray(0, Math.min(count, starts.length - cells.length / WIDTH))) {
        cells.push(...numbers.subarray(start, start + WIDTH));
      }
      if (goesOn) waiting.set(owner, cells);
      else handWaiting(owner, cells);
    }
  }

  for await (const { numbers, continues } of store.byOwner(query)) takeBlock(numbers, continues);
  for (const [owner, cells] of waiting) handWaiting(owner, cells);
}
