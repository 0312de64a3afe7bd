import type { Data } from '../../../common/event.js';
import { isRecord } from '../../../common/wire/decode-event.js';
import { columnText } from '../columns.js';
import { AMOUNT_SCALE, type Derived, type OfVisit } from './tables.js';
import { pairOf, type VisitEvent } from './visit-event.js';

/** A larger amount is a mistake, and would make sums inexact. */
const MAX_AMOUNT = 1e11;

const valueAt = (data: Data, key: string): unknown => (data[key] === '' ? undefined : (data[key] ?? undefined));

/** An attribute's `data-transaction-id` arrives as `transactionId`. */
const transactionOf = (data: Data) =>
  valueAt(data, 'transaction_id') ?? valueAt(data, 'transactionId') ?? valueAt(data, 'transaction-id');

/** `12,50` and `€12` are no numbers: to guess at them would risk a wrong sum. */
const numberOf = (value: unknown): number =>
  typeof value === 'number'
    ? value
    : typeof value === 'string' && /^\s*-?(\d+\.?\d*|\.\d+)\s*$/.test(value)
      ? Number(value)
      : NaN;

/** The event's `value`, or else price times quantity. Undefined when it has neither. */
export function amountOf(data: Data): number | undefined {
  if (valueAt(data, 'value') !== undefined) return numberOf(valueAt(data, 'value'));
  const items = Array.isArray(data.items) && data.items.length && data.items.every(isRecord) ? data.items : [data];
  if (items.every((item) => valueAt(item, 'price') === undefined)) return undefined;
  return items.reduce(
    (sum, item) => sum + numberOf(valueAt(item, 'price')) * numberOf(valueAt(item, 'quantity') ?? 1),
    0,
  );
}

/** The events that have a value. A transaction that other visits have sent too is left to the query. */
export function salesOf({ visit_key, began }: OfVisit, events: VisitEvent[]): Derived['sales'] {
  /** The page view in which each purchase was first raised. */
  const purchases = new Map<string, number>();
  return events.flatMap(({ kind, name, time, url, view_hash, data }) => {
    // To see a price is no sale, and most events that have one are impressions.
    const amount = kind === 'impression' ? undefined : amountOf(data);
    if (amount === undefined) return [];
    const transaction = columnText(transactionOf(data));
    if (kind === 'purchase' && !transaction) {
      // The same purchase at the same address, in another page view, is a reloaded thank-you page.
      const key = JSON.stringify([name, url, data]);
      if ((purchases.get(key) ?? view_hash) !== view_hash) return [];
      purchases.set(key, view_hash);
    }
    const isReadable = Math.abs(amount) < MAX_AMOUNT;
    return {
      visit_key,
      began,
      time,
      goal: pairOf(kind, name),
      currency: columnText(valueAt(data, 'currency')).trim().toUpperCase(),
      amount: isReadable ? Math.round(amount * AMOUNT_SCALE) : 0,
      unreadable: Number(!isReadable),
      transaction_id: transaction,
    };
  });
}
