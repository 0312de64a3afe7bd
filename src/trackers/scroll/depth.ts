import type { Declaration, Tracker } from '../../core/declaration.js';
import { emit } from '../../core/emit.js';
import { rootOf, sharedListener } from '../../core/listen.js';
import { ancestors } from '../../core/tree.js';
import { currentView } from '../../core/view.js';
import { marksOf } from '../marks.js';
import { boxesOf } from '../visible/boxes.js';

/** Browsers round scroll positions, so the very end may be out of reach. */
const SLACK_PX = 2;

const checks = new Set<(scrolled: Element) => void>();

const scrolls = (element: Element): boolean => element.scrollHeight > element.clientHeight + SLACK_PX;
const pageScroller = (): Element => document.scrollingElement ?? document.documentElement;
const depthIn = ({ scrollTop, clientHeight, scrollHeight }: Element): number =>
  (scrollTop + clientHeight + SLACK_PX) / scrollHeight;

/** In an app shell the document stands still, which is not the same as having been read: its main panel scrolls. */
function pageDepth(scrolled: Element): number {
  const page = pageScroller();
  const isMainPanel = !scrolls(page) && scrolled.clientHeight * scrolled.clientWidth > (innerHeight * innerWidth) / 3;
  return scrolls(scrolled) && (scrolled === page || isMainPanel) ? depthIn(scrolled) : 0;
}

function contentDepth(element: Element): number {
  const boxes = boxesOf(element);
  const [first] = boxes;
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

const listen = sharedListener('scroll', ({ target }) => {
  checks.forEach((check) => check(target instanceof Element ? target : pageScroller()));
});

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
    const percent = 100 * (wholePage ? pageDepth(scrolled) : contentDepth(element));
    for (const depth of marks) if (depth <= percent && emit(declaration, 'scroll', { depth })) reached = depth;
  };
  // What shows without scrolling counts too, once images and styles have given the page its height.
  const checkAtRest = () => requestAnimationFrame(() => checks.has(check) && check(pageScroller()));
  if (document.readyState === 'complete') checkAtRest();
  else addEventListener('load', checkAtRest);
  checks.add(check);
  listen(document);
  ancestors(element).forEach((step) => listen(rootOf(step)));
  return { update: () => marksOf(declaration), stop: () => checks.delete(check) };
};
