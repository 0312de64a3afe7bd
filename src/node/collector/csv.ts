import type { StoredEvent } from './queries/events.js';

const COLUMNS = [
  'time',
  'id',
  'kind',
  'name',
  'ts',
  'url',
  'referrer',
  'view',
  'scope',
  'interactive',
  'visitor',
  'data',
  'facts',
  'visit',
  'device',
  'browser',
  'bot',
] as const;

/** What a spreadsheet would run. Some skip leading blanks, and some take the full-width signs too. */
const FORMULA = /^[\t\r\n]|^[\s\p{Cc}]*[-=+@－＝＋＠]/u;

function cell(value: unknown): string {
  if (value === undefined) return '';
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  const inert = FORMULA.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export const CSV_HEADER = `${COLUMNS.join()}\r\n`;

export function csvLine(event: StoredEvent): string {
  const values = { ...event, time: new Date(event.time).toISOString() };
  return `${COLUMNS.map((column) => cell(values[column])).join()}\r\n`;
}
