import type { Dialect } from '../stores/store.js';
import { VISIT_KEY } from '../visits/tables.js';
import type { VisitEvent } from '../visits/visit-event.js';

// An event goes from the store to the deriving thread as one text, since each separate value would cost the main
// thread a call into the driver. Neither a column nor JSON has a bare tab.

const NUMBERS = [VISIT_KEY, 'received', 'time', 'turn', 'stored', 'view_hash', 'bot'];
const TEXTS = ['id', 'kind', 'name', 'page', 'source', 'campaign', 'site', 'device', 'browser', 'visitor', 'json'];

/** SQL for an event's line. */
export const lineOfEvent = ({ asText }: Dialect): string =>
  `concat(${[...NUMBERS.map(asText), ...TEXTS].join(`, '\t', `)})`;

export const keyOfLine = (line: string): string => line.slice(0, line.indexOf('\t'));

export function readLine(line: string): VisitEvent & { received: number } {
  // prettier-ignore
  const [
    , received, time, sequence, stored, view_hash, bot,
    id = '', kind = '', name = '', page = '', source = '', campaign = '',
    site = '', device = '', browser = '', visitor = '', json = '',
  ] = line.split('\t');
  const { url = '', referrer = '', interactive, data = {}, facts = {} } = JSON.parse(json) as Partial<VisitEvent>;
  // prettier-ignore
  return {
    received: Number(received), time: Number(time), sequence: Number(sequence), stored: Number(stored),
    view_hash: Number(view_hash), bot: Number(bot),
    id, kind, name, page, source, campaign, site, device, browser, visitor, url, referrer, interactive, data, facts,
  };
}
