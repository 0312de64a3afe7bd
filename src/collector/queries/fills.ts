import { FillCounter } from '../fills/counter.js';
import type { Tally } from '../fills/tally.js';
import type { Store } from '../stores/store.js';
import type { Filter } from './filter.js';
import { formQuery, formSteps, isOfForms } from './form-rows.js';
import { forEachOwner } from './owners.js';

async function countFills(store: Store, filter: Filter): Promise<Tally> {
  const isOfForm = isOfForms(store.dialect, [filter.name ?? '']);
  const steps = await formSteps(store, filter, isOfForm);
  const counter = new FillCounter(steps);
  if (steps.size) await forEachOwner(store, formQuery(store.dialect, filter, isOfForm), (rows) => counter.add(rows));
  return counter.flush();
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
