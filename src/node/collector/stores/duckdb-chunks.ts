import type { DuckDBDataChunk } from '@duckdb/node-api';

const PIECE_ROWS = 128;

export function withNumbers<Result>(rows: Record<string, unknown>[]): Result[] {
  for (const row of rows) {
    for (const name in row) if (typeof row[name] === 'bigint') row[name] = Number(row[name]);
  }
  return rows as Result[];
}

export function* inPieces<Result>(chunk: DuckDBDataChunk, names: string[]): Iterable<Result[]> {
  const columns = names.map((name, index) => ({ name, vector: chunk.getColumnVector(index) }));
  function rowAt(index: number) {
    const row: Record<string, unknown> = {};
    for (const { name, vector } of columns) row[name] = vector.getItem(index);
    return row;
  }
  for (let first = 0, { rowCount } = chunk; first < rowCount; first += PIECE_ROWS) {
    const length = Math.min(PIECE_ROWS, rowCount - first);
    yield withNumbers<Result>(Array.from({ length }, (_, offset) => rowAt(first + offset)));
  }
}
