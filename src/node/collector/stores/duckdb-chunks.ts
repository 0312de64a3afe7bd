import type { DuckDBDataChunk } from '@duckdb/node-api';

const PIECE_ROWS = 128;

export function withNumbers<Result>(rows: Record<string, unknown>[]): Result[] {
  for (const row of rows) {
    for (const [name, value] of Object.entries(row)) if (typeof value === 'bigint') row[name] = Number(value);
  }
  return rows as Result[];
}

export function* inPieces<Result>(chunk: DuckDBDataChunk, names: string[]): Iterable<Result[]> {
  const columns = names.map((name, index) => ({ name, vector: chunk.getColumnVector(index) }));
  const rowAt = (row: number) => Object.fromEntries(columns.map(({ name, vector }) => [name, vector.getItem(row)]));
  for (let first = 0, { rowCount } = chunk; first < rowCount; first += PIECE_ROWS) {
    const length = Math.min(PIECE_ROWS, rowCount - first);
    yield withNumbers<Result>(Array.from({ length }, (_, offset) => rowAt(first + offset)));
  }
}

/** Copies a chunk of doubles into `numbers` from `start`, row after row. Returns where they end. */
export function copyNumbers(chunk: DuckDBDataChunk, numbers: Float64Array, start: number): number {
  const { rowCount, columnCount } = chunk;
  for (let column = 0; column < columnCount; column++) {
    const vector = chunk.getColumnVector(column);
    for (let row = 0, at = start + column; row < rowCount; row++, at += columnCount) {
      numbers[at] = vector.getItem(row) as number;
    }
  }
  return start + rowCount * columnCount;
}

export function asNumbers(chunk: DuckDBDataChunk): Float64Array {
  const numbers = new Float64Array(chunk.rowCount * chunk.columnCount);
  copyNumbers(chunk, numbers, 0);
  return numbers;
}
