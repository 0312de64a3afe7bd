/** Anyone can send names, and placing each one takes a search. */
const MAX_ITEMS = 2000;

export interface Sequence {
  items: string[];
  /** How often it occurred. */
  total: number;
}

/**
 * One order for items that people met in different orders and in part: sections that were skipped, fields that
 * appear for some. The most usual sequence lays down the order, and each item that it lacks goes after the one that
 * led to it. Longer sequences weigh more, since they say more.
 */
export function usualOrder(sequences: Sequence[]): string[] {
  const weight = ({ items, total }: Sequence) => total * (items.length - 1);
  const byText = (one: Sequence, other: Sequence) => one.items.join().localeCompare(other.items.join());
  const sorted = sequences.toSorted((one, other) => weight(other) - weight(one) || byText(one, other));

  const order: string[] = [];
  const placed = new Set<string>();
  for (const { items } of sorted) {
    items.forEach((item, index) => {
      if (placed.has(item) || placed.size >= MAX_ITEMS) return;
      // An item that nothing led to goes before the first known one that followed it, or else at the end.
      const neighbour = items[index - 1] ?? items.find((later) => placed.has(later));
      order.splice(neighbour === undefined ? order.length : order.indexOf(neighbour) + (index ? 1 : 0), 0, item);
      placed.add(item);
    });
  }
  return order;
}
