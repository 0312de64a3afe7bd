import { ancestors } from '../core/tree.js';
import { marksAgainst } from './marks.js';
import { nested, shapeOf } from './place.js';
import { keysOfRow } from './row-keys.js';
import type { Spot } from './spot.js';
import { survey } from './survey.js';
import { captionOf, DEFINING, FINGERPRINT_VERSION, type Fingerprint, type Row } from './traits.js';

const MAX_OTHERS = 40;
const STORED = [...DEFINING, 'role', 'near', 'within', 'path', 'rect', 'hidden'] as const;

/** The shape of the path, without the containers that only some rows have. */
const listShape = (spot: Spot) => shapeOf(spot.path).replace(/\/(div|span|thead|tbody)\b/g, '');

/** Identical controls in one list are told apart by row alone. Twins elsewhere, as in header and footer, by all their traits. */
function rowOf(spot: Spot): Row | undefined {
  const { twins } = spot.page;
  const shape = listShape(spot);
  const inList = twins
    .groupOf(spot)
    .filter((twin) => !nested(twin.path, spot.path) && twin !== spot && listShape(twin) === shape);
  const { phrases, nth, isItem } = twins.rowOf(spot);
  // A hidden copy, such as a menu for small screens, does not make a list.
  const isList = inList.some((twin) => spot.hidden || !twin.hidden);
  const rivals = isList ? inList.map((twin) => twins.rowOf(twin)).filter((row) => row.nth === nth) : [];
  const keys = keysOfRow(
    phrases,
    rivals.map((row) => row.phrases),
  );
  if (!isList && !(spot.role && keys.keys.length)) return undefined;
  return {
    of: isList ? 'list' : isItem ? 'item' : 'block',
    ...keys,
    ...(isList && nth && { nth }),
    size: phrases.length,
  };
}

/** The elements that could later be taken for this one: those that are worded like it, and then the nearest of its sort. */
function othersOf(spot: Spot, row?: Row): Spot[] {
  // The row tells a list's twins apart. Their neighbours and addresses change whenever it is sorted.
  const inList = new Set(row?.of === 'list' ? spot.page.twins.groupOf(spot) : [spot]);
  const sameSort = (other: Spot) => other.tag === spot.tag || (!!spot.role && !!other.role);
  const distance = (other: Spot) =>
    (captionOf(other) === captionOf(spot) ? 0.01 : 1) * Math.abs(other.order - spot.order);
  return spot.page.spots
    .filter((other) => sameSort(other) && !inList.has(other) && !nested(other.path, spot.path))
    .sort((a, b) => distance(a) - distance(b))
    .slice(0, MAX_OTHERS);
}

function fingerprintOf(spot: Spot): Fingerprint {
  const row = rowOf(spot);
  const entries = [
    ...STORED.map((key) => [key, spot[key]]),
    ['twins', spot.twins],
    ['row', row],
    ['others', marksAgainst(spot, othersOf(spot, row))],
  ];
  return { v: FINGERPRINT_VERSION, ...Object.fromEntries(entries.filter(([, value]) => value)) };
}

/** Describes an element as plain JSON, from which `locate` finds it again. Nothing that a person typed goes into it. */
export function fingerprint(element: Element): Fingerprint {
  if (typeof element !== 'object' || !element || !('attributes' in element)) {
    throw new TypeError('fingerprint() needs an element.');
  }
  const chain = ancestors(element);
  const page = survey(chain.at(-1) ?? element);
  const spotOf = (wanted: Element) => page.spots.find((spot) => spot.element === wanted);
  // What is inside an editable area is the person's, so the area stands for it. A wrapper's content stands for the wrapper.
  const spot =
    spotOf(element) ??
    chain.map(spotOf).find((outer) => outer?.editable) ??
    page.spots.find((inner) => ancestors(inner.element).includes(element)) ??
    (survey(element).spots[0] as Spot);
  return fingerprintOf(spot);
}
