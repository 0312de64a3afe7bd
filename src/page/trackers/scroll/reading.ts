import { guarded, on } from '../../core/guard.js';
import { rootOf, sharedListener } from '../../core/listen.js';
import { ancestors, native } from '../../core/tree.js';
import { currentView, isRevisit, loadedAt } from '../../core/view.js';
import { onRouteChange } from '../page/routes.js';

type Listener = (scrolled: Element, isReading: boolean) => void;

/** A browser or router that is putting the page in its place has finished when nothing has moved for this long. */
const SETTLE_MS = 500;

const listeners = new Set<Listener>();
/** Where each scroller was last seen, and the one that moved last. */
const positions = new WeakMap<Element, number>();
let lastScrolled: Element | undefined;
/** Until this time, scrolling without input is taken for the browser or a router restoring a position. */
let arrivingUntil = 0;
/** The latest page view in which the person has scrolled on. */
let readView: string | undefined;

export const pageScroller = (): Element => document.scrollingElement ?? document.documentElement;

const hasAnchor = (): boolean => !!location.hash && !!document.querySelector(':target');

function arrive(): void {
  arrivingUntil = performance.now() + SETTLE_MS;
}

/** Only scrolling down counts as reading. A router's jump to the top does not, nor does a page that has shrunk. */
const listen = sharedListener('scroll', ({ target }) => {
  const scrolled = target instanceof Element ? target : pageScroller();
  const top = native(scrolled, 'scrollTop');
  const before = positions.get(scrolled) ?? 0;
  if (top === before) return;
  const { id } = currentView();
  const arriving = readView !== id && performance.now() < arrivingUntil;
  const isReading = top > before && !arriving;
  positions.set((lastScrolled = scrolled), top);
  if (isReading) readView = id;
  if (top <= 0) arrivingUntil = 0;
  else if (arriving) arrive();
  listeners.forEach((listener) => guarded(listener)(scrolled, isReading));
});

function watchArrivals(): void {
  // Until the page has loaded, a browser goes on scrolling to an anchor, or to where the person was last time.
  const isPlaced = () => hasAnchor() || isRevisit() || !!loadedAt()?.includes('#:~:');
  if (document.readyState !== 'complete') {
    arrivingUntil = location.hash || isPlaced() ? Infinity : 0;
    on(window, 'load', () => (arrivingUntil && isPlaced() ? arrive() : (arrivingUntil = 0)));
  } else positions.set(pageScroller(), pageScroller().scrollTop);
  // The person may have scrolled while the script was on its way.
  if (pageScroller().scrollTop > 0 && loadedAt() === location.href && !location.hash && !isPlaced())
    readView = currentView().id;
  onRouteChange(() => {
    const carriesPosition = lastScrolled?.isConnected && positions.get(lastScrolled);
    if (carriesPosition || (location.hash && document.getElementById(location.hash.slice(1)))) arrive();
  });
  on(window, 'popstate', arrive);
  on(window, 'wheel touchmove keydown pointerdown', () => (arrivingUntil = 0), { capture: true, passive: true });
}

let watching = false;

/** Tells of each scroll that may move an element, and whether it is the person reading on. Returns the way to stop. */
export function followScrolling(element: Element, listener: Listener): () => void {
  if (!watching) watchArrivals();
  watching = true;
  listen(document);
  ancestors(element).forEach((step) => listen(rootOf(step)));
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Whether an element stands where this page view began, or where the person has taken it since. */
export const isAtStart = (element: Element): boolean =>
  readView === currentView().id ||
  [pageScroller(), ...ancestors(element)].every((scroller) => native(scroller, 'scrollTop') <= 0);
