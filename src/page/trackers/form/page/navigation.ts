import { on } from '../../../core/guard.js';
import { isRevisit } from '../../../core/view.js';

interface NavigateEvent extends Event {
  userInitiated: boolean;
  downloadRequest: string | null;
  destination: { sameDocument: boolean };
}

const { navigation } = globalThis as {
  navigation?: EventTarget & { currentEntry: unknown; activation?: { from: unknown } };
};

const routeNow = (): string => location.pathname + (/^#!?\/[^?]*/.exec(location.hash) ?? '');

/**
 * Until the signal aborts, tells the app's navigation from the person's.
 * @param onPerson called as the person goes back or forward.
 * @returns whether the app has gone to another route, or has begun to load another page.
 */
export function watchNavigation(signal: AbortSignal, onPerson: () => void, onApp: () => void): () => boolean {
  const [route, query, entries] = [routeNow(), location.search, history.length];
  let unloading = false;
  const onNavigate = ({ userInitiated, downloadRequest, destination }: NavigateEvent) => {
    if (userInitiated) return onPerson();
    unloading ||= !destination.sameDocument && downloadRequest === null;
    onApp();
  };
  if (navigation?.currentEntry) on(navigation, 'navigate', onNavigate, { signal });
  else {
    // A hash router raises it too, but adds an entry.
    const onPopState = () => (history.length === entries ? onPerson() : onApp());
    on(window, 'popstate', onPopState, { signal, capture: true });
  }
  return () => unloading || routeNow() !== route || (location.search !== query && history.length !== entries);
}

/** Whether this page may be a server's answer to a form. Only the collector can tell that it is. */
export function mayBeAnswer(): boolean {
  if (isRevisit()) return false;
  if (document.referrer) return document.referrer.startsWith(location.origin + '/');
  // The site may withhold its referrer.
  return navigation?.activation ? !!navigation.activation.from : history.length > 1;
}
