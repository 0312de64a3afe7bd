import type { Dialect } from './store.js';

const text = (value: string) => `'${value.replaceAll("'", "''")}'`;

export const dialect: Dialect = {
  events: 'track_events',
  // Rows of an earlier schema have no `stored`. DuckDB skips by range in each half, which it could not with an `if`.
  arrivals: `(SELECT * FROM track_events WHERE stored > 0
    UNION ALL SELECT * REPLACE (received AS stored) FROM track_events AS earlier WHERE earlier.stored = 0)`,
  groups: 'track_groups',
  table: (name, forReader = 'is_part = 0') => `(SELECT * FROM track_${name} WHERE ${forReader})`,
  exportOrder: '',
  text,
  // One literal is parsed much faster than thousands.
  integers: (values) => `SELECT unnest(string_split('${values.join()}', ','))::BIGINT`,
  each: (list) => `unnest(${list})`,
  split: (value, character) => `string_split(${value}, '${character}')`,
  before: (value, mark) => `substr(${value}, 1, strpos(${value}, ${mark}) - 1)`,
  after: (value, mark) => `substr(${value}, strpos(${value}, ${mark}) + length(${mark}))`,
  items: (value) => `string_split(${value}, '\t')[2:-2]`,
  item: (list, place) => `${list}[${place}]`,
  position: (list, item) => `coalesce(list_position(${list}, ${item}), 0)`,
  blanks: (list) => `[each = '' FOR each IN ${list}]`,
  matches: (value, pattern) => `regexp_matches(${value}, ${text(pattern)})`,
  extract: (value, pattern) => `regexp_extract(${value}, ${text(pattern)}, 1)`,
  join: 'INNER JOIN',
  leftJoin: 'LEFT JOIN',
  concatAll: (value) => `string_agg(${value}, '')`,
  monthOf: (day) => `datediff('month', DATE '0001-01-01', DATE '1970-01-01' + (${day})::INTEGER) + 12`,
  namesSubqueries: true,
  median: (value, condition) => `median(if(${condition}, ${value}, NULL))`,
  asColumn: (value) => value,
  hash: (value) => `hash(${value})`,
  asText: (number) => number,
  double: (value) => `(${value})::DOUBLE`,
  integer: (value) => `coalesce(TRY_CAST(${value} AS BIGINT), 0)`,
};
