import { tabList } from '../../../common/lists.js';
import { hash } from '../row.js';
import type { Derived } from './tables.js';
import { clockOf } from '../../../common/fills/ordered-event.js';
import { pairOf, type PlacedEvent } from './visit-event.js';
import { type Fill, isLeft } from '../../../common/fills/fills.js';
import {
  ABANDON,
  CONVERSION,
  ERROR,
  type FormEvent,
  type Place,
  SHOWN,
  USED,
  WHOLE_FORM,
} from '../../../common/fills/form-event.js';

/** These bound one fill's rows, whatever names have been sent. */
const MAX_FIELDS = 500;
const MAX_LISTED = 100;

export const placeKey = ({ section, field }: Place): string => pairOf(section, field);
/** Separates the fields of one list in `layouts`. */
export const LAYOUT_GAP = '\v';

const FIELD_KINDS = [SHOWN, USED, ERROR, ABANDON];

const listOf = (items: Iterable<string>): string => tabList([...new Set(items)].slice(0, MAX_LISTED));

/** The fields that a fill met, each with its uses and errors. */
function fieldsOf(fill: Fill<PlacedEvent>) {
  const met = new Map<string, { uses: FormEvent[]; errors: FormEvent[] }>();
  const layouts: string[] = [];
  let leftOut = 0;
  for (const event of fill.events.filter(({ kind }) => FIELD_KINDS.includes(kind))) {
    const { kind, section, fields } = event;
    const keys =
      kind === ERROR && !event.field ? [placeKey(WHOLE_FORM)] : fields.map((field) => pairOf(section, field));
    for (const key of keys) {
      if (!met.has(key) && met.size < MAX_FIELDS) met.set(key, { uses: [], errors: [] });
      if (!met.has(key)) leftOut++;
      if (kind === USED) met.get(key)?.uses.push(event);
      if (kind === ERROR) met.get(key)?.errors.push(event);
    }
    if (kind === SHOWN && !leftOut) layouts.push(keys.join(LAYOUT_GAP));
  }
  return { met, layouts, leftOut };
}

/** The fill's own events, and the starts of the page views between them. */
function eventsDuring({ events, starts }: Fill<PlacedEvent>): PlacedEvent[] {
  const [first, last] = [events[0], events.at(-1)] as [FormEvent<PlacedEvent>, FormEvent<PlacedEvent>];
  const between = starts
    .slice(first.view + 1, first.view + MAX_LISTED)
    .filter(({ event }) => event.sequence <= last.event.sequence);
  return [...events, ...between].map(({ event }) => event);
}

/** From the start of the first stay in a field, whose event is raised at its end. */
function msToConvert({ events, conversion }: Fill<PlacedEvent>): number {
  const uses = events.filter(({ kind }) => kind === USED);
  const began = uses.reduce((least, { event, ms }) => Math.min(least, clockOf(event) - Math.max(ms, 0)), Infinity);
  return conversion ? Math.max(-1, clockOf(conversion.event) - began) : -1;
}

export function addFillRows(
  visit_key: number,
  fills: Fill<PlacedEvent>[],
  rows: Pick<Derived, 'fills' | 'fields'>,
): void {
  fills.forEach((one, index) => {
    const { form, events, sendings, conversion } = one;
    const { time, bot } = (events[0] as FormEvent<PlacedEvent>).event;
    const fill = hash(`${visit_key} ${index}`);
    const { met, layouts, leftOut } = fieldsOf(one);
    const during = eventsDuring(one);
    // A conversion alone, as on a thank-you page, does not show that the form was seen.
    const viewed = events.some(({ kind }) => kind !== CONVERSION);
    // Without a visit, a conversion alone ends a fill that an earlier view has counted.
    const ended = !!conversion && (viewed || visit_key > 0);
    const lastSending = sendings.at(-1);
    // prettier-ignore
    rows.fills.push({
      visit_key, fill, form, time, bot,
      sites: listOf(during.map(({ site }) => site)),
      visitors: listOf(during.map(({ visitor }) => visitor)),
      pages: listOf(during.map(({ page }) => page)),
      paths: listOf(during.map(({ path }) => path)),
      page_names: listOf(during.map(({ page_name }) => page_name)),
      viewed: Number(viewed),
      started: Number(one.started),
      submitted: Number(one.submitted || ended),
      converted: Number(!!conversion),
      inferred: Number(one.inferred),
      was_left: Number(isLeft(one)),
      is_unknown: Number(one.awaitsOutcome && !conversion),
      tries: Math.max(one.tries, Number(ended)),
      ms_to_convert: msToConvert(one),
      conversion_sequence: conversion?.event.sequence ?? -1,
      sections: listOf(events.filter(({ kind, section }) => section && FIELD_KINDS.includes(kind)).map(({ section }) => section)),
      led_on: tabList(sendings.filter(({ ledOn }) => ledOn).map(({ from }) => from).slice(0, MAX_LISTED)),
      ended_at: tabList(lastSending && !lastSending.ledOn ? [lastSending.from] : []),
      fields: tabList(met.keys()),
      layouts: tabList(layouts.slice(0, MAX_LISTED)),
      fields_left_out: leftOut,
    });

    const leftAt = isLeft(one) && one.blamed && placeKey(one.blamed);
    for (const [place, { uses, errors }] of met) {
      for (let row = 0; row < Math.max(uses.length, errors.length, Number(place === leftAt)); row++) {
        const once = (holds: boolean) => Number(holds && !row);
        // prettier-ignore
        rows.fields.push({
          fill, form, time, bot, place,
          used: once(uses.length > 0),
          came_back: once(uses.length > 1),
          in_error: once(errors.length > 0),
          was_left: once(place === leftAt),
          ms: uses[row]?.ms ?? -1,
          hesitation: uses[row]?.hesitation ?? -1,
          has_error: Number(row < errors.length),
          error: errors[row]?.error ?? '',
        });
      }
    }
  });
}
