import { count } from '../../common/journey/describe.js';
import { groupBy } from '../../common/lists.js';
import type { PageReading } from '../../page/inspector/page-reader.js';
import type { Checker } from '../plan/checker.js';
import { kindOf } from './addresses.js';
import { type Crawl, type CrawledPage, readAll } from './crawl.js';
import { eventsOfPages, type FoundEvent } from './found-events.js';
import { missingEvents, pathIn } from './plan-findings.js';
import type { Tab } from './tab.js';

/** An event that the plan places on no page could come on any. Each page waited for may take the whole timeout. */
const MAX_UNPLACED = 8;

/**
 * Before the check says that a page lacks an event or has no tags, it opens that page again and waits for them. It does
 * so only where something was still under way at the first reading.
 * @param played the events that journeys have raised.
 */
export async function waitForEvents(
  tabs: Tab[],
  site: Crawl,
  base: URL,
  played: FoundEvent[],
  checker?: Checker,
): Promise<void> {
  const read = new Set(site.pages.map(({ address }) => address));
  const missing = checker
    ? missingEvents(checker, [...eventsOfPages(site), ...played], read).map(([event]) => event)
    : [];
  const byPage = groupBy(missing, ({ page }) => (page ? pathIn(page) : ''));
  const unfinished = site.pages.filter(({ mayChange }) => mayChange);
  const kinds = groupBy(byPage.has('') ? unfinished : [], ({ address }) => kindOf(new URL(base.origin + address)).kind);
  const samples = [...kinds.values()].slice(0, MAX_UNPLACED).map(([first]) => first);
  if (byPage.has('') && samples.length < unfinished.length) {
    const which = `${count(samples.length, 'page')} of the ${unfinished.length} that were still busy`;
    site.notes.push(
      `Waited for missing events on ${which}. To have a page waited for, name it in the plan's "Found on".`,
    );
  }
  const isAnyTagged = site.pages.some(({ hasTags }) => hasTags);
  const pages = unfinished.filter(
    (page) => samples.includes(page) || byPage.has(page.address) || (isAnyTagged && !page.hasTags),
  );

  function hasAll(page: CrawledPage, reading: PageReading): boolean {
    const wanted = [...(byPage.get(page.address) ?? []), ...(samples.includes(page) ? (byPage.get('') ?? []) : [])];
    const events = eventsOfPages({ pages: [{ ...page, ...reading }] });
    const found = new Set(events.flatMap(({ kinds, name }) => checker?.plannedFor(kinds, name) ?? []));
    return reading.hasTags && wanted.every((event) => found.has(event));
  }
  const again = await readAll(tabs, pages, (tab, page) =>
    tab.read(new URL(base.origin + page.address), (reading) => hasAll(page, reading)),
  );
  again.forEach((opened, index) => 'reading' in opened && Object.assign(pages[index] as CrawledPage, opened.reading));
}
