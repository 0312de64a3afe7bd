import { GROUP_COLUMNS, TABLES_WITH_VISIT, VISIT_COLUMNS } from '../visits/tables.js';
import { DERIVED_TABLE, nestedColumns } from './clickhouse-rows.js';
import { quote } from './clickhouse-schema.js';
import type { Dialect } from './store.js';

export const dialect: Dialect = {
  // Repeats are stored, and merged away later. FINAL hides those that are still there.
  events: 'track_events FINAL',
  arrivals: 'track_events',
  groups: `(SELECT * FROM ${DERIVED_TABLE} FINAL WHERE total > 0)`,
  table(name, forReader = 'is_part = 0') {
    const ofVisit = (column: string) => `its_visits.${column}[indexOf(its_visits.visit_key, its_${name}.visit_key)]`;
    const columns = [
      ...Object.keys(GROUP_COLUMNS),
      ...Object.keys(nestedColumns(name)).map((column) => `its_${name}.${column} AS ${column}`),
      ...Object.keys(TABLES_WITH_VISIT.includes(name) ? VISIT_COLUMNS : {}).map(
        (column) => `${ofVisit(column)} AS ${column}`,
      ),
    ];
    return `(SELECT ${columns.join()} FROM ${DERIVED_TABLE} FINAL ARRAY JOIN its_${name} WHERE ${forReader})`;
  },
  exportOrder: 'ORDER BY time, turn',
  text: quote,
  // One literal is parsed much faster than thousands, of which a query may also have only so many.
  integers: (values) => `SELECT toInt64(arrayJoin(splitByChar(',', '${values.join()}')))`,
  each: (list) => `arrayJoin(${list})`,
  split: (text, character) => `splitByChar('${character}', ${text})`,
  before: (text, mark) => `substring(${text}, 1, position(${text}, ${mark}) - 1)`,
  after: (text, mark) => `substring(${text}, position(${text}, ${mark}) + length(${mark}))`,
  items: (text) => `arrayPopFront(arrayPopBack(splitByChar('\t', ${text})))`,
  item: (list, place) => `if(${place} > 0, ${list}[${place}], NULL)`,
  position: (list, item) => `indexOf(${list}, ${item})`,
  blanks: (list) => `arrayMap(each -> each = '', ${list})`,
  matches: (text, pattern) => `match(${text}, ${quote(pattern)})`,
  extract: (text, pattern) => `extract(${text}, ${quote(pattern)})`,
  // `ANY` has changed its meaning between versions, and now keeps one row for each key.
  join: 'ALL INNER JOIN',
  leftJoin: 'ALL LEFT JOIN',
  concatAll: (text) => `arrayStringConcat(groupArray(${text}))`,
  monthOf: (day) => `toRelativeMonthNum(toDate(toUInt16(${day}))) - 1`,
  namesSubqueries: false,
  median(value, condition) {
    // Of two middle values, `quantileExact` gives the greater.
    const upper = (of: string) => `quantileExactIf(0.5)(toInt64(${of}), ${condition})`;
    return `if(countIf(${condition}) > 0, (${upper(value)} - ${upper(`-${value}`)}) / 2, NULL)`;
  },
  // Version 18 refuses a UNION whose first part has a constant where a later one has none.
  asColumn: (value) => `materialize(${value})`,
  hash: (text) => `cityHash64(${text})`,
  asText: (number) => `toString(${number})`,
  double: (value) => `toFloat64(${value})`,
  integer: (value) => `toInt64OrZero(toString(${value}))`,
};
