import type { PageFacts } from '../../../common/event.js';
import { notifyChange, onChange } from '../../core/changes.js';
import { contextOf } from '../../core/context.js';
import type { Declaration, Tracker } from '../../core/declaration.js';
import { detailFor, dispatch } from '../../core/emit.js';
import { later, on, type Timer } from '../../core/guard.js';
import { onLeave } from '../../core/leaving.js';
import { flagOption, textOption } from '../../core/options.js';
import { shared, type View } from '../../core/shared.js';
import { currentPath, currentView, pageLoad, startView } from '../../core/view.js';
import { isInHiddenFrame } from './hidden-frame.js';
import { onRouteChange } from './routes.js';

/** Time for a router to finish redirecting and to set the title. */
const SETTLE_MS = 50;
/** How long a `pageview` waits for a lazily loaded route to bring its own `<track-page name>`. */
const NAME_WAIT_MS = 500;
/** A name that comes later than that, but within this time, does not start a second page view. */
const LATE_NAME_MS = 3000;
const LAST_FRAME_WAIT_MS = 30_000;

/** The connected `<track-page>` declarations. The last one names the page. */
const pages: Declaration[] = [];
let announced: { view: View; name: string; hasOldName?: boolean } | undefined;
/** Raises the `pageview` that is waiting for its route's own name. */
let awaitingName: (() => void) | undefined;
let frameWaitMs = SETTLE_MS;
let timer: Timer;
let listening = false;
/** The query and fragment before the latest change. After a `replaceState` they differ from the view's own. */
let last: Pick<Location, 'search' | 'hash'>;

/** The path in a router's fragment, such as `#/list?sort=price` or `#!/list`. Any other fragment is a position or a state. */
const routeIn = (hash: string): string => /^#(?:!\/?|\/)([^?&;#]*)/.exec(hash)?.[1]?.replace(/\/$/, '') ?? '';

function noteAddress(): void {
  last = { search: location.search, hash: location.hash };
}

function raiseUnnamed(): void {
  const raise = awaitingName;
  awaitingName = undefined;
  raise?.();
}

/** The status of a page that the server sent as an error. It tells the collector that a form before it was refused. */
function failureStatus(): PageFacts | undefined {
  const status = pageLoad()?.responseStatus ?? 0;
  return status >= 400 ? { status } : undefined;
}

/** Returns the function that raises a view's `pageview` as things stand now, unless the tag is switched off. */
function preparePageview(page: Declaration, view: View): (() => void) | undefined {
  const context = contextOf(page.element, page);
  if (!context) return;
  const detail = detailFor(page, 'pageview', context, { title: document.title, ...(!announced && failureStatus()) });
  // Events of the new route may have been raised while the router settled.
  if (detail.ts - view.startedAt < LATE_NAME_MS) detail.ts = view.startedAt;
  view.campaign = undefined;
  return () => dispatch(detail, page.element.isConnected ? page.element : pages.at(-1)?.element);
}

/** Raises the current view's `pageview`, if it has had none. */
function announce(): void {
  const page = pages.at(-1);
  clearTimeout(timer);
  timer = undefined;
  if (!page) return;
  if (isInHiddenFrame()) {
    // Nothing tells a frame that it has been shown, unless its size changes.
    if (frameWaitMs < LAST_FRAME_WAIT_MS) later(announce, (frameWaitMs *= 2));
    return;
  }
  const name = textOption(page, 'name');
  let view = currentView();
  if (announced?.view === view) {
    if (!announced.name || !name || announced.name === name) return;
    if (announced.hasOldName && Date.now() - view.startedAt < LATE_NAME_MS) {
      announced = { view, name };
      awaitingName &&= preparePageview(page, view);
      return raiseUnnamed();
    }
    // A new name at the same address is a new page too, as in an app that has no router.
    view = startView();
  }
  raiseUnnamed();
  const raise = (awaitingName = preparePageview(page, view));
  if (!raise) return;
  announced = { view, name, hasOldName: !!name && name === announced?.name && view.url !== announced.view.url };
  if (announced.hasOldName) later(() => awaitingName === raise && raiseUnnamed(), NAME_WAIT_MS);
  else raiseUnnamed();
}

function announceSoon(): void {
  timer ??= later(announce, SETTLE_MS);
}

function onRoute(replaced: boolean): void {
  const { view } = shared;
  const page = pages.at(-1);
  const { search, hash } = last;
  noteAddress();
  // Apps replace the query or the fragment to keep a filter or a position, and routers to name their first route.
  const searchMoved = !replaced && search !== last.search;
  const hashMoved = replaced ? hash && routeIn(hash) !== routeIn(last.hash) : hash !== last.hash;
  const moved = view?.path !== currentPath() || searchMoved || (hashMoved && page && flagOption(page, 'hash'));
  if (!view) return;
  // A view that has yet to be announced is being redirected, or having its address tidied.
  const redirected = timer && announced?.view !== view;
  if (!moved && !redirected) return;
  if (redirected) Object.assign(view, { url: location.href, path: currentPath() });
  else startView();
  announceSoon();
}

export const trackPageviews: Tracker = (declaration) => {
  if (!listening) {
    listening = true;
    noteAddress();
    onRouteChange(onRoute);
    // Raises the `pageview` after a return from the back/forward cache, or when a disabled scope around the tag is
    // enabled.
    onChange(() => shared.view !== announced?.view && announceSoon());
    if (window !== top) on(window, 'resize pointerdown', () => announced || announce(), true);
    onLeave(() => {
      if (timer) announce();
      raiseUnnamed();
    }, true);
  }
  const rename = () => {
    shared.page = pages.at(-1)?.host;
    notifyChange();
  };
  pages.push(declaration);
  return {
    update() {
      rename();
      if (announced) announceSoon();
      else announce();
    },
    stop() {
      pages.splice(pages.indexOf(declaration), 1);
      rename();
    },
  };
};
