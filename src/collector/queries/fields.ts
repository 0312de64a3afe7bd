import type { Store } from '../stores/store.js';
import { type Filter, matching } from './filter.js';
import { ERROR, FIELD_KINDS, fills, MAX_ROWS, SHOWN, USED } from './forms.js';
import { type Sequence, usualOrder } from './order.js';

/** Two sections may each have a field of the same name. */
interface Place {
  section: string;
  field: string;
}
type Counted = Place & { total: number };

const keyOf = ({ section, field }: Place) => `${section}\n${field}`;
const byPlace = <Item extends Place>(items: Item[]) => new Map(items.map((item) => [keyOf(item), item]));

function measure(store: Store, filter: Filter) {
  const source = (...kinds: string[]) => matching(store.dialect, { ...filter, kinds });
  const top = <Result>(sql: string) => store.query<Result>(`${sql} ORDER BY total DESC LIMIT ${MAX_ROWS}`);

  return Promise.all([
    top<Counted & { used: number; refused: number }>(`
      SELECT section, item AS field, count(*) AS total, countIf(was_used) AS used, countIf(was_refused) AS refused
      FROM (SELECT section, item, max(is_use) AS was_used, max(is_error) AS was_refused
        FROM (SELECT view_hash, section, ${store.dialect.each('fields')} AS item,
          kind = '${USED}' AS is_use, kind = '${ERROR}' AS is_error ${source(...FIELD_KINDS)})
        GROUP BY view_hash, section, item)
      GROUP BY section, item`),
    top<Place & { middle: number }>(`
      SELECT section, field, median(ms) AS middle, count(*) AS total ${source(USED)} AND ms >= 0 GROUP BY section, field`),
    top<Counted & { error: string }>(`
      SELECT section, field, error, count(*) AS total ${source(ERROR)} GROUP BY section, field, error`),
    top<Counted>(`
      SELECT last_section AS section, last_field AS field, count(*) AS total FROM ${fills(store, filter)}
      WHERE was_left GROUP BY last_section, last_field`),
    top<Sequence & { section: string }>(`
      SELECT section, fields AS items, count(*) AS total ${source(SHOWN)} GROUP BY section, fields`),
  ]);
}

/** The figures of each field of the form that the filter's `name` names. Within a section they are in markup order. */
export async function fields(store: Store, filter: Filter) {
  const [reach, times, errors, exits, layouts] = await measure(store, filter);
  const [timeOf, exitsOf] = [byPlace(times), byPlace(exits)];
  const order = usualOrder(
    layouts.map(({ section, items, total }) => ({ items: items.map((field) => keyOf({ section, field })), total })),
  );
  const ranks = new Map(order.map((key, index) => [key, index]));
  const rank = (place: Place) => ranks.get(keyOf(place)) ?? order.length;

  const rows = reach
    .sort((one, other) => rank(one) - rank(other) || keyOf(one).localeCompare(keyOf(other)))
    .map((place) => ({
      section: place.section,
      name: place.field,
      seen: place.total,
      used: place.used,
      inError: place.refused,
      errors: errors
        .filter(({ section, field }) => section === place.section && field === place.field)
        .map(({ error, total }) => ({ error, total }))
        .sort((one, other) => other.total - one.total || one.error.localeCompare(other.error)),
      medianMs: timeOf.get(keyOf(place))?.middle ?? null,
      left: exitsOf.get(keyOf(place))?.total ?? 0,
    }));

  const [worst] = rows
    .filter(({ left, inError }) => left || inError)
    .sort((one, other) => other.left - one.left || other.inError - one.inError);
  return rows.map((row) => ({ ...row, worst: row === worst }));
}
