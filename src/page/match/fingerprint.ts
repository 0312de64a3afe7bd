import { ancestors } from '../core/tree.js';
import { marksAgainst } from './marks.js';
import { nested, shapeOf } from './place.js';
import { keysOfRow } from './row-keys.js';
import type { PageElement } from './page-element.js';
import { readPage } from './read-page.js';
import {
  captionOf,
  DEFINING,
  FINGERPRINT_VERSION,
  type Fingerprint,
  type Row,
} from '../../common/fingerprint/traits.js';

const MAX_OTHERS = 40;
const STORED = [...DEFINING, 'role', 'near', 'within', 'path', 'rect', 'hidden'] as const;

/** The shape of the path, without the containers that only some rows have. */
const listShape = (node: PageElement) => shapeOf(node.path).replace(/\/(div|span|thead|tbody)\b/g, '');

/** What tells an element from its identical twins. In a list that is its row's text; elsewhere, all its traits. */
function rowOf(node: PageElement): Row | undefined {
  const { twins } = node.page;
  const shape = listShape(node);
  const inList = twins
    .groupOf(node)
    .filter((twin) => !nested(twin.path, node.path) && twin !== node && listShape(twin) === shape);
  const { phrases, nth, isItem } = twins.rowOf(node);
  // A hidden copy, such as a menu for small screens, does not make a list.
  const isList = inList.some((twin) => node.hidden || !twin.hidden);
  const rivals = isList ? inList.map((twin) => twins.rowOf(twin)).filter((row) => row.nth === nth) : [];
  const keys = keysOfRow(
    phrases,
    rivals.map((row) => row.phrases),
  );
  if (!isList && !(node.role && keys.keys.length)) return undefined;
  return {
    of: isList ? 'list' : isItem ? 'item' : 'block',
    ...keys,
    ...(isList && nth && { nth }),
    size: phrases.length,
  };
}

/** The elements that could later be taken for this one: those that are worded like it, and then the nearest of its sort. */
function othersOf(node: PageElement, row?: Row): PageElement[] {
  // The row tells a list's twins apart. Their neighbours and addresses change whenever it is sorted.
  const inList = new Set(row?.of === 'list' ? node.page.twins.groupOf(node) : [node]);
  const sameSort = (other: PageElement) => other.tag === node.tag || (!!node.role && !!other.role);
  const distance = (other: PageElement) =>
    (captionOf(other) === captionOf(node) ? 0.01 : 1) * Math.abs(other.order - node.order);
  return node.page.elements
    .filter((other) => sameSort(other) && !inList.has(other) && !nested(other.path, node.path))
    .sort((a, b) => distance(a) - distance(b))
    .slice(0, MAX_OTHERS);
}

function fingerprintOf(node: PageElement): Fingerprint {
  const row = rowOf(node);
  const entries = [
    ...STORED.map((key) => [key, node[key]]),
    ['twins', node.twins],
    ['row', row],
    ['others', marksAgainst(node, othersOf(node, row))],
  ];
  return { v: FINGERPRINT_VERSION, ...Object.fromEntries(entries.filter(([, value]) => value)) };
}

/** Describes an element as plain JSON, from which `locate` finds it again. Nothing that a person typed goes into it. */
export function fingerprint(element: Element): Fingerprint {
  if (typeof element !== 'object' || !element || !('attributes' in element)) {
    throw new TypeError('fingerprint() needs an element.');
  }
  const chain = ancestors(element);
  const page = readPage(chain.at(-1) ?? element);
  const itemOf = (wanted: Element) => page.elements.find((node) => node.element === wanted);
  // What is inside an editable area is the person's, so the area stands for it. A wrapper's content stands for the wrapper.
  const node =
    itemOf(element) ??
    chain.map(itemOf).find((outer) => outer?.editable) ??
    page.elements.find((inner) => ancestors(inner.element).includes(element)) ??
    (readPage(element).elements[0] as PageElement);
  return fingerprintOf(node);
}
