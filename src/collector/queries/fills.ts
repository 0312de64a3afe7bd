import { FillCounter } from '../fills/counter.js';
import { rankSteps, readHistories } from '../fills/history.js';
import type { Tally } from '../fills/tally.js';
import type { Store } from '../stores/store.js';
import type { Filter } from './filter.js';
import { formRows, formSteps } from './form-rows.js';

const underWay = new WeakMap<Store, Map<string, Promise<Tally>>>();

async function countFills(store: Store, filter: Filter): Promise<Tally> {
  const steps = rankSteps(await formSteps(store, filter));
  const counter = new FillCounter();
  if (steps.size) await readHistories(formRows(store, filter), steps, (history) => counter.add(history));
  return counter.flush();
}

/** Counts the fills of the form that the filter's `name` names. The report's two questions about it share one count. */
export function tallyFills(store: Store, filter: Filter): Promise<Tally> {
  const counts = underWay.get(store) ?? new Map<string, Promise<Tally>>();
  underWay.set(store, counts);
  const key = JSON.stringify(filter);
  const count = counts.get(key) ?? countFills(store, filter).finally(() => counts.delete(key));
  counts.set(key, count);
  return count;
}
