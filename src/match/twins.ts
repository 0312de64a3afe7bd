import type { Spot } from './spot.js';
import { captionOf, type RowText } from './traits.js';

const MAX_ROW_PHRASES = 24;
/** How much text belongs to a control that has no element of its own around it. */
const LOOSE_PHRASES = 4;
const PRICE = /\p{Sc} ?\d[\d.,]*|\d[\d.,]* ?\p{Sc}/gu;
const ROW_TAGS = ['tr', 'li', 'article'];

/**
 * Elements with the same key look the same to a person.
 * Digits in a name tend to count rows, and a price may pass to another product.
 */
function twinKey(spot: Spot): string {
  const caption = captionOf(spot).replace(PRICE, '$');
  const names = spot.name || spot.value ? `${spot.name} ${spot.value}`.replace(/\d+/g, '') : '';
  return `${spot.role ?? spot.tag} ${names} ${caption || (spot.role ? '' : spot.classes)}`;
}

const holds = (outer: Spot, inner?: Spot) => !!inner && inner.order >= outer.order && inner.order <= outer.last;
const hasOtherText = (outer: Spot, inner: Spot) => outer.to - outer.from > inner.to - inner.from;

/** Finds the elements that look the same on a page, and the row that each of them stands in. */
export class Twins {
  readonly #groups = new Map<string, Spot[]>();
  readonly #places = new Map<Spot, [group: Spot[], index: number]>();
  readonly #grouped = new Set<string>();

  constructor(readonly spots: Spot[]) {}

  /** The element's twins and itself, in order. */
  groupOf(spot: Spot): Spot[] {
    return this.#placeOf(spot)[0];
  }

  /**
   * The text that belongs to this element rather than to its twins.
   * @param expected How many phrases a row is known to have, for an element whose twins are all gone.
   */
  rowOf(spot: Spot, expected = 2): RowText {
    const [group, index] = this.#placeOf(spot);
    const [previous, next] = [group[index - 1], group[index + 1]];
    let item = spot.parent;
    while (item && !ROW_TAGS.includes(item.tag)) item = item.parent;
    // A menu's item holds nothing but its link, and an article may be the whole page.
    if (item && (!hasOtherText(item, spot) || item.to - item.from > MAX_ROW_PHRASES)) item = undefined;
    let row = spot;
    while (row.parent && !holds(row.parent, previous) && !holds(row.parent, next)) {
      const enough = !item && row.to - row.from - (spot.to - spot.from) >= expected;
      if (hasOtherText(row, spot) && group.length === 1 && (enough || row === item)) break;
      row = row.parent;
    }
    if (!hasOtherText(row, spot)) return this.#sharedRow(group, index);

    const { phrases, spots } = spot.page;
    // A card is known by its heading, whatever badge comes before it.
    const heading = spots
      .slice(row.order, Math.min(row.last + 1, row.order + MAX_ROW_PHRASES))
      .find(({ role }) => role === 'heading');
    // With neither a twin nor markup to end it, a row may be a whole form. Then only the closest text is its own.
    const reach = group.length === 1 && !item ? Math.max(expected, LOOSE_PHRASES) : Infinity;
    const start = Math.max(row.from, spot.from - reach);
    const before = phrases.slice(start, Math.min(spot.from, start + MAX_ROW_PHRASES));
    const after = phrases.slice(spot.to, Math.min(row.to, spot.to + Math.min(reach, MAX_ROW_PHRASES)));
    if (heading?.text && heading !== spot) before.unshift(heading.text);
    return { phrases: before.concat(after), nth: 0, isItem: row === item };
  }

  /** For twins with no element of their own around them: the text up to the next twin that has some between. */
  #sharedRow(group: Spot[], index: number): RowText {
    const spot = group[index] as Spot;
    let [first, last] = [index, index];
    let outer = spot;
    const textBetween = (a: number, b: number) => (group[a] as Spot).to < (group[b] as Spot).from;
    const span = () => ({ from: (group[first] as Spot).from, to: (group[last] as Spot).to });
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
    const { phrases } = spot.page;
    return {
      phrases: captionsFollow ? phrases.slice(to, end) : phrases.slice(start, from).reverse(),
      nth: index - first,
    };
  }

  #placeOf(spot: Spot): [Spot[], number] {
    const kind = spot.role ?? spot.tag;
    if (!this.#grouped.has(kind)) {
      this.#grouped.add(kind);
      for (const other of this.spots) {
        if ((other.role ?? other.tag) !== kind) continue;
        const key = twinKey(other);
        const group = this.#groups.get(key) ?? [];
        this.#groups.set(key, group);
        // A <div> that only wraps another is not its twin.
        const wrapper = group.at(-1);
        this.#places.set(other, [group, wrapper && holds(wrapper, other) ? group.length - 1 : group.push(other) - 1]);
      }
    }
    return this.#places.get(spot) ?? [[spot], 0];
  }
}
