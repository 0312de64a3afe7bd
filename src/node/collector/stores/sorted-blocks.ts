import type { Block, Dialect, OwnerQuery } from './store.js';

export function selectNumbers(dialect: Dialect, { period, parts }: OwnerQuery): string {
  const selects = parts.map(({ where, cells }) => {
    const columns = cells.map((cell, index) => `${dialect.double(cell)} AS cell_${index}`);
    return `SELECT ${columns.join()} FROM ${dialect.events} WHERE ${period} AND ${where}`;
  });
  return selects.join(' UNION ALL ');
}

/** Has the store sort the rows by owner. That suits rows kept in any order, and spills to disk as it needs. */
export async function* sortedBlocks(
  dialect: Dialect,
  query: OwnerQuery,
  read: (sql: string, width: number) => AsyncIterable<Float64Array>,
): AsyncIterable<Block> {
  const width = query.parts[0]?.cells.length ?? 1;
  for await (const numbers of read(`SELECT * FROM (${selectNumbers(dialect, query)}) ORDER BY cell_0`, width)) {
    const last = numbers[numbers.length - width];
    if (numbers.length) yield { numbers, continues: (owner) => owner === last };
  }
}
