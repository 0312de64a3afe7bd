import { columnText } from '../../../common/column-text.js';
import { FORM_KINDS } from '../../../common/fills/form-event.js';
import { tabList } from '../../../common/lists.js';
import { type Derived, SLOT_MS } from './tables.js';
import type { PlacedEvent } from './visit-event.js';

type Counts = Derived['pages'][number];

export const ENGAGEMENT = 'engagement';
/** Finds the whole milliseconds in an `engagement` event's `facts.ms`. JavaScript and the stores read it alike. */
export const ENGAGED_MS = String.raw`^(\d{1,9})(?:\.\d*)?$`;

const engagedPattern = new RegExp(ENGAGED_MS);
export const engagedMsOf = ({ facts }: PlacedEvent): number =>
  Number(engagedPattern.exec(columnText(facts.ms))?.[1] ?? 0);

const NO_DEPTHS = tabList([]);

function blankCounts(visit_key: number, event: PlacedEvent, slot: number, isFirst: boolean): Counts {
  const { view_hash, bot, site, visitor, page, path, page_name } = event;
  // prettier-ignore
  return {
    visit_key, slot, view_hash, page, is_first: Number(isFirst), bot, site, visitor, path, page_name,
    events: 0, pageviews: 0, viewed_at: 0, impressions: 0, clicks: 0, engaged_ms: 0, form: '', form_events: 0, depths: NO_DEPTHS,
  };
}

// prettier-ignore
const isAlike = (row: Counts, event: PlacedEvent): boolean =>
  row.view_hash === event.view_hash && row.page === event.page && row.path === event.path &&
  row.page_name === event.page_name && row.bot === event.bot && row.site === event.site && row.visitor === event.visitor;

/** Counts each run of events that only a dimension of single events could tell apart. */
export function countByPage(visitKey: number, events: PlacedEvent[]): Counts[] {
  const rows: Counts[] = [];
  const seen = new Set<string>();
  for (const event of events) {
    const { kind, name, time, facts } = event;
    const slot = time - (time % SLOT_MS);
    const isForms = FORM_KINDS.includes(kind);
    let row = rows.at(-1);
    const isOtherForm = isForms && !!row?.form_events && row.form !== name;
    if (!row || row.slot !== slot || isOtherForm || !isAlike(row, event)) {
      const key = `${event.view} ${slot / SLOT_MS} ${event.page}`;
      rows.push((row = blankCounts(visitKey, event, slot, !seen.has(key))));
      seen.add(key);
    }
    row.events++;
    if (kind === 'pageview') row.pageviews++;
    if (kind === 'pageview') row.viewed_at = time;
    if (kind === 'impression') row.impressions++;
    if (kind === 'click') row.clicks++;
    if (kind === ENGAGEMENT) row.engaged_ms += engagedMsOf(event);
    if (kind === 'scroll') row.depths += `${columnText(facts.depth)}\t`;
    if (isForms) row.form = name;
    if (isForms) row.form_events++;
  }
  return rows;
}
