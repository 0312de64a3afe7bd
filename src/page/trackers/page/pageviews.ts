// Raises one `pageview` for each view. A route's view waits until `arrival.ts` finds that its page has come, and goes
// sooner if the person acts or leaves.

import type { PageFacts } from '../../../common/event.js';
import { now } from '../../../common/now.js';
import { notifyChange, onChange } from '../../core/changes.js';
import { contextOf } from '../../core/context.js';
import type { Declaration, Tracker } from '../../core/declaration.js';
import { detailFor, dispatch } from '../../core/emit.js';
import { later, on, type Timer } from '../../core/guard.js';
import { onLeave } from '../../core/leaving.js';
import { flagOption, textOption } from '../../core/options.js';
import { shared, type View } from '../../core/shared.js';
import { currentPath, currentView, GATHER_MS, pageLoad, startView } from '../../core/view.js';
import { awaitPage, hasArrived, isStreaming, LONGEST_WAIT_MS, watchForArrivals, type Description } from './arrival.js';
import { isInHiddenFrame, watchFrame } from './hidden-frame.js';
import { onRouteChange } from './routes.js';

/** The `<track-page>` tags that are on the page. The last one names it. */
const tags: Declaration[] = [];
/** The page at the last look. A router may have changed the title by the time that it changes the address. */
let shown: Description | undefined;
/** The query and fragment before the latest change. After a `replaceState` they differ from the view's own. */
let last: Pick<Location, 'search' | 'hash'>;
let announced: { view: View; name: string; hasOldName?: boolean } | undefined;
/** Raises the waiting `pageview` as its page stood at the last look. */
let raiseWaiting: (() => void) | undefined;
let timer: Timer;

/** The path in a router's fragment, such as `#/list?sort=price` or `#!/list`. Any other fragment is a position or a state. */
const routeIn = (hash: string): string => /^#(?:!\/?|\/)([^?&;#]*)/.exec(hash)?.[1]?.replace(/\/$/, '') ?? '';

function noteAddress(): void {
  last = { search: location.search, hash: location.hash };
}

/** The status of a page that the server sent as an error. It tells the collector that a form before it was refused. */
function failureStatus(): PageFacts | undefined {
  const status = pageLoad()?.responseStatus ?? 0;
  return status >= 400 ? { status } : undefined;
}

function clearState(view: View): void {
  if (view.state) notifyChange();
  view.state = undefined;
}

/** Returns the function that raises the current view's `pageview`, unless it has had one or the tag is switched off. */
function preparePageview(tag: Declaration, { name, title }: Description): (() => void) | undefined {
  let view = currentView();
  if (announced?.view === view) {
    if (!announced.name || !name || announced.name === name) return;
    // The route's own name may come after its page view has gone with that of the route before.
    if (announced.hasOldName && now() - view.startedAt < LONGEST_WAIT_MS) return void (announced = { view, name });
    // A new name at the same address is a new page too, as in an app that has no router.
    view = startView();
  }
  const context = contextOf(tag.element, tag);
  if (!context) return;
  const detail = detailFor(tag, 'pageview', context, { title, ...(!announced && failureStatus()) });
  // It sorts before the events that were raised while it waited. A tag that is switched on much later has no such claim.
  if (detail.ts - view.startedAt < 2 * LONGEST_WAIT_MS) detail.ts = view.startedAt;
  return () => {
    announced = { view, name, hasOldName: name === announced?.name && view.url !== announced.view.url };
    raiseWaiting = view.campaign = undefined;
    dispatch(detail, tag.element.isConnected ? tag.element : tags.at(-1)?.element);
    clearState(view);
  };
}

/** Reads the page, and raises its `pageview` if that is due. */
function look(): void {
  const tag = tags.at(-1);
  const page = { tag, name: tag ? textOption(tag, 'name') : '', title: document.title };
  clearTimeout(timer);
  timer = undefined;
  // Between two routes there may be no title.
  shown = { ...page, title: page.title || (shown?.title ?? '') };
  raiseWaiting = tag && !isInHiddenFrame() ? preparePageview(tag, page) : undefined;
  if (announced?.view.state) clearState(announced.view);
  if (!hasArrived(page)) return;
  raiseWaiting?.();
  if (shared.view) clearState(shared.view);
}

function lookSoon(): void {
  timer ??= later(look, GATHER_MS);
}

function raiseNow(): void {
  look();
  raiseWaiting?.();
}

function onRoute(how?: string): void {
  const { view } = shared;
  const tag = tags.at(-1);
  const { search, hash } = last;
  const isReplaced = how === 'replace';
  noteAddress();
  if (!view) return;
  // Apps replace the query or the fragment to keep a filter or a position, and routers to name their first route.
  const searchMoved = !isReplaced && search !== last.search;
  const hashMoved = isReplaced ? hash && routeIn(hash) !== routeIn(last.hash) : hash !== last.hash;
  const isUnseen = timer && !raiseWaiting;
  if (announced?.view !== view && (isUnseen || (isReplaced && now() - view.startedAt < LONGEST_WAIT_MS))) {
    // The person is being redirected, or the address is being tidied.
    Object.assign(view, { url: location.href, path: currentPath() });
  } else if (view.path !== currentPath() || searchMoved || (hashMoved && tag && flagOption(tag, 'hash'))) {
    raiseWaiting?.();
    // On Back the address changes first, so the title is still the old page's.
    awaitPage(startView(), shown && how === 'traverse' ? { ...shown, title: document.title } : shown);
  } else return;
  lookSoon();
}

function listen(): void {
  noteAddress();
  onRouteChange(onRoute);
  watchForArrivals(lookSoon);
  watchFrame(lookSoon);
  // For a return from the back/forward cache, and for a disabled scope around the tag that is enabled.
  onChange(() => shared.view !== announced?.view && lookSoon());
  // A key that is still held for Back is no new act.
  on<KeyboardEvent>(window, 'pointerdown keydown', ({ repeat }) => repeat || raiseNow(), true);
  // On a phone, a hidden page is often ended with no further event.
  on(window, 'visibilitychange', () => document.hidden && raiseNow(), true);
  onLeave(raiseNow, true);
  if (isStreaming()) awaitPage(currentView());
}

export const trackPageviews: Tracker = (declaration) => {
  const rename = () => {
    shared.page = tags.at(-1)?.host;
    // A router may be about to change the address, and what it has just drawn then belongs to the next view.
    if (announced) {
      announced.view.state = 'ending';
      lookSoon();
    }
    notifyChange();
  };
  if (!last) listen();
  tags.push(declaration);
  rename();
  return {
    update() {
      rename();
      if (!announced) look();
    },
    stop() {
      tags.splice(tags.indexOf(declaration), 1);
      rename();
    },
  };
};
