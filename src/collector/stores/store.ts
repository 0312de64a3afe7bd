import { randomBytes } from 'node:crypto';
import type { Row } from '../row.js';

export const SCHEMA_VERSION = 2;

export type Table = 'track_events' | 'track_journeys';

/** The few things that the stores' SQL spells differently. The queries are otherwise written once. */
export interface Dialect {
  /** The events, with each id once. */
  events: string;
  /** The clause that puts an export in order, if its rows are not. */
  exportOrder: string;
  /** A string literal. */
  text(value: string): string;
  /** One row for each item of a list. */
  each(list: string): string;
  /** The place of an item in a list, from 1; 0 when it is absent. */
  position(list: string, item: string): string;
  /** The `form_step` of a row. */
  formStep: string;
  /** The operator that looks in a subquery over all events, wherever they are kept. */
  among: string;
  /** A text's hash, as an unsigned integer. */
  hash(text: string): string;
  /** A value in the type that `Store.numbers` reads. */
  double(value: string): string;
}

export interface Store {
  readonly dialect: Dialect;
  /** The least time from the start of one `append` to the next, in milliseconds. */
  readonly writeInterval: number;
  /** How many rows of numbers it sorts at full speed. */
  readonly rowsPerSort: number;
  /** Resolves once the rows are stored, with those not known to be repeats. One call at a time. */
  append(rows: Row[]): Promise<Row[]>;
  addJourney(id: string, received: number, json: string): Promise<void>;
  query<Result>(sql: string): Promise<Result[]>;
  /** Yields the result in pieces, and reads on only as they are taken. */
  stream<Result>(sql: string): AsyncIterable<Result[]>;
  /** Like `stream`, and much quicker, for a result of `width` doubles a row. A piece holds whole rows, one after another. */
  numbers(sql: string, width: number): AsyncIterable<Float64Array>;
  /** Resolves once the rows are gone. */
  remove(table: Table, condition: string): Promise<void>;
  /** Rejects when the store cannot be used. */
  ping(): Promise<void>;
  /** The token kept with the data, made on first use. */
  token(): Promise<string>;
  close(): Promise<void>;
}

/** 144 random bits, safe in a URL and as a command's argument. */
export const newSecret = (): string => randomBytes(18).toString('hex');

export function checkSchema(version: string | undefined, place: string): void {
  if (version === String(SCHEMA_VERSION)) return;
  throw new Error(`${place} has schema version ${version}, and this track-elements reads version ${SCHEMA_VERSION}.`);
}

/** A large file takes a while, and a silent start would look like a hang. */
export function announceMigration(place: string): void {
  console.error(`track-elements: ${place} is moving to schema version ${SCHEMA_VERSION}. It is safe to interrupt.`);
}

/** Loads an optional peer, or says how to get it. */
export async function loadPeer<Module>(name: string, range: string, load: () => Promise<Module>): Promise<Module> {
  try {
    return await load();
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw cause;
    const message = `This store needs the package ${name}. Install it beside track-elements:`;
    throw new Error(`${message}\n\n  npm install ${name}@${range}\n`, { cause });
  }
}
