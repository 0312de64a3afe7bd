import { ancestors } from '../core/tree.js';
import { marksAgainst } from './marks.js';
import { nested, shapeOf } from './place.js';
import { keysOfRow } from './row-keys.js';
import type { Spot } from './spot.js';
import { survey } from './survey.js';
import { FINGERPRINT_VERSION, type Fingerprint, type Row } from './traits.js';

const MAX_OTHERS = 40;
const STORED = ['tag', 'role', 'type', 'text', 'label', 'placeholder', 'id', 'name', 'purpose', 'testId', 'value', 'classes', 'href', 'near', 'within', 'path', 'rect', 'hidden'] as const;

/** The shape of the path, without the containers that only some rows have. */
const listShape = (spot: Spot) => shapeOf(spot.path).replace(/\/(div|span|thead|tbody)\b/g, '');

/** Identical controls in one list are told apart by row alone. Twins elsewhere, as in header and footer, by all their traits. */
function rowOf(spot: Spot): Row | undefined {
  const { twins } = spot.page;
  const shape = listShape(spot);
  const inList = twins.groupOf(spot).filter((twin) => !nested(twin.path, spot.path) && twin !== spot && listShape(twin) === shape);
  const { phrases, nth, isItem } = twins.rowOf(spot);
  // A hidden copy, such as a menu for small screens, does not make a list.
  const isList = inList.some((twin) => spot.hidden || !twin.hidden);
  const rivals = isList ? inList.map((twin) => twins.rowOf(twin)).filter((row) => row.nth === nth) : [];
  const keys = keysOfRow(phrases, rivals.map((row) => row.phrases));
  if (!isList && !(spot.role && keys.keys.length)) return undefined;
  return { of: isList ? 'list' : isItem ? 'item' : 'block', ...keys, ...(isList && nth && { nth }), size: phrases.length };
}

function fingerprintOf(spot: Spot): Fingerprint {
  const row = rowOf(spot);
  const group = spot.page.twins.groupOf(spot);
  const distance = (other: Spot) => Math.abs(other.order - spot.order);
  const sameKind = (other: Spot) => other.tag === spot.tag || (!!spot.role && !!other.role);
  const peers = spot.page.spots.filter(sameKind).sort((a, b) => distance(a) - distance(b));
  const inGroup = new Set(group);
  // The row tells a list's twins apart. Their neighbours and addresses change whenever it is sorted.
  const others = [...(row?.of === 'list' ? [] : group.slice(0, MAX_OTHERS)), ...peers.filter((other) => !inGroup.has(other)).slice(0, MAX_OTHERS)].filter(
    (other) => other !== spot && !nested(other.path, spot.path),
  );
  const entries = [
    ...STORED.map((key) => [key, spot[key]]),
    ['twins', group.length - 1],
    ['row', row],
    ['others', marksAgainst(spot, others)],
  ];
  return { v: FINGERPRINT_VERSION, ...Object.fromEntries(entries.filter(([, value]) => value)) };
}

/** Describes an element as plain JSON, from which `locate` finds it again. Nothing that a person typed goes into it. */
export function fingerprint(element: Element): Fingerprint {
  if (typeof element !== 'object' || !element || !('attributes' in element)) throw new TypeError('fingerprint() needs an element.');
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
