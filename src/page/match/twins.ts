import type { PageElement } from './page-element.js';
import { captionOf, type RowText } from '../../common/fingerprint/traits.js';

const MAX_ROW_PHRASES = 24;
/** How much text belongs to a control that has no element of its own around it. */
const LOOSE_PHRASES = 4;
const PRICE = /\p{Sc} ?\d[\d.,]*|\d[\d.,]* ?\p{Sc}/gu;
const ROW_TAGS = ['tr', 'li', 'article'];

/**
 * Elements with the same key look the same to a person.
 * Digits in a name tend to count rows, and a price may pass to another product.
 */
function twinKey(node: PageElement): string {
  const caption = captionOf(node).replace(PRICE, '$');
  const names = node.name || node.value ? `${node.name} ${node.value}`.replace(/\d+/g, '') : '';
  return `${node.role ?? node.tag} ${names} ${caption || (node.role ? '' : node.classes)}`;
}

const holds = (outer: PageElement, inner?: PageElement) =>
  !!inner && inner.order >= outer.order && inner.order <= outer.last;
const hasOtherText = (outer: PageElement, inner: PageElement) => outer.to - outer.from > inner.to - inner.from;

/** Finds the elements that look the same on a page, and the row that each of them stands in. */
export class Twins {
  readonly #groups = new Map<string, PageElement[]>();
  readonly #places = new Map<PageElement, [group: PageElement[], index: number]>();
  readonly #grouped = new Set<string>();

  constructor(readonly elements: PageElement[]) {}

  /** The element's twins and itself, in order. */
  groupOf(node: PageElement): PageElement[] {
    return this.#placeOf(node)[0];
  }

  /**
   * The text that belongs to this element rather than to its twins.
   * @param expected How many phrases a row is known to have, for an element whose twins are all gone.
   */
  rowOf(node: PageElement, expected = 2): RowText {
    const [group, index] = this.#placeOf(node);
    const [previous, next] = [group[index - 1], group[index + 1]];
    let item = node.parent;
    while (item && !ROW_TAGS.includes(item.tag)) item = item.parent;
    // A menu's item holds nothing but its link, and an article may be the whole page.
    if (item && (!hasOtherText(item, node) || item.to - item.from > MAX_ROW_PHRASES)) item = undefined;
    let row = node;
    while (row.parent && !holds(row.parent, previous) && !holds(row.parent, next)) {
      const enough = !item && row.to - row.from - (node.to - node.from) >= expected;
      if (hasOtherText(row, node) && group.length === 1 && (enough || row === item)) break;
      row = row.parent;
    }
    if (!hasOtherText(row, node)) return this.#sharedRow(group, index);

    const { phrases, elements } = node.page;
    // A card is known by its heading, whatever badge comes before it.
    const heading = elements
      .slice(row.order, Math.min(row.last + 1, row.order + MAX_ROW_PHRASES))
      .find(({ role }) => role === 'heading');
    // With neither a twin nor markup to end it, a row may be a whole form. Then only the closest text is its own.
    const reach = group.length === 1 && !item ? Math.max(expected, LOOSE_PHRASES) : Infinity;
    const start = Math.max(row.from, node.from - reach);
    const before = phrases.slice(start, Math.min(node.from, start + MAX_ROW_PHRASES));
    const after = phrases.slice(node.to, Math.min(row.to, node.to + Math.min(reach, MAX_ROW_PHRASES)));
    if (heading?.text && heading !== node) before.unshift(heading.text);
    return { phrases: before.concat(after), nth: 0, isItem: row === item };
  }

  /** The row of twins that share one parent: the text up to the next twin that has some text before it. */
  #sharedRow(group: PageElement[], index: number): RowText {
    const node = group[index] as PageElement;
    let [first, last] = [index, index];
    let outer = node;
    const textBetween = (a: number, b: number) => (group[a] as PageElement).to < (group[b] as PageElement).from;
    const span = () => ({ from: (group[first] as PageElement).from, to: (group[last] as PageElement).to });
    do {
      outer = outer.parent ?? outer;
      while (holds(outer, group[first - 1]) && !textBetween(first - 1, first)) first--;
      while (holds(outer, group[last + 1]) && !textBetween(last, last + 1)) last++;
    } while (outer.parent && outer.from === span().from && outer.to === span().to);

    const { from, to } = span();
    const start = Math.max(outer.from, group[first - 1]?.to ?? 0, from - LOOSE_PHRASES);
    const end = Math.min(outer.to, group[last + 1]?.from ?? Infinity, to + LOOSE_PHRASES);
    // Captions follow their controls if the list starts with a control.
    const captionsFollow = group.find((twin) => holds(outer, twin))?.from === outer.from;
    const { phrases } = node.page;
    return {
      phrases: captionsFollow ? phrases.slice(to, end) : phrases.slice(start, from).reverse(),
      nth: index - first,
    };
  }

  #placeOf(node: PageElement): [PageElement[], number] {
    const kind = node.role ?? node.tag;
    if (!this.#grouped.has(kind)) {
      this.#grouped.add(kind);
      for (const other of this.elements) {
        if ((other.role ?? other.tag) !== kind) continue;
        const key = twinKey(other);
        const group = this.#groups.get(key) ?? [];
        this.#groups.set(key, group);
        // A <div> that only wraps another is not its twin.
        const wrapper = group.at(-1);
        this.#places.set(other, [group, wrapper && holds(wrapper, other) ? group.length - 1 : group.push(other) - 1]);
      }
    }
    return this.#places.get(node) ?? [[node], 0];
  }
}
