import { ancestors, attribute, matches, native } from '../../core/tree.js';
import { boxOf } from '../../match/box.js';
import { framesAround, viewOf } from './frames.js';
import { bringIntoView } from './view-trackers.js';

export interface Point {
  x: number;
  y: number;
}

/** A point in the top window, or why the pointer cannot reach the element. */
export type Aim = (Point & { reason?: undefined }) | { reason: string };

/** The points to try in a box, as shares of its width and height, from the middle outwards. */
const SHARES = [0.5, 0.25, 0.75, 0.05, 0.95];
const CONTROL = 'a[href], button, input, select, textarea, summary';

function pointsOn(element: Element): Point[] {
  const { innerWidth, innerHeight } = viewOf(element);
  const own = [...Element.prototype.getClientRects.call(element)].filter(({ width, height }) => width && height);
  return (own.length ? own : [boxOf(element)]).slice(0, 3).flatMap((box) => {
    const [left, right] = [Math.max(box.left, 0), Math.min(box.right, innerWidth)];
    const [top, bottom] = [Math.max(box.top, 0), Math.min(box.bottom, innerHeight)];
    if (right <= left || bottom <= top) return [];
    return SHARES.flatMap((down) =>
      SHARES.map((across) => ({ x: left + across * (right - left), y: top + down * (bottom - top) })),
    );
  });
}

/** What is on top at a point. The two ways of asking differ over slotted text and `display: contents`. */
function hitsAt(element: Element, { x, y }: Point): Element[] {
  const root = Node.prototype.getRootNode.call(element) as Document;
  return [root.elementFromPoint(x, y), root.elementsFromPoint(x, y)[0]].filter((hit) => !!hit);
}

/** @param exactly a link or a button inside the element does not count, as a press there would do something else. */
function reaches(element: Element, point: Point, exactly: boolean): boolean {
  const isPassive = !Element.prototype.getClientRects.call(element).length || matches(element, ':disabled');
  return hitsAt(element, point).some((hit) => {
    const chain = ancestors(hit);
    if (chain.includes(element)) {
      return !exactly || !chain.slice(0, chain.indexOf(element)).some((inner) => matches(inner, CONTROL));
    }
    const isOwnLabel = chain.some((outer) => (outer as HTMLLabelElement).control === element);
    return !exactly && (isOwnLabel || (isPassive && ancestors(element).includes(hit)));
  });
}

/** Where the content of a frame begins in the page around it. */
function originOf(frame: Element): Point {
  const { x, y } = boxOf(frame);
  const { paddingLeft, paddingTop } = getComputedStyle(frame);
  return { x: x + frame.clientLeft + parseFloat(paddingLeft), y: y + frame.clientTop + parseFloat(paddingTop) };
}

function coveredBy(cover?: Element): Aim {
  if (!cover) return { reason: 'it is outside the window' };
  const names = ['id', 'class'].map((name) => (attribute(cover, name) ? ` ${name}="${attribute(cover, name)}"` : ''));
  return { reason: `it is covered by <${(native(cover, 'localName') + names.join('')).slice(0, 120)}>` };
}

/** Where a pointer would land on the element, as the page stands. */
export function aimAt(element: Element): Aim {
  if (!native(element, 'isConnected')) return { reason: 'the page keeps replacing it' };
  const points = pointsOn(element);
  let point = points.find((one) => reaches(element, one, true)) ?? points.find((one) => reaches(element, one, false));
  if (!point) return coveredBy(points[0] && hitsAt(element, points[0])[0]);
  for (const frame of framesAround(element).reverse()) {
    const origin = originOf(frame);
    point = { x: point.x + origin.x, y: point.y + origin.y };
    if (!reaches(frame, point, true)) return coveredBy(hitsAt(frame, point)[0]);
  }
  return point;
}

/** As `aimAt`, and scrolls if that is needed. Later tries move the element out from under a fixed bar. */
export function scrollAndAim(element: Element, tries = 0): Aim {
  const aim = aimAt(element);
  if (!aim.reason) return aim;
  const blocks: ScrollLogicalPosition[] = ['nearest', 'center', 'center', 'center', 'end', 'start'];
  bringIntoView(element, pointsOn(element).length ? blocks[tries % blocks.length] : 'center');
  return aimAt(element);
}

/** An element's box, as shares of the top window. */
export type Outline = Record<'left' | 'top' | 'width' | 'height', number>;

export function outlineOf(element: Element): Outline {
  const { x, y, width, height } = boxOf(element);
  const origins = [{ x, y }, ...framesAround(element).map(originOf)];
  const sum = (axis: keyof Point) => origins.reduce((total, origin) => total + origin[axis], 0);
  return {
    left: sum('x') / innerWidth,
    top: sum('y') / innerHeight,
    width: width / innerWidth,
    height: height / innerHeight,
  };
}
