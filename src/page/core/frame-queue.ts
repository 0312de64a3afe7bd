import { guarded } from './guard.js';

/** Puts work off to the next frame, where reading styles costs nothing extra, and does it once for each item. */
export function frameQueue<Item>(work: (item: Item) => void): { add(item: Item): void; delete(item: Item): void } {
  const items = new Set<Item>();
  const run = () => {
    // One item's error costs no other.
    items.forEach(guarded(work));
    items.clear();
  };
  return {
    add(item) {
      if (!items.size) requestAnimationFrame(run);
      items.add(item);
    },
    delete: (item) => items.delete(item),
  };
}
