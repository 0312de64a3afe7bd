import { countingInto } from '../fills/counter.js';
import { FillReader, type FillTaker } from '../fills/reader.js';
import { Tally } from '../fills/tally.js';
import { tallyKept } from '../kept/tally-kept.js';
import { withKept } from '../kept/with-kept.js';
import type { Store } from '../stores/store.js';
import type { Filter } from './filter.js';
import { formQuery, formSteps, type Owners } from './form-rows.js';
import { forEachOwner } from './owners.js';

/** Works out, from the events, the fills of the form that the filter's `name` names. */
export async function readFills<Pattern>(store: Store, filter: Filter, owners: Owners, taker: FillTaker<Pattern>) {
  const steps = await formSteps(store, filter, owners);
  if (!steps.size) return;
  const reader = new FillReader(steps, taker);
  await forEachOwner(store, formQuery(store.dialect, filter, owners), (rows) => reader.add(rows));
  reader.finish();
}

function countFills(store: Store, filter: Filter): Promise<Tally> {
  return withKept(store, filter, async ({ kept, others }) => {
    const tally = new Tally();
    if (kept) await tallyKept(store, { ...filter, ...kept }, tally);
    await readFills(store, filter, 'views', countingInto(tally));
    for (const period of others) await readFills(store, { ...filter, ...period }, 'visits', countingInto(tally));
    return tally;
  });
}

const underWay = new WeakMap<Store, Map<string, Promise<Tally>>>();

/** Counts the fills of the form that the filter's `name` names. The report's two questions about it share one count. */
export function tallyFills(store: Store, filter: Filter): Promise<Tally> {
  const counts = underWay.get(store) ?? new Map<string, Promise<Tally>>();
  underWay.set(store, counts);
  const key = JSON.stringify(filter);
  const count = counts.get(key) ?? countFills(store, filter).finally(() => counts.delete(key));
  counts.set(key, count);
  return count;
}
