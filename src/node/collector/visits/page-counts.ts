import { columnText } from '../columns.js';
import { FORM_KINDS } from '../fills/form-event.js';
import { tabList } from '../lists.js';
import { SLOT_MS, type Derived, type OfVisit } from './tables.js';
import type { PlacedEvent } from './visit-event.js';

type Counts = Derived['pages'][number];

const NO_DEPTHS = tabList([]);

function blankCounts({ visit_key, began }: OfVisit, event: PlacedEvent, slot: number): Counts {
  const { view_hash, bot, site, device, browser, visitor, page, path, page_name, source, campaign } = event;
  // prettier-ignore
  return {
    visit_key, began, slot, view_hash, bot, site, device, browser, visitor, page, path, page_name, source, campaign,
    events: 0, pageviews: 0, impressions: 0, clicks: 0, form: '', form_events: 0, depths: NO_DEPTHS,
  };
}

// prettier-ignore
const isAlike = (row: Counts, event: PlacedEvent): boolean =>
  row.view_hash === event.view_hash && row.page === event.page && row.path === event.path &&
  row.bot === event.bot && row.site === event.site && row.device === event.device && row.browser === event.browser &&
  row.visitor === event.visitor && row.source === event.source && row.campaign === event.campaign;

/** Counts each run of events that no filter but a kind or a name could tell apart. */
export function countByPage(visit: OfVisit, events: PlacedEvent[]): Counts[] {
  const rows: Counts[] = [];
  for (const event of events) {
    const { kind, name, time, facts } = event;
    const slot = time - (time % SLOT_MS);
    const isForms = FORM_KINDS.includes(kind);
    let row = rows.at(-1);
    const isOtherForm = isForms && !!row?.form_events && row.form !== name;
    if (!row || row.slot !== slot || isOtherForm || !isAlike(row, event))
      rows.push((row = blankCounts(visit, event, slot)));
    row.events++;
    if (kind === 'pageview') row.pageviews++;
    if (kind === 'impression') row.impressions++;
    if (kind === 'click') row.clicks++;
    if (kind === 'scroll') row.depths += `${columnText(facts.depth)}\t`;
    if (isForms) row.form = name;
    if (isForms) row.form_events++;
  }
  return rows;
}
