import { csvRow } from '../../common/csv.js';
import type { Origin, StoredEvent } from './queries/events.js';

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
  'source',
  'channel',
  'campaign',
] as const;

export const CSV_HEADER = csvRow(COLUMNS);

export function csvLine(event: StoredEvent, { source_name, channel, campaign }: Partial<Origin>): string {
  const values = { ...event, time: new Date(event.time).toISOString(), source: source_name, channel, campaign };
  return csvRow(COLUMNS.map((column) => values[column]));
}
