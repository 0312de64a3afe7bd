import type { Outcomes, Tally } from '../fills/tally.js';
import { FORM_KINDS } from '../form-step.js';
import type { Store } from '../stores/store.js';
import { tallyFills } from './fills.js';
import { type Filter, matching } from './filter.js';
import { usualOrder } from './order.js';

/** Bounds an answer, whatever names have been sent. */
export const MAX_ROWS = 2000;

export function forms(store: Store, filter: Filter) {
  return store.query<{ name: string; total: number }>(`SELECT name, count(*) AS total
    ${matching(store.dialect, { ...filter, kinds: [...FORM_KINDS] })}
    GROUP BY name ORDER BY total DESC, name LIMIT ${MAX_ROWS}`);
}

/** The form's sections in the order that people meet them, with the fills that reached each. */
function sections(tally: Tally) {
  const paths = [...tally.paths.values()];
  const reached = new Map<string, number>();
  for (const { items, total } of paths) for (const name of items) reached.set(name, (reached.get(name) ?? 0) + total);
  return usualOrder(paths).map((name) => ({ name, reached: reached.get(name) ?? 0 }));
}

/** The filter's `name` is the form's. Every count is of fills. */
export async function funnel(store: Store, filter: Filter) {
  const tally = await tallyFills(store, filter);
  const { withVisit, withoutVisit } = tally;
  const total = (name: keyof Outcomes) => withVisit[name] + withoutVisit[name];
  // Without a visit, a conversion in a later view cannot be tied to its fill, which may have had no submit event either.
  const submitted = withVisit.submitted + Math.max(withoutVisit.submitted, withoutVisit.converted);
  return {
    viewed: total('viewed'),
    started: total('started'),
    submitted,
    converted: total('converted'),
    left: total('left'),
    sections: sections(tally),
    submittedLast: submitted - tally.stepEnds.stoppedEarly(),
    inferred: total('inferred'),
    unknown: total('unknown'),
    withoutVisit: withoutVisit.fills,
    medianMsToConvert: tally.timesToConvert.value(),
    meanTries: total('tried') ? total('tries') / total('tried') : null,
  };
}
