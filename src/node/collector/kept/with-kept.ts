import type { Filter, Period } from '../queries/filter.js';
import type { Store } from '../stores/store.js';

/** A filter's time, split into the part for which a form's fills are kept and the parts that must be worked out. */
export interface Split {
  kept?: Required<Period>;
  others: Period[];
}

export function splitByKept({ kept: keptFills }: Store, { from, to, name = '' }: Filter): Split {
  const span = keptFills?.spans.get(name);
  const kept = span && { from: Math.max(span.from, from ?? 0), to: Math.min(span.to, to ?? Infinity) };
  if (!kept || kept.from >= kept.to) return { others: [{ from, to }] };
  const before = (from ?? 0) < kept.from ? [{ from, to: kept.from }] : [];
  const after = (to ?? Infinity) > kept.to ? [{ from: kept.to, to }] : [];
  return { kept, others: [...before, ...after] };
}

/** Runs a task that reads kept fills, and runs it again if some were withdrawn meanwhile. */
export async function whileKept<Result>({ kept }: Store, task: () => Promise<Result>): Promise<Result> {
  for (;;) {
    const before = kept?.deletions;
    const result = await task();
    if (kept?.deletions === before) return result;
  }
}

export const withKept = <Result>(store: Store, filter: Filter, task: (split: Split) => Promise<Result>) =>
  whileKept(store, () => task(splitByKept(store, filter)));
