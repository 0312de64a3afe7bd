import { notifyChange, onChange } from '../../core/changes.js';
import type { Declaration, Tracker } from '../../core/declaration.js';
import { emit } from '../../core/emit.js';
import { flagOption, textOption } from '../../core/options.js';
import { shared } from '../../core/shared.js';
import { currentView, startView, type View } from '../../core/view.js';
import { onRouteChange } from './routes.js';

/** Time for a router to finish redirecting and to set the title. */
const SETTLE_MS = 50;

/** The last of them names the page. */
const pages: Declaration[] = [];
let announced: { view: View; name: string } | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
let listening = false;
/** The query before the latest change, which a replacement may have moved on from the view's own. */
let lastSearch: string;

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
  timer ??= setTimeout(announce, SETTLE_MS);
}

function onRoute(replaced: boolean): void {
  const { view } = shared;
  const page = pages.at(-1);
  if (!view) return;
  const before = new URL(view.url);
  const hashMoved = page && flagOption(page, 'hash') && before.hash !== location.hash;
  // Apps replace the query to keep a filter or a position, which is no new page.
  const moved = hashMoved || view.path !== location.pathname || (!replaced && lastSearch !== location.search);
  lastSearch = location.search;
  if (!moved) return;
  // A view that has yet to be announced is being redirected.
  if (timer && announced?.view !== view) Object.assign(view, { url: location.href, path: location.pathname });
  else startView();
  announceSoon();
}

export const trackPageviews: Tracker = (declaration) => {
  if (!listening) {
    listening = true;
    lastSearch = location.search;
    onRouteChange(onRoute);
    // This covers a return from the back/forward cache, and a scope around the element being switched on.
    onChange(() => shared.view !== announced?.view && announceSoon());
    addEventListener('pagehide', () => timer && announce(), true);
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
