import { randomBytes } from 'node:crypto';
import type { Row } from '../columns.js';
import type { KeptFills } from './duckdb-kept.js';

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
  /** The list of the pieces of a text between tabs. */
  splitAtTabs(text: string): string;
  /** The item of a list at a place from 1. Null for the place 0. */
  item(list: string, place: string): string;
  /** The place of an item in a list, from 1; 0 when it is absent. */
  position(list: string, item: string): string;
  /** The `form_step` of a row. */
  formStep: string;
  /** The operator that looks in a subquery over all events, wherever they are kept. */
  among: string;
  /** Joins a subquery that has at most one row for each key. */
  join(kind: 'LEFT' | 'INNER'): string;
  /** Whether `WITH` can name a subquery, so that it runs once. */
  namesSubqueries: boolean;
  /** The integer that a text of digits spells. */
  integer(text: string): string;
  /** A text's hash, as an unsigned integer. */
  hash(text: string): string;
  /** The last `count` bits of an integer that is not negative, as a signed one. */
  lowBits(value: string, count: number): string;
  /** A value in the type that `Store.byOwner` reads. */
  double(value: string): string;
}

/** Asks for a row of numbers for each of some events. */
export interface OwnerQuery {
  /** The condition on time, which the store can weigh cheaply. */
  period: string;
  /**
   * The events, in parts whose conditions have no OR, since a store tests those while it reads. The first of the cells
   * says whose event it is, and is never 0.
   */
  parts: { where: string; cells: string[] }[];
}

/** Some of the rows for an `OwnerQuery`, one after another and in no order. */
export interface Block {
  numbers: Float64Array;
  /** Whether a later block may have more rows of this owner. */
  continues(owner: number): boolean;
}

export interface Store {
  readonly dialect: Dialect;
  /** The least time from the start of one `append` to the next, in milliseconds. */
  readonly writeInterval: number;
  /** Whether `append` knows a repeat, or leaves it to be merged later. */
  readonly findsRepeats: boolean;
  /** Only a store with one writer can know when what it has worked out no longer holds. */
  readonly kept?: KeptFills;
  /** Resolves once the rows are stored, with those not known to be repeats. One call at a time. */
  append(rows: Row[]): Promise<Row[]>;
  addJourney(id: string, received: number, json: string): Promise<void>;
  query<Result>(sql: string): Promise<Result[]>;
  /** Yields the result in pieces, and reads on only as they are taken. */
  stream<Result>(sql: string): AsyncIterable<Result[]>;
  /** Hands over millions of rows in bounded memory. A block's numbers are good until the next block is asked for. */
  byOwner(query: OwnerQuery): AsyncIterable<Block>;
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
