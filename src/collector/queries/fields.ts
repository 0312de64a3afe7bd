import type { Store } from '../stores/store.js';
import { type Filter, matching } from './filter.js';
import { ERROR, FIELD_KINDS, fills, MAX_ROWS, SHOWN, USED } from './forms.js';
import { type Sequence, usualOrder } from './order.js';

/** Two sections may each have a field of the same name. */
interface Place {
  section: string;
  name: string;
}
type Reach = Place & { seen: number; used: number; inError: number };
type Counted = Place & { total: number };

const keyOf = ({ section, name }: Place) => `${section}\n${name}`;
const byPlace = <Item extends Place>(items: Item[]) => new Map(items.map((item) => [keyOf(item), item]));

function measure(store: Store, filter: Filter) {
  const source = (...kinds: string[]) => matching(store.dialect, { ...filter, kinds });
  const top = `ORDER BY total DESC LIMIT ${MAX_ROWS}`;
  // ClickHouse would read an alias `name` in place of the column that the filter tests, hence the outer SELECT.
  const named = <Result>(columns: string, sql: string) =>
    store.query<Result>(`SELECT section, field AS name, ${columns} FROM (${sql})`);

  return Promise.all([
    named<Reach>(
      'total AS seen, used, refused AS "inError"',
      `SELECT section, item AS field, count(*) AS total, countIf(uses > 0) AS used, countIf(errors > 0) AS refused
      FROM (SELECT section, item, countIf(kind = '${USED}') AS uses, countIf(kind = '${ERROR}') AS errors
        FROM (SELECT view_hash, kind, section, ${store.dialect.each('fields')} AS item ${source(...FIELD_KINDS)})
        GROUP BY view_hash, section, item)
      GROUP BY section, item ${top}`,
    ),
    named<Place & { middle: number }>(
      'middle',
      `SELECT section, field, median(ms) AS middle, count(*) AS total ${source(USED)} AND ms >= 0
      GROUP BY section, field ${top}`,
    ),
    named<Counted & { error: string }>(
      'error, total',
      `SELECT section, field, error, count(*) AS total ${source(ERROR)} GROUP BY section, field, error ${top}`,
    ),
    store.query<Counted>(`SELECT last_section AS section, last_field AS name, count(*) AS total
      FROM ${fills(store, filter)} WHERE was_left GROUP BY last_section, last_field ${top}`),
    store.query<Sequence & { section: string; types: string[] }>(`
      SELECT section, fields AS items, field_types AS types, count(*) AS total ${source(SHOWN)}
      GROUP BY section, fields, field_types ${top}`),
    named<Place & { type: string }>(
      'field_type AS type',
      `SELECT section, field, field_type, count(*) AS total ${source(USED, ERROR)} GROUP BY section, field, field_type ${top}`,
    ),
  ]);
}

/** The figures of each field of the form that the filter's `name` names, in the order of the markup. */
export async function fields(store: Store, filter: Filter) {
  const [reach, times, errors, exits, layouts, types] = await measure(store, filter);
  const listed = layouts.flatMap(({ section, items, types }) =>
    items.map((name, index) => ({ section, name, type: types[index] ?? '' })),
  );
  // Reversed, so that a field's most frequent type is the one that stays in the map.
  const typeOf = byPlace([...listed, ...types].reverse());
  const [timeOf, exitsOf] = [byPlace(times), byPlace(exits)];
  const order = usualOrder(
    layouts.map(({ section, items, total }) => ({ items: items.map((name) => keyOf({ section, name })), total })),
  );
  const rank = (place: Place) => order.indexOf(keyOf(place)) + 1 || order.length + 1;

  const rows = reach
    .sort((one, other) => rank(one) - rank(other) || keyOf(one).localeCompare(keyOf(other)))
    .map((field) => ({
      ...field,
      type: typeOf.get(keyOf(field))?.type ?? '',
      medianMs: timeOf.get(keyOf(field))?.middle ?? null,
      left: exitsOf.get(keyOf(field))?.total ?? 0,
      errors: errors
        .filter(({ section, name }) => section === field.section && name === field.name)
        .map(({ error, total }) => ({ error, total }))
        .sort((one, other) => other.total - one.total || one.error.localeCompare(other.error)),
    }));

  const [worst] = rows
    .filter(({ left, inError }) => left || inError)
    .sort((one, other) => other.left - one.left || other.inError - one.inError);
  return rows.map((row) => ({ ...row, worst: row === worst }));
}
