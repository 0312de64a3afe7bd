// Reads an export back in, for `track-elements import` and `POST /api/events`. `pieces.ts` cuts a file into whole
// lines, and this file turns them into rows.

import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { DEVICES } from '../../../common/dimensions.js';
import { DAY_MS, parseTime } from '../../../common/zone.js';
import { decodeEvent, isRecord, toNumber } from '../../../common/wire/decode-event.js';
import { columnText } from '../../../common/column-text.js';
import { type Row, SENDER_COLUMNS, UNKNOWN_SENDER } from '../columns.js';
import { type Arrival, EARLIEST, isOversized, OVERSIZED, rowsOf } from '../row.js';
import type { Store } from '../stores/store.js';

export const NEWLINE = 10;

export interface BadLine {
  line: number;
  reason: string;
}

export interface Records {
  rows: Row[];
  refused: BadLine[];
  withoutId: number;
  /** The leading records that are taken to come from a store of schema version 1. Absent when there are none. */
  withoutSource?: number;
}

/** What became of some lines. */
export interface Imported extends Omit<Records, 'rows'> {
  accepted: number;
  /** Of those accepted, the ones that the store had already. Null when it cannot tell. */
  repeats: number | null;
}

function timeOf(value: unknown): number | undefined {
  const time = toNumber(value) ?? (typeof value === 'string' ? parseTime(value) : undefined);
  return time !== undefined && time >= EARLIEST && time <= Date.now() + DAY_MS ? Math.round(time) : undefined;
}

/** The line's event, or the reason why it is none. */
function readRecord(text: string, line: number): Arrival | string {
  let record: unknown;
  try {
    record = JSON.parse(text);
  } catch (error) {
    return `not JSON (${columnText((error as Error).message)})`;
  }
  if (!isRecord(record)) return 'not an object';
  const { time: givenTime, bot = false, ...rest } = record;
  const event = decodeEvent(
    Object.fromEntries(Object.entries(rest).filter(([key]) => !Object.hasOwn(UNKNOWN_SENDER, key))),
  );
  if (typeof event === 'string') return event;

  const [key, value] = givenTime === undefined ? ['ts', event.ts] : ['time', givenTime];
  const time = timeOf(value);
  if (value === undefined) return 'has no "time"';
  if (time === undefined) return `its "${key}" must be Unix milliseconds from 2000 until now, not ${columnText(value)}`;
  const agent = { ...UNKNOWN_SENDER, bot: Number(bot) };
  const given = SENDER_COLUMNS.filter((name) => name in record);
  for (const name of given) {
    if (typeof record[name] !== 'string' || !record[name]) return `its "${name}" must be a name`;
    agent[name] = columnText(record[name]);
  }
  if (!DEVICES.includes(agent.device)) return `its "device" must be one of ${DEVICES.join(', ')}`;
  if (typeof bot !== 'boolean') return 'its "bot" must be true or false';
  // Equal events without ids are all real, but the same line of the same file is one event however often it is loaded.
  const spareId = event.id ? undefined : createHash('sha256').update(`${line} ${text}`).digest('hex').slice(0, 36);
  // Schema version 1 stored no device and no visit, and all its events had an id and a view. That identifies its
  // records.
  const isSourceUnknown =
    givenTime !== undefined && !!event.id && !!event.view && !event.visit && !given.length && !bot;
  return { event, received: time, time, agent, spareId, isSourceUnknown };
}

/**
 * Reads whole lines of an NDJSON export, each alone, so that a bad one does not cost the others.
 * @param mayBeOld no record of a later schema than version 1 came before these. An export has its oldest first.
 */
export function readRecords(bytes: Buffer, firstLine: number, mayBeOld: boolean): Records {
  const refused: BadLine[] = [];
  const read: (Arrival & { line: number })[] = [];
  for (let start = 0, line = firstLine; start < bytes.length; line++) {
    const end = bytes.indexOf(NEWLINE, start) + 1 || bytes.length;
    const piece = bytes.subarray(start, end);
    start = end;
    // This also takes a byte-order mark, which joined files have in their midst, and the CR of a CRLF.
    const text = piece.toString().trim();
    if (!text) continue;
    const record = isUtf8(piece) ? readRecord(text, line) : 'not UTF-8. Save the file in that encoding';
    if (typeof record === 'string') refused.push({ line, reason: record });
    else read.push({ ...record, line });
  }

  const firstLater = mayBeOld ? read.findIndex(({ isSourceUnknown }) => !isSourceUnknown) : 0;
  const withoutSource = firstLater < 0 ? read.length : firstLater;
  for (const record of read.slice(withoutSource)) record.isSourceUnknown = false;

  let withoutId = 0;
  const rows = rowsOf(read).filter((row, index) => {
    const { line, spareId } = read[index] as (typeof read)[number];
    if (isOversized(row)) return !refused.push({ line, reason: OVERSIZED });
    if (spareId) withoutId++;
    return true;
  });
  return {
    rows,
    refused: refused.sort((one, other) => one.line - other.line),
    withoutId,
    ...(withoutSource > 0 && { withoutSource }),
  };
}

/** @param stored what the commit added, which may include the rows of other requests. */
export function countStored({ rows, ...rest }: Records, stored: Row[], { findsRepeats }: Store): Imported {
  const added = new Set(stored);
  return {
    accepted: rows.length,
    repeats: findsRepeats ? rows.filter((row) => !added.has(row)).length : null,
    ...rest,
  };
}
