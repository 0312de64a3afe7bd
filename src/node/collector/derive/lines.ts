import { SENDER_COLUMNS } from '../columns.js';
import type { Dialect } from '../stores/store.js';
import { GROUP_KEY } from '../visits/tables.js';
import type { VisitEvent } from '../visits/visit-event.js';

// An event goes from the store to the deriving thread as one text, since each separate value would cost the main
// thread a call into the driver. Neither a column nor JSON has a bare tab.

const NUMBERS = [GROUP_KEY, 'received', 'time', 'turn', 'stored', 'view_hash', 'bot'];
const TEXTS = ['id', 'kind', 'name', 'page', 'source', 'site', 'visitor', 'json', ...SENDER_COLUMNS];

/** SQL for an event's line. */
export const lineOfEvent = ({ asText }: Dialect): string =>
  `concat(${[...NUMBERS.map(asText), ...TEXTS].join(`, '\t', `)})`;

export const keyOfLine = (line: string): string => line.slice(0, line.indexOf('\t'));

export function readLine(line: string): VisitEvent & { received: number } {
  // prettier-ignore
  const [
    , received, time, sequence, stored, view_hash, bot,
    id = '', kind = '', name = '', page = '', source = '', site = '', visitor = '', json = '', ...sender
  ] = line.split('\t');
  const record = JSON.parse(json) as Partial<VisitEvent & { view: string }>;
  const { url = '', referrer = '', interactive, view, data = {}, facts = {} } = record;
  // prettier-ignore
  return {
    received: Number(received), time: Number(time), sequence: Number(sequence), stored: Number(stored),
    view_hash: Number(view_hash), bot: Number(bot), hasView: !!view,
    id, kind, name, page, source, site, visitor, sender, url, referrer, interactive, data, facts,
  };
}
