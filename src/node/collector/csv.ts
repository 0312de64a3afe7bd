import { csvRow } from '../../common/csv.js';
import type { Origin, StoredEvent } from './queries/events.js';
import { siteOf } from './site.js';
import { amountOf, currencyOf, transactionOf } from './visits/amount.js';
import { reportedPathOf } from './visits/path.js';

/** Spreadsheets refer to a column by its place, so new ones go last. */
const COLUMNS = [
  ...(['time', 'id', 'kind', 'name', 'ts', 'url', 'referrer', 'view', 'scope', 'interactive', 'visitor'] as const),
  ...(['data', 'facts', 'visit', 'device', 'browser', 'bot', 'source', 'channel', 'campaign'] as const),
  ...(['site', 'path', 'value', 'currency', 'transaction_id'] as const),
];

export const CSV_HEADER = csvRow(COLUMNS);

export function csvLine(event: StoredEvent, origin: Partial<Origin>, pageParams: readonly string[]): string {
  const { time, url = '', data } = event;
  const amount = amountOf(event);
  const values = {
    ...event,
    ...{
      time: new Date(time).toISOString(),
      source: origin.source_name,
      channel: origin.channel,
      campaign: origin.campaign,
    },
    ...{
      site: siteOf(url),
      path: reportedPathOf(url, pageParams),
      currency: currencyOf(data),
      transaction_id: transactionOf(data),
    },
    // A spreadsheet would read text such as 12.990 as a number. `data` still has it.
    value: Number.isFinite(amount) ? Number(amount?.toFixed(4)) : undefined,
  };
  return csvRow(COLUMNS.map((column) => values[column]));
}
