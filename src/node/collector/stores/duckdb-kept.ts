import type { DuckDBConnection } from '@duckdb/node-api';
import { MARGIN_MS } from '../queries/filter.js';

/** Raise it when the rules for fills change. The hash is here because the agents' codes are made with it. */
const VERSION = `'1 ' || hash('')`;

const CREATE_TABLES = `BEGIN;
  CREATE OR REPLACE TABLE track_spans (name VARCHAR, since BIGINT, until BIGINT);
  CREATE OR REPLACE TABLE track_patterns (id BIGINT, json VARCHAR);
  CREATE OR REPLACE TABLE track_fills (name VARCHAR, time BIGINT, bot BIGINT, visit_hash BIGINT, first BIGINT, last BIGINT,
    converted BIGINT, pattern BIGINT, agent BIGINT, ms_to_convert BIGINT, fields BIGINT[], stays INT[], hesitations INT[]);
  DELETE FROM track_meta WHERE name = 'fills';
  INSERT INTO track_meta VALUES ('fills', ${VERSION});
  COMMIT`;

/** A fill has the time and the sender of its first event. */
const INSERT_FILLS = `INSERT INTO track_fills SELECT $1, time, bot, ${Array.from({ length: 10 }, (_, index) => `cells[${index + 1}]`)}
  FROM (SELECT string_split(line, ' ') AS cells FROM (SELECT unnest(string_split($2::VARCHAR, ';')) AS line))
  JOIN (SELECT visit_hash, turn, min(time) AS time, min(bot) AS bot FROM track_events
    WHERE name = $1 AND form_step != '' AND time >= $3 AND time < $4 GROUP BY visit_hash, turn)
  ON visit_hash = cells[1]::BIGINT AND turn = cells[2]::BIGINT`;
const INSERT_PATTERNS = `INSERT INTO track_patterns SELECT * FROM (
    SELECT split_part(line, '\t', 1)::BIGINT AS id, split_part(line, '\t', 2)
    FROM (SELECT unnest(string_split($1::VARCHAR, '\n')) AS line)
  ) WHERE id NOT IN (SELECT id FROM track_patterns)`;
const DROP_STALE = `DELETE FROM track_fills AS fills WHERE NOT EXISTS
    (FROM track_spans AS spans WHERE spans.name = fills.name AND time >= since AND time < until);
  DELETE FROM track_patterns WHERE id NOT IN (SELECT pattern FROM track_fills)`;

/** The fills of a form that began in a period. */
export interface NewFills {
  name: string;
  from: number;
  to: number;
  /** For each, the columns of `track_fills` from `visit_hash` on, with spaces between. */
  lines: string[];
  /** As JSON, by their ids. */
  patterns: Map<number, string>;
}

interface Access {
  write<Result>(task: (connection: DuckDBConnection) => Promise<Result>): Promise<Result>;
  numbers(sql: string): Promise<Float64Array[]>;
}

async function inTransaction(connection: DuckDBConnection, task: () => Promise<unknown>): Promise<void> {
  await connection.run('BEGIN');
  try {
    await task();
    await connection.run('COMMIT');
  } catch (error) {
    await connection.run('ROLLBACK').catch(() => undefined);
    throw error;
  }
}

/**
 * The fills of past visits, worked out once so that a query over a year need not read every event again. They are
 * derived from the events alone. Whatever could change one shortens its form's span before it is itself written.
 */
export class KeptFills {
  /** For each form, the time in which every fill that began is kept. */
  spans = new Map<string, { from: number; to: number }>();
  /** Goes up whenever rows go that a running query may have counted on. */
  deletions = 0;
  readonly numbers: Access['numbers'];
  readonly #write: Access['write'];
  #earliestChange = Infinity;
  #earliestWatched = Infinity;

  constructor({ write, numbers }: Access) {
    this.#write = write;
    this.numbers = numbers;
  }

  async open(connection: DuckDBConnection): Promise<void> {
    const current = await connection.runAndReadAll(`FROM track_meta WHERE name = 'fills' AND value = ${VERSION}`);
    if (!current.currentRowCount) await connection.run(CREATE_TABLES);
    await this.#readSpans(connection);
  }

  /** The time of the earliest event that came or went since the last call. */
  takeEarliestChange(): number {
    const earliest = this.#earliestChange;
    this.#earliestChange = Infinity;
    return earliest;
  }

  /** Call it before events from this time on are added or deleted. */
  async withdrawFrom(connection: DuckDBConnection, time: number): Promise<void> {
    this.#earliestChange = Math.min(this.#earliestChange, time);
    this.#earliestWatched = Math.min(this.#earliestWatched, time);
    if (![...this.spans.values()].some(({ to }) => to > time - MARGIN_MS)) return;
    await this.#shorten(connection, `until = least(until, ${time - MARGIN_MS})`);
  }

  /** Call it before the events that meet this condition are deleted. Their fills go at once. */
  async withdraw(connection: DuckDBConnection, condition: string): Promise<void> {
    const read = async (sql: string) => (await connection.runAndReadAll(sql)).getRows()[0]?.map(Number) ?? [];
    const [total, first = 0, last = 0] = await read(
      `SELECT count(*), min(time), max(time) FROM track_events WHERE ${condition}`,
    );
    if (!total) return;
    const [older] = await read(`SELECT count(*) FROM track_events WHERE time <= ${last}`);
    this.#earliestWatched = -Infinity;
    // Pruning by age takes only the oldest, and the rest of each span holds.
    if (older === total) await this.#shorten(connection, `since = greatest(since, ${last + 1 + MARGIN_MS})`);
    else await this.withdrawFrom(connection, first);
    this.#earliestChange = Math.min(this.#earliestChange, first);
    this.deletions++;
    await connection.run(DROP_STALE);
  }

  /** Call it before reading the events for `add`. */
  watch(): Promise<unknown> {
    return this.#write(async () => (this.#earliestWatched = Infinity));
  }

  /** Lengthens a form's span. Returns false, and keeps nothing, if the events have changed since `watch`. */
  add({ name, from, to, lines, patterns }: NewFills): Promise<boolean> {
    return this.#write(async (connection) => {
      if (this.#earliestWatched - MARGIN_MS < to || (this.spans.get(name)?.to ?? 0) !== from) return false;
      const since = this.spans.get(name)?.from ?? from;
      await inTransaction(connection, async () => {
        const stale = await connection.run(`DELETE FROM track_fills WHERE name = $1 AND time >= ${from}`, [name]);
        if (stale.rowsChanged) this.deletions++;
        if (lines.length) {
          await connection.run(INSERT_FILLS, [name, lines.join(';'), BigInt(from), BigInt(to)]);
          await connection.run(INSERT_PATTERNS, [[...patterns].map((pair) => pair.join('\t')).join('\n')]);
        }
        await connection.run('DELETE FROM track_spans WHERE name = $1', [name]);
        await connection.run(`INSERT INTO track_spans VALUES ($1, ${since}, ${to})`, [name]);
      });
      this.spans.set(name, { from: since, to });
      return true;
    });
  }

  async #shorten(connection: DuckDBConnection, change: string): Promise<void> {
    await connection.run(`UPDATE track_spans SET ${change}; DELETE FROM track_spans WHERE until <= since`);
    await this.#readSpans(connection);
  }

  async #readSpans(connection: DuckDBConnection): Promise<void> {
    const rows = (await connection.runAndReadAll('FROM track_spans WHERE until > since')).getRows();
    this.spans = new Map(rows.map(([name, from, to]) => [String(name), { from: Number(from), to: Number(to) }]));
  }
}
