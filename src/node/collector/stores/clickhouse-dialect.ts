import { nestedColumns } from './clickhouse-rows.js';
import { quote } from './clickhouse-schema.js';
import type { Dialect } from './store.js';

export const dialect: Dialect = {
  // Repeats are stored, and merged away later. FINAL hides those that are still there.
  events: 'track_events FINAL',
  arrivals: 'track_events',
  table(name) {
    if (name === 'visits') return '(SELECT * FROM track_visits FINAL WHERE events > 0)';
    const columns = nestedColumns(name).map((column) => `its_${name}.${column} AS ${column}`);
    return `(SELECT visit_key, began, ${columns.join()} FROM track_visits FINAL ARRAY JOIN its_${name})`;
  },
  exportOrder: 'ORDER BY time, turn',
  text: quote,
  // One literal is parsed much faster than thousands, of which a query may also have only so many.
  integers: (values) => `SELECT toInt64(arrayJoin(splitByChar(',', '${values.join()}')))`,
  each: (list) => `arrayJoin(${list})`,
  splitAtTabs: (text) => `splitByChar('\t', ${text})`,
  items: (text) => `arrayPopFront(arrayPopBack(splitByChar('\t', ${text})))`,
  item: (list, place) => `if(${place} > 0, ${list}[${place}], NULL)`,
  position: (list, item) => `indexOf(${list}, ${item})`,
  blanks: (list) => `arrayMap(each -> each = '', ${list})`,
  matches: (text, pattern) => `match(${text}, ${quote(pattern)})`,
  extract: (text, pattern) => `extract(${text}, ${quote(pattern)})`,
  extractAll: (text, pattern) => `extractAll(${text}, ${quote(pattern)})`,
  among: 'GLOBAL IN',
  // `ANY` has changed its meaning between versions, and now keeps one row for each key.
  join: 'ALL INNER JOIN',
  namesSubqueries: false,
  median(value, condition) {
    // Of two middle values, `quantileExact` gives the greater.
    const upper = (of: string) => `quantileExactIf(0.5)(toInt64(${of}), ${condition})`;
    return `if(countIf(${condition}) > 0, (${upper(value)} - ${upper(`-${value}`)}) / 2, NULL)`;
  },
  // Version 18 refuses a UNION whose first part has a constant where a later one has none.
  asColumn: (value) => `materialize(${value})`,
  hash: (text) => `cityHash64(${text})`,
  asText: (integer) => `toString(${integer})`,
  double: (value) => `toFloat64(${value})`,
};
