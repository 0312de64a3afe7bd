export const sum = <Item>(items: Item[], count: (item: Item) => number): number =>
  items.reduce((total, item) => total + count(item), 0);

export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Texts as one column holds them, each between tabs, so that one pattern finds any. No column's text has a tab. */
export const tabList = (items: Iterable<string>): string => ['', ...items, ''].join('\t');

export const itemsOf = (list: string): string[] => (list === '\t' ? [] : list.split('\t').slice(1, -1));

/** Wraps a function of a text so that it runs once for each of the latest few thousand. */
export function cached<Result>(read: (text: string) => Result): (text: string) => Result {
  const results = new Map<string, Result>();
  return (text) => {
    if (results.size > 5000) results.clear();
    if (!results.has(text)) results.set(text, read(text));
    return results.get(text) as Result;
  };
}

/** The items without repeats, in their order. */
export const distinct = <Item>(items: Iterable<Item>): Item[] => [...new Set(items)];
