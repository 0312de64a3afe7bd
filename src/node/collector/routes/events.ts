import { pipeline } from 'node:stream/promises';
import { CSV_HEADER, csvLine } from '../csv.js';
import { HttpError, sendJson } from '../http/answer.js';
import { readBytes } from '../http/body.js';
import { readInteger, readTime, readWord } from '../http/parameters.js';
import { readFilter } from '../http/read-filter.js';
import { countStored, readRecords } from '../import/records.js';
import {
  allEvents,
  eventsWithOrigins,
  type Origin,
  type StoredText,
  toStoredEvent,
  toStoredJson,
} from '../queries/events.js';
import { prune } from '../prune.js';
import { awaitDerived, noteUnknown, readerFor } from './reading.js';
import type { Exchange, Routes } from './route.js';

const FORMATS = {
  ndjson: {
    type: 'application/x-ndjson; charset=utf-8',
    header: '',
    read: allEvents,
    line: (row: StoredText) => `${toStoredJson(row)}\n`,
  },
  csv: {
    type: 'text/csv; charset=utf-8',
    header: CSV_HEADER,
    read: eventsWithOrigins,
    line: (row: StoredText & Partial<Origin>, pageParams: readonly string[]) =>
      csvLine(toStoredEvent(row), row, pageParams),
  },
};

async function exportEvents(exchange: Exchange): Promise<void> {
  const { response, query, settings } = exchange;
  const parameters = new URLSearchParams(query);
  noteUnknown(exchange, parameters, ['format', 'bom', 'ticket']);
  const name = readWord(parameters, 'format', ['ndjson', 'csv']) ?? 'ndjson';
  const { type, header, read, line } = FORMATS[name];

  // An export is also the backup, so it holds the bots unless it is told not to.
  const filter = readFilter(parameters, { ...settings, countsBots: true });
  // A backup needs only the events, and must not depend on anything else working.
  if (name === 'csv' || filter.conditions.length) await awaitDerived(exchange);
  const pieces = read(readerFor(exchange), filter)[Symbol.asyncIterator]();
  try {
    // The first piece comes before the status line, while a failure can still be told as one.
    let piece = await pieces.next();
    response.writeHead(200, { 'Content-Type': type, 'Content-Disposition': `attachment; filename="events.${name}"` });
    await pipeline(async function* () {
      // Excel reads a file as UTF-8 only when it starts with a byte order mark.
      yield (parameters.has('bom') ? '\ufeff' : '') + header;
      for (; !piece.done; piece = await pieces.next())
        yield piece.value.map((row) => line(row, settings.pageParams)).join('');
    }, response);
  } finally {
    await pieces.return?.();
  }
}

async function deleteEvents({ response, query, store, deriver }: Exchange): Promise<void> {
  const parameters = new URLSearchParams(query);
  // Ignoring a filter here would delete more than was meant.
  const unfit = [...parameters].some(([name, value]) => !value || (name !== 'before' && name !== 'visitor'));
  if (unfit || !parameters.size)
    throw new HttpError(400, 'Deleting takes "before", "visitor" or both, and nothing else.');
  const options = { before: readTime(parameters, 'before'), visitor: parameters.get('visitor') ?? undefined };
  sendJson(response, 200, await prune(store, deriver, options));
}

/** Stores a piece of an export. `line` is the number of its first line in the whole, and `later` is as in `readRecords`. */
async function importEvents({ request, response, query, store, commits }: Exchange): Promise<void> {
  const parameters = new URLSearchParams(query);
  const line = readInteger(parameters, 'line', 1, 1, Number.MAX_SAFE_INTEGER);
  const records = readRecords(await readBytes(request), line, !parameters.has('later'));
  const stored = records.rows.length ? await commits.add(records.rows) : [];
  sendJson(response, 200, countStored(records, stored, store));
}

function ticket({ response, gate, access }: Exchange): void {
  sendJson(response, 200, { ticket: access && gate.issueTicket(access) });
}

export const eventRoutes: Routes = {
  '/api/events': { GET: exportEvents, POST: importEvents, DELETE: deleteEvents },
  '/api/ticket': { GET: ticket },
  '/api/access': { GET: ({ response, access }) => sendJson(response, 200, { site: access?.site }) },
};
