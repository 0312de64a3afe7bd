import { now } from '../../common/now.js';
import { notifyChange } from './changes.js';
import { on } from './guard.js';
import { shared, type View } from './shared.js';
import { uuid } from './uuid.js';

/** A person who does nothing for this long has ended their visit. */
export const VISIT_IDLE_MS = 30 * 60_000;

/** What changes within this time, in the address or the content, is one step of a router. */
export const GATHER_MS = 50;
/** How long a transition may keep the old content on screen beside the new. */
export const TRANSITION_MS = 500;

/** Routers add and remove a last slash or `index.html` without changing the page. */
export const currentPath = (): string => location.pathname.replace(/\/(index\.html?)?$/, '');

export const pageLoad = () => performance.getEntriesByType('navigation')[0] as PerformanceNavigationTiming | undefined;

/** The address at which this document was loaded, before any route. */
export const loadedAt = (): string | undefined => pageLoad()?.name;

/** Whether this document was loaded again, or come back to. The browser then puts back its fields and its position. */
export const isRevisit = (): boolean => /reload|back/.test(pageLoad()?.type ?? '');

/** Only `utm_` parameters are put back: a page may have dropped the others because they are private. */
function campaignAtLoad(): string | undefined {
  const { activation, currentEntry } = (globalThis as { navigation?: Navigation }).navigation ?? {};
  // After a pushed route change this is another page, to which the first page's campaign does not belong.
  if (activation && activation.entry.key !== currentEntry?.key) return;
  return loadedAt()
    ?.match(/[?&]utm_\w+=[^&#]*/g)
    ?.map((parameter) => parameter.slice(1))
    .join('&');
}

/** The address that an event of this view goes with. */
export function addressIn({ campaign }: View): string {
  const { href } = location;
  if (!campaign || /[?&]utm_/.test(href)) return href;
  return href.replace(/\??(?=#|$)/, (location.search ? '&' : '?') + campaign);
}

export function startView(isReturn = false): View {
  const previous = shared.view;
  const url = location.href;
  if (previous) notifyChange();
  else on<PageTransitionEvent>(window, 'pageshow', (event) => event.persisted && startView(true), true);
  return (shared.view = {
    id: uuid(),
    url,
    path: currentPath(),
    referrer: !previous ? document.referrer : previous.url === url ? previous.referrer : previous.url,
    startedAt: now(),
    settlesAt: previous && now() + TRANSITION_MS,
    isReturn: isReturn || (!previous && pageLoad()?.type === 'back_forward'),
    campaign: previous ? undefined : campaignAtLoad(),
  });
}

/** `<track-page>` starts a view as a route changes. Without one, a new path is noticed at the next event. */
export function currentView(): View {
  return shared.view?.path === currentPath() ? shared.view : startView();
}
