import { notifyChange, onChange } from '../../core/changes.js';
import type { Declaration, Tracker } from '../../core/declaration.js';
import { emit } from '../../core/emit.js';
import { later, type Timer } from '../../core/guard.js';
import { onLeave } from '../../core/leaving.js';
import { flagOption, textOption } from '../../core/options.js';
import { shared, type View } from '../../core/shared.js';
import { currentPath, currentView, startView } from '../../core/view.js';
import { onRouteChange } from './routes.js';

/** Time for a router to finish redirecting and to set the title. */
const SETTLE_MS = 50;

/** The last of them names the page. */
const pages: Declaration[] = [];
let announced: { view: View; name: string } | undefined;
let timer: Timer;
let listening = false;
/** The query and fragment before the latest change, which a replacement may have moved on from the view's own. */
let last: Pick<Location, 'search' | 'hash'>;

/** The path in a router's fragment, such as `#/list?sort=price` or `#!/list`. Any other fragment is a position or a state. */
const routeIn = (hash: string): string => /^#(?:!\/?|\/)([^?&;#]*)/.exec(hash)?.[1]?.replace(/\/$/, '') ?? '';

function noteAddress(): void {
  last = { search: location.search, hash: location.hash };
}

/** Raises the current view's `pageview`, if it has had none. */
function announce(): void {
  const page = pages.at(-1);
  clearTimeout(timer);
  timer = undefined;
  if (!page) return;
  const name = textOption(page, 'name');
  // A new name at the same address is a new page too, as in an app that has no router.
  const renamed = announced?.view === currentView() && announced.name && name && announced.name !== name;
  const view = renamed ? startView() : currentView();
  if (announced?.view !== view && emit(page, 'pageview', { title: document.title })) announced = { view, name };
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
    // This covers a return from the back/forward cache, and a scope around the element being switched on.
    onChange(() => shared.view !== announced?.view && announceSoon());
    onLeave(() => timer && announce(), true);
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
