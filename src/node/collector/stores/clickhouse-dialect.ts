import { stepOfOldRow } from '../form-step.js';
import { quote } from './clickhouse-schema.js';
import type { Dialect } from './store.js';

export const dialect: Dialect = {
  // Repeats are stored, and merged away later. FINAL hides those that are still there.
  events: 'track_events FINAL',
  exportOrder: 'ORDER BY time, turn',
  text: quote,
  each: (list) => `arrayJoin(${list})`,
  splitAtTabs: (text) => `splitByChar('\t', ${text})`,
  item: (list, place) => `if(${place} > 0, ${list}[${place}], NULL)`,
  position: (list, item) => `indexOf(${list}, ${item})`,
  // Rows of schema version 1 lack it, and a collector of that version may still be adding more.
  formStep: `if(form_step = '', ${stepOfOldRow((list, gap) => `arrayStringConcat(${list}, ${gap})`)}, form_step)`,
  among: 'GLOBAL IN',
  join: (kind) => `ANY ${kind} JOIN`,
  namesSubqueries: false,
  integer: (text) => `toInt64OrZero(${text})`,
  hash: (text) => `cityHash64(${text})`,
  lowBits: (value, count) => `toInt64(bitAnd(${value}, ${2 ** count - 1}))`,
  double: (value) => `toFloat64(${value})`,
};
