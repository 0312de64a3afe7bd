import type { Data, TrackDetail } from '../../common/event.js';
import { numberOf } from './vendor.js';

/** Google's events for shops. Those that are about one purchase or basket have a value. */
const VALUED =
  /^(view_(item|cart)|add_(to_(cart|wishlist)|(payment|shipping)_info)|remove_from_cart|begin_checkout|purchase|refund)$/;
const UNVALUED = /^(view_item_list|select_item|(view|select)_promotion)$/;
const ITEM_KEY =
  /^(item_(id|name|brand|category[2-5]?|variant|list_(id|name))|affiliation|discount|index|location_id|price|quantity|(promotion_(id|name)|creative_(name|slot)))$/;
const ORDER_KEY =
  /^(currency|value|transaction_id|tax|shipping|coupon|payment_type|shipping_tier|item_list_(id|name))$/;
const NUMERIC = /^(price|quantity|discount|index|value|tax|shipping)$/;

/** An attribute's `data-item-id` arrives as `itemId`, and as text. */
function inGooglesForm(data: Data): [string, unknown][] {
  return Object.entries(data).map(([key, value]) => {
    const name = key.replace(/[A-Z]/g, '_$&').replace('-', '').toLowerCase();
    if (!isShopKey(name)) return [key, value];
    return [name, NUMERIC.test(name) ? (numberOf(value) ?? value) : value];
  });
}

const isShopKey = (name: string): boolean => ITEM_KEY.test(name) || ORDER_KEY.test(name);
const pick = (data: Data, pattern: RegExp): Data =>
  Object.fromEntries(inGooglesForm(data).filter(([name]) => pattern.test(name)));

export interface Ecommerce extends Data {
  items: Data[];
}

/** What Google's product reports read: the `items` of the data, or for a shop's event the one item that it describes. */
export function ecommerceOf({ kind, data }: TrackDetail): Ecommerce | undefined {
  const single = pick(data, ITEM_KEY);
  const isShops = VALUED.test(kind) || UNVALUED.test(kind);
  const listed = Array.isArray(data.items) && data.items.length && data.items.every((item) => Object(item) === item);
  if (!listed && !(isShops && (single.item_id ?? single.item_name))) return;
  const items = listed ? (data.items as Data[]).map((item) => Object.fromEntries(inGooglesForm(item))) : [single];
  const total = items.reduce((sum, { price, quantity = 1 }) => sum + Number(price) * Number(quantity), 0);
  // Without a value, the event adds nothing to revenue.
  const value = VALUED.test(kind) && isFinite(total) ? { value: Math.round(total * 1e6) / 1e6 } : {};
  return { ...value, ...pick(data, ORDER_KEY), items };
}
