import { CONVERSION, SUBMIT } from '../../../common/fills/form-event.js';
import { hash } from '../row.js';
import { amountOf, currencyOf, transactionOf } from './amount.js';
import { ENGAGEMENT } from './page-counts.js';
import { AMOUNT_SCALE, type Derived, WORTH } from './tables.js';
import type { PlacedEvent } from './visit-event.js';

/** Every event of these kinds that counts has a row in `sales`, with a value or without. */
export const SALE_KINDS = ['purchase', 'refund', CONVERSION];

/** A larger amount is a mistake, and would make sums inexact. */
const MAX_AMOUNT = 1e11;

/** How a visit came to a sale. */
interface Approach {
  sale: PlacedEvent;
  /** The last event on another page. */
  elsewhere?: PlacedEvent;
  /** The last sending of a form. */
  sending?: PlacedEvent;
}

/**
 * Whether a sale that is like an earlier one, in another page view, is a new order and not the same thank-you page
 * shown again. It is if the form that led to the first was sent again, or if the person came anew from another page.
 */
function isPlacedAgain(first: Approach, { sale, elsewhere, sending }: Approach): boolean {
  if (sending !== first.sending && sending?.name === first.sending?.name) return true;
  if (elsewhere === first.elsewhere) return false;
  // The Back button shows a page with the referrer that it had, from wherever the person has been since.
  const cameBack =
    !!sale.referrer && sale.referrer === first.sale.referrer && elsewhere?.path !== first.elsewhere?.path;
  return !cameBack;
}

function worthOf(kind: string, amount: number | undefined, transaction: string): number {
  if (amount !== undefined) return Math.abs(amount) < MAX_AMOUNT ? WORTH.known : WORTH.unreadable;
  return kind === 'purchase' || transaction ? WORTH.notGiven : WORTH.noSale;
}

/** A visit's rows of `sales`. A transaction may be repeated in any other visit, so its copies are left to the query. */
export function salesOf(visit_key: number, events: PlacedEvent[]): Derived['sales'] {
  const rows: Derived['sales'] = [];
  /** The sales that have no transaction, by all that a reload would repeat. */
  const firsts = new Map<string, Approach>();
  let previous: PlacedEvent | undefined;
  let elsewhere: PlacedEvent | undefined;
  let sending: PlacedEvent | undefined;
  for (const event of events) {
    const { id, kind, name, time, bot, url, path, view_hash, data } = event;
    if (url && previous?.path !== path) elsewhere = previous;
    if (url) previous = event;
    if (kind === SUBMIT) sending = event;

    // It has its page's data, and says nothing of a sale that the page view has not.
    if (kind === ENGAGEMENT) continue;
    const [amount, transaction] = [amountOf(event), transactionOf(data)];
    if (amount === undefined && !transaction && !SALE_KINDS.includes(kind)) continue;
    // A page raises these by itself, and so again when it is reloaded.
    if (!transaction && url && (kind === 'purchase' || (event.interactive === false && kind !== CONVERSION))) {
      const [key, approach] = [JSON.stringify([kind, name, url, data]), { sale: event, elsewhere, sending }];
      const first = firsts.get(key);
      if (first && first.sale.view_hash !== view_hash && !isPlacedAgain(first, approach)) continue;
      firsts.set(key, approach);
    }
    const worth = worthOf(kind, amount, transaction);
    // prettier-ignore
    rows.push({
      visit_key, view_hash, time, bot, path, kind, name, worth,
      // A server may name the visit and no address.
      site: event.site || (previous?.site ?? ''),
      order_key: transaction ? hash(transaction) : -hash(id),
      currency: currencyOf(data),
      amount: worth === WORTH.known ? Math.round((amount ?? 0) * AMOUNT_SCALE) : 0,
    });
  }
  return rows;
}
