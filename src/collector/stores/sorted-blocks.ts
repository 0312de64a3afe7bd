import type { Block, Dialect, OwnerQuery } from './store.js';

export function selectNumbers(dialect: Dialect, { owner, cells, period, where }: OwnerQuery): string {
  const columns = [owner, ...cells].map((cell, index) => `${dialect.double(cell)} AS cell_${index}`);
  return `SELECT ${columns.join()} FROM ${dialect.events} WHERE ${period} AND (${where})`;
}

/** Has the store sort the rows by owner. That suits rows kept in any order, and spills to disk as it needs. */
export async function* sortedBlocks(
  dialect: Dialect,
  query: OwnerQuery,
  read: (sql: string, width: number) => AsyncIterable<Float64Array>,
): AsyncIterable<Block> {
  const width = 1 + query.cells.length;
  for await (const numbers of read(`${selectNumbers(dialect, query)} ORDER BY cell_0`, width)) {
    const last = numbers[numbers.length - width];
    if (numbers.length) yield { numbers, continues: (owner) => owner === last };
  }
}
