// What an event's data says of money.

import type { Data } from '../../../common/event.js';
import { isRecord } from '../../../common/wire/decode-event.js';
import { columnText } from '../../../common/column-text.js';
import type { VisitEvent } from './visit-event.js';

/** The currencies that have other than two decimals in ISO 4217. `Intl` has its own figures, which change with Node. */
const UNUSUAL_DECIMALS = {
  0: 'BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX VND VUV XAF XOF XPF',
  3: 'BHD IQD JOD KWD LYD OMR TND',
  4: 'CLF UYW',
};
const DECIMALS = new Map([
  ...Intl.supportedValuesOf('currency').map((code) => [code, 2] as const),
  ...Object.entries(UNUSUAL_DECIMALS).flatMap(([decimals, codes]) =>
    codes.split(' ').map((code) => [code, Number(decimals)] as const),
  ),
]);

/** The kinds in which a `price` is that of a thing that was looked at or chosen, and not of a sale. */
const BROWSING =
  /^(pageview|click|link|download|scroll|begin_checkout|(view|select|add|remove|video|audio|gallery)_.*|form_(?!conversion).*)$/;

const valueAt = (data: Data, key: string): unknown => (data[key] === '' ? undefined : (data[key] ?? undefined));

/** An attribute's `data-transaction-id` arrives as `transactionId`. */
export const transactionOf = (data: Data): string =>
  columnText(valueAt(data, 'transaction_id') ?? valueAt(data, 'transactionId') ?? valueAt(data, 'transaction-id'));

export const currencyOf = (data: Data): string => columnText(valueAt(data, 'currency')).trim().toUpperCase();

/**
 * `12,50` and `€12` are no numbers: to guess at them would risk a wrong sum. Nor is a text with more decimals than it
 * may have, since `12.990` pesos are nearly thirteen thousand.
 */
function numberOf(value: unknown, mostDecimals = Infinity): number {
  if (typeof value === 'number') return value;
  const found = typeof value === 'string' && /^\s*-?(?=\.?\d)\d*(?:\.(\d*))?\s*$/.exec(value);
  return found && (found[1] ?? '').length <= mostDecimals ? Number(value) : NaN;
}

/** The event's `value`, or else price times quantity. Undefined when it has neither, and NaN when it cannot be read. */
export function amountOf({ kind, data }: Pick<VisitEvent, 'kind' | 'data'>): number | undefined {
  // To see a value is no sale, and most events that have one are impressions.
  if (kind === 'impression') return undefined;
  const moneyOf = (value: unknown) => numberOf(value, DECIMALS.get(currencyOf(data)));
  if (valueAt(data, 'value') !== undefined) return moneyOf(data.value);
  const items = Array.isArray(data.items) && data.items.length && data.items.every(isRecord) ? data.items : [data];
  const priced = items.filter((item) => valueAt(item, 'price') !== undefined);
  if (!priced.length || BROWSING.test(kind)) return undefined;
  return priced.reduce((sum, item) => sum + moneyOf(item.price) * numberOf(valueAt(item, 'quantity') ?? 1), 0);
}
