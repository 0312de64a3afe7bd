import { keyOf, type Place } from '../form-step.js';
import type { Store } from '../stores/store.js';
import { tallyFills } from './fills.js';
import type { Filter } from './filter.js';
import { MAX_ROWS } from './forms.js';
import { usualOrder } from './order.js';
import { worseOn } from './worse-on.js';

const byKey = (one: Place, other: Place) => keyOf(one).localeCompare(keyOf(other));

/** The figures of each field of the form that the filter's `name` names. Within a section they are in markup order. */
export async function fields(store: Store, filter: Filter) {
  const tally = await tallyFills(store, filter);
  const order = usualOrder([...tally.layouts.values()]);
  const ranks = new Map(order.map((key, index) => [key, index]));
  const rank = (place: Place) => ranks.get(keyOf(place)) ?? order.length;

  const rows = [...tally.fields.values()]
    .filter(({ seen }) => seen)
    .sort((one, other) => other.seen - one.seen || byKey(one, other))
    .slice(0, MAX_ROWS)
    .sort((one, other) => rank(one) - rank(other) || byKey(one, other))
    .map((field) => ({
      section: field.section,
      name: field.field,
      seen: field.seen,
      used: field.used,
      inError: field.inError,
      errors: [...field.errors]
        .map(([error, total]) => ({ error, total }))
        .sort((one, other) => other.total - one.total || one.error.localeCompare(other.error))
        .slice(0, MAX_ROWS),
      medianMs: field.stays.value(),
      left: field.left,
      medianHesitationMs: field.hesitations.value(),
      cameBack: field.cameBack,
    }));

  const [worst] = rows
    .filter(({ left, inError }) => left || inError)
    .sort((one, other) => other.left - one.left || other.inError - one.inError);
  const where = worst && (await worseOn(store, filter, tally.field({ section: worst.section, field: worst.name })));
  return rows.map((row) => ({ ...row, worst: row === worst, ...(row === worst && where && { worseOn: where }) }));
}
