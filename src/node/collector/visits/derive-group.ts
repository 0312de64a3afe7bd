// The pure function from events to derived rows. `deriveGroup` puts a group's events in order and cuts them into
// visits, and `deriveVisit` says what each visit was.

import { hash } from '../row.js';
import { deriveVisit, type RuleOptions } from './derive-visit.js';
import { partsOf } from './readers.js';
import { type Derived, type DerivedGroup, LAYOUT, RULES_VERSION } from './tables.js';
import { clockOf } from '../../../common/fills/ordered-event.js';
import { IDLE_MS, spanOf, type VisitEvent } from './visit-event.js';

/** A text that identifies these rules, columns and options. Rows that were derived under another are out of date. */
export const describeRules = ({ pageParams }: RuleOptions): string =>
  [RULES_VERSION, hash(LAYOUT), ...pageParams].join(' ');

const compareTexts = (one: string, other: string) => (one < other ? -1 : Number(one > other));

/** A batch may end between the events of one millisecond. A page view goes first there, and the id settles the rest. */
const inOrder = (one: VisitEvent, other: VisitEvent) =>
  clockOf(one) - clockOf(other) ||
  Number(other.kind === 'pageview') - Number(one.kind === 'pageview') ||
  one.sequence - other.sequence ||
  compareTexts(one.id, other.id);

function splitWhereIdle(events: VisitEvent[]): VisitEvent[][] {
  const visits: VisitEvent[][] = [];
  let last = -Infinity;
  for (const event of events.sort((one, other) => one.time - other.time)) {
    if (event.time - last >= IDLE_MS) visits.push([]);
    visits.at(-1)?.push(event);
    last = event.time;
  }
  return visits;
}

/** A group's visits, each with its key. */
function visitsOf(key: number, events: VisitEvent[]): [number, VisitEvent[]][] {
  if (key > 0 || events.some(({ hasView, visitor }) => hasView || !visitor)) return [[key, events]];
  return splitWhereIdle(events).map((own) => {
    // A shop's server that names the customer of an order has not seen a visit.
    const isBookkeeping = own.every(({ kind }) => kind === 'purchase' || kind === 'refund');
    return [(isBookkeeping ? -1 : 1) * hash(`${key} ${own[0]?.time}`), own];
  });
}

/**
 * Derives all rows of one group. It reads nothing but its arguments, and the order of the events does not matter.
 * @param key the group's `GROUP_KEY`.
 * @param isCut the group has further events, which were not read.
 */
export function deriveGroup(key: number, events: VisitEvent[], options: RuleOptions, isCut = false): DerivedGroup {
  const [began, ended] = spanOf(events, ({ time }) => time);
  const [first_stored, last_stored] = spanOf(events, ({ stored }) => stored);
  const parts = partsOf(events).map(({ events: seen, seen_by, is_part }) => {
    const rows: Derived = { visits: [], pages: [], fills: [], fields: [], sales: [] };
    for (const [visitKey, own] of visitsOf(key, seen)) {
      const ownKey = is_part ? Math.sign(visitKey) * hash(`${visitKey} ${seen_by}`) : visitKey;
      deriveVisit(ownKey, own.sort(inOrder), options, rows);
    }
    return Object.assign(rows, { seen_by, is_part });
  });
  return {
    group_key: key,
    group_began: began,
    ended,
    first_stored,
    last_stored,
    total: events.length,
    cut: Number(isCut),
    parts,
  };
}
