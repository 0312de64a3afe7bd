// `<track-scroll>` raises an event as a person passes each mark. `reading.ts` tells their own scrolling from a position
// that the browser or a router has set.

import type { Declaration, Tracker } from '../../core/declaration.js';
import { emit } from '../../core/emit.js';
import { guarded, on } from '../../core/guard.js';
import { ancestors, matches } from '../../core/tree.js';
import { currentView } from '../../core/view.js';
import { marksOf } from '../marks.js';
import { boxesOf } from '../visible/boxes.js';
import { isShown } from '../visible/shown.js';
import { followScrolling, isAtStart, pageScroller } from './reading.js';

/** Browsers round scroll positions, so the very end may be out of reach. */
const SLACK_PX = 2;

/** Scrolling in dialogs, menus and text areas is not reading the page. */
const NOT_CONTENT = 'dialog,[role=dialog],[role=alertdialog],[aria-modal=true],[popover],textarea';

const scrolls = (element: Element): boolean => element.scrollHeight > element.clientHeight + SLACK_PX;
const depthIn = ({ scrollTop, clientHeight, scrollHeight }: Element): number =>
  (scrollTop + clientHeight + SLACK_PX) / scrollHeight;

/** In an app shell the document stands still, which is not the same as having been read: its main panel scrolls. */
function pageDepth(scrolled: Element): number {
  const page = pageScroller();
  const isMainPanel = () =>
    !scrolls(page) &&
    scrolled.clientHeight * scrolled.clientWidth > (innerHeight * innerWidth) / 3 &&
    !ancestors(scrolled).some((step) => matches(step, NOT_CONTENT));
  return scrolls(scrolled) && (scrolled === page || isMainPanel()) ? depthIn(scrolled) : 0;
}

function contentDepth(element: Element, scrolled: Element): number {
  const boxes = boxesOf(element).filter(isShown);
  const [first] = boxes;
  if (![pageScroller(), first, ...ancestors(element)].includes(scrolled)) return 0;
  const rects = boxes.map((box) => box.getBoundingClientRect()).filter(({ height }) => height);
  const isPanel = (box: Element) =>
    box !== pageScroller() && scrolls(box) && /auto|scroll/.test(getComputedStyle(box).overflowY);
  if (!first || !rects.length) return 0;
  const top = Math.min(...rects.map((rect) => rect.top));
  const bottom = Math.max(...rects.map((rect) => rect.bottom));
  if (boxes.length === 1 && isPanel(first)) return top < innerHeight ? depthIn(first) : 0;
  const edges = ancestors(element)
    .filter((box) => box !== document.body && isPanel(box))
    .map((panel) => panel.getBoundingClientRect().bottom);
  return (Math.min(innerHeight, ...edges) + SLACK_PX - top) / (bottom - top);
}

export const trackScroll: Tracker = (declaration: Declaration) => {
  const { element, host } = declaration;
  let view = '';
  let reached = 0;
  const check = (scrolled: Element) => {
    const { id } = currentView();
    if (view !== id) [view, reached] = [id, 0];
    const marks = marksOf(declaration).filter((mark) => mark > reached);
    if (!marks.length || document.hidden) return;
    const wholePage = element === host && !element.firstElementChild;
    const percent = 100 * (wholePage ? pageDepth(scrolled) : contentDepth(element, scrolled));
    for (const depth of marks) if (depth <= percent && emit(declaration, 'scroll', { depth })) reached = depth;
  };
  // The view whose first depth is still to be measured. That waits for the page to load, and after a route change, for
  // the scroll position to return to the top.
  let awaitsStart: string | undefined;
  const checkAtRest = () => {
    if (awaitsStart !== currentView().id || !isAtStart(element)) return;
    awaitsStart = undefined;
    check(pageScroller());
  };
  const stop = followScrolling(element, (scrolled, isReading) => (isReading ? check(scrolled) : checkAtRest()));
  let stopped = false;
  const start = () =>
    requestAnimationFrame(
      guarded(() => {
        if (stopped) return;
        awaitsStart = currentView().id;
        checkAtRest();
      }),
    );
  if (document.readyState === 'complete') start();
  else on(window, 'load', start);
  return {
    update: () => marksOf(declaration),
    stop() {
      stopped = true;
      stop();
    },
  };
};
