import { notifyChange } from './changes.js';
import { shared } from './shared.js';
import { uuid } from './uuid.js';

/** A person who does nothing for this long has ended their visit. */
export const VISIT_IDLE_MS = 30 * 60_000;

/** One page view: a load, a route, or a return from the back/forward cache. */
export interface View {
  id: string;
  /** The address at which it began. */
  url: string;
  path: string;
  referrer: string;
  startedAt: number;
}

export function startView(): View {
  const previous = shared.view;
  const url = location.href;
  if (previous) notifyChange();
  else addEventListener('pageshow', (event) => event.persisted && startView(), true);
  return (shared.view = {
    id: uuid(),
    url,
    path: location.pathname,
    referrer: !previous ? document.referrer : previous.url === url ? previous.referrer : previous.url,
    startedAt: Date.now(),
  });
}

/** `<track-page>` starts a view as a route changes. Without one, a new path is noticed at the next event. */
export function currentView(): View {
  return shared.view?.path === location.pathname ? shared.view : startView();
}
