import { pipeline } from 'node:stream/promises';
import { CSV_HEADER, csvLine } from '../csv.js';
import { issueTicket, isValidTicket, requireToken } from '../http/access.js';
import { HttpError, sendJson } from '../http/answer.js';
import { readFilter, readTime } from '../http/parameters.js';
import { allEvents, type StoredText, toStoredEvent } from '../queries/events.js';
import { prune } from '../queries/prune.js';
import type { Exchange, Routes } from './route.js';

const FORMATS = {
  ndjson: {
    type: 'application/x-ndjson; charset=utf-8',
    header: '',
    line: ({ json, time }: StoredText) => `${json.slice(0, -1)},"time":${time}}\n`,
  },
  csv: {
    type: 'text/csv; charset=utf-8',
    header: CSV_HEADER,
    line: (row: StoredText) => csvLine(toStoredEvent(row)),
  },
};

async function exportEvents({ request, response, query, store, token }: Exchange): Promise<void> {
  const parameters = new URLSearchParams(query);
  if (!isValidTicket(parameters.get('ticket'), token)) requireToken(request, token);
  const name = parameters.get('format') || 'ndjson';
  if (name !== 'ndjson' && name !== 'csv') throw new HttpError(400, `"format" must be ndjson or csv, not "${name}".`);
  const { type, header, line } = FORMATS[name];

  const pieces = allEvents(store, readFilter(parameters))[Symbol.asyncIterator]();
  try {
    // The first piece comes before the status line, while a failure can still be told as one.
    let piece = await pieces.next();
    response.writeHead(200, { 'Content-Type': type, 'Content-Disposition': `attachment; filename="events.${name}"` });
    await pipeline(async function* () {
      // Excel reads a file as UTF-8 only when it starts with a byte order mark.
      yield (parameters.has('bom') ? '\ufeff' : '') + header;
      for (; !piece.done; piece = await pieces.next()) yield piece.value.map(line).join('');
    }, response);
  } finally {
    await pieces.return?.();
  }
}

async function deleteEvents({ request, response, query, store, token }: Exchange): Promise<void> {
  requireToken(request, token);
  const parameters = new URLSearchParams(query);
  // Ignoring a filter here would delete more than was meant.
  const unfit = [...parameters].some(([name, value]) => !value || (name !== 'before' && name !== 'visitor'));
  if (unfit || !parameters.size)
    throw new HttpError(400, 'Deleting takes "before", "visitor" or both, and nothing else.');
  const options = { before: readTime(parameters, 'before'), visitor: parameters.get('visitor') ?? undefined };
  sendJson(response, 200, await prune(store, options));
}

function ticket({ request, response, token }: Exchange): void {
  requireToken(request, token);
  sendJson(response, 200, { ticket: issueTicket(token) });
}

export const eventRoutes: Routes = {
  '/api/events': { GET: exportEvents, DELETE: deleteEvents },
  '/api/ticket': { GET: ticket },
};
