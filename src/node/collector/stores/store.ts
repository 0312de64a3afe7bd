// What the collector needs of a database. DuckDB and ClickHouse each implement `Store`, in the files that bear their
// names. Queries are written once, and ask the store's `Dialect` for what is spelt differently.

import { randomBytes } from 'node:crypto';
import { type Row, SCHEMA_VERSION } from '../columns.js';
import type { Derived, DerivedTable, GroupId } from '../visits/tables.js';

/** The name of the state that says how far events have been derived. */
export const DERIVED_STATE = 'derived';

export type Table = 'track_events' | 'track_journeys';

/** The few things that the stores' SQL spells differently. The queries are otherwise written once. */
export interface Dialect {
  /** The events, with each id once. */
  events: string;
  /** The events, perhaps with repeats, and each with its `stored` even if an earlier schema had none. */
  arrivals: string;
  groups: string;
  /** @param forReader the condition on `READER_COLUMNS`. Default: the rows for the collector's owner. */
  table(name: keyof Derived, forReader?: string): string;
  /** The clause that puts an export in order, if its rows are not. */
  exportOrder: string;
  /** A string literal. */
  text(value: string): string;
  /** What stands in the brackets of `IN`, for a list that may be long. */
  integers(values: number[]): string;
  /** One row for each item of a list. */
  each(list: string): string;
  /** The list of the pieces of a text between one character. */
  split(text: string, character: string): string;
  /** What a text has before and after the first place of another, which must be in it. */
  before(text: string, mark: string): string;
  after(text: string, mark: string): string;
  /** The list of the items of a `tabList`. */
  items(text: string): string;
  /** The item of a list at a place from 1. Null for the place 0. */
  item(list: string, place: string): string;
  /** The place of an item in a list, from 1; 0 when it is absent. */
  position(list: string, item: string): string;
  /** For a list of texts, the list that says which of them are empty. */
  blanks(list: string): string;
  /** These two take a pattern in the syntax that RE2 and JavaScript share. The second gives its first group. */
  matches(text: string, pattern: string): string;
  extract(text: string, pattern: string): string;
  /** Keeps every pair of rows that match. */
  join: string;
  /** Also keeps a row that matches none. The other side's texts are then null or empty. */
  leftJoin: string;
  /** Joins the texts of a group's rows, in any order. */
  concatAll(text: string): string;
  /** The months since the year 0, for the days since 1970. */
  monthOf(day: string): string;
  /** Whether `WITH` can name a subquery, so that it runs once. */
  namesSubqueries: boolean;
  /** The exact median of the integers that meet a condition, or null. */
  median(value: string, condition: string): string;
  /** A text's hash, as an unsigned integer. */
  hash(text: string): string;
  asText(number: string): string;
  /** The same value, which the store must not take for a constant. */
  asColumn(value: string): string;
  double(value: string): string;
  /** A number, or a text of digits, as the type of the integer columns. An empty text gives 0. */
  integer(value: string): string;
}

/** What a query needs of a store. */
export interface Reader {
  readonly dialect: Dialect;
  /** The signal stops the query in the store too. */
  query<Result>(sql: string, signal?: AbortSignal): Promise<Result[]>;
  /** Yields the result in pieces, and reads on only as they are taken. */
  stream<Result>(sql: string, signal?: AbortSignal): AsyncIterable<Result[]>;
}

/** Derived rows in the form that a store takes, by table. */
export type Encoded = Partial<Record<DerivedTable, Uint8Array>>;

export interface Store extends Reader {
  readonly engine: 'duckdb' | 'clickhouse';
  /** The least time from the start of one `append` to the next, in milliseconds. */
  readonly writeInterval: number;
  /** Whether `append` knows a repeat, or leaves it to be merged later. */
  readonly findsRepeats: boolean;
  /** How far apart the clocks and the writes of collectors that share it may be. 0 where there can be only one. */
  readonly settleMs: number;
  /** No event that has been acknowledged has a later `stored`. */
  lastStored(): number;
  /** No event that is still to come will have this `stored`, or an earlier one. */
  settledUntil(): number;
  /** Resolves once the rows are stored, with those not known to be repeats. One call at a time. */
  append(rows: Row[]): Promise<Row[]>;
  addJourney(id: string, received: number, json: string): Promise<void>;
  /** Resolves once the rows are gone. */
  remove(table: Table, condition: string): Promise<void>;
  /** A text that changes whenever events are deleted, by whichever process, and costs no look at the events. */
  deletionMark(): Promise<string>;
  /** Adds derived rows, in the place of all that these groups had. */
  replaceGroups(replaced: GroupId[], rows: Encoded): Promise<void>;
  /** Removes from the disk what `replaceGroups` may only have hidden. */
  eraseReplaced(groups: GroupId[], version: number): Promise<void>;
  removeGroupsBegunBefore(time: number): Promise<void>;
  /** Small texts that all collectors of the store share. */
  readState(name: string): Promise<string | undefined>;
  writeState(name: string, value: string): Promise<void>;
  /** The value under a name. If there is none, the first to be proposed. */
  agree(name: string, proposal: string): Promise<string>;
  /** Removes the agreed values whose names start so, but for one. */
  forgetAgreed(start: string, except: string): Promise<void>;
  /** Rejects when the store cannot be used. */
  ping(): Promise<void>;
  /** The token kept with the data, made on first use. */
  token(): Promise<string>;
  close(): Promise<void>;
}

/** 144 random bits, safe in a URL and as a command's argument. */
export const newSecret = (): string => randomBytes(18).toString('hex');

/** A store's schema version, if it is this one or can be migrated to it. */
export function readVersion(text: string, place: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= SCHEMA_VERSION) return Number(text);
  throw new Error(`${place} has schema version ${text}, and this track-elements reads version ${SCHEMA_VERSION}.`);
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
