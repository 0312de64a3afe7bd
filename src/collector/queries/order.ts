export interface Sequence {
  items: string[];
  /** How often it occurred. */
  total: number;
}

/**
 * One order for items that people met in different orders and in part: sections that were skipped, fields that
 * appear for some. The most usual sequence lays down the order, and each item that it lacks goes after the one that
 * led to it. Longer sequences come first among equals, since they say more.
 */
export function usualOrder(sequences: Sequence[]): string[] {
  const weight = ({ items, total }: Sequence) => total * (items.length - 1);
  const byText = (one: Sequence, other: Sequence) => one.items.join().localeCompare(other.items.join());
  const order: string[] = [];
  for (const { items } of sequences.toSorted((one, other) => weight(other) - weight(one) || byText(one, other))) {
    // Items that lead up to a known one go just before it; with no known one, at the end.
    const anchor = items.find((item) => order.includes(item));
    let next = anchor === undefined ? order.length : order.indexOf(anchor);
    for (const item of items) {
      const known = order.indexOf(item);
      if (known < 0) order.splice(next++, 0, item);
      else next = known + 1;
    }
  }
  return order;
}
