import type { Schema } from '#plan-libraries';
import { BYTE_ORDER_MARK, csvRow } from '../../common/csv.js';
import { showValue } from '../plan/checker.js';
import { eventName, namesFor, plainName } from '../plan/names.js';
import { propertiesOf } from '../plan/plan.js';
import { schemaOfSamples } from '../plan/samples.js';
import type { FoundEvent } from './found-events.js';

const HEADER = ['Event', 'Property', 'Type', 'Required', 'Example', 'Found on', 'Declared by'];
/** More names than this in one scope are a catalogue's, and change with it. Their kind alone is planned. */
const MAX_NAMES = 25;

/** A plan that these events meet, as CSV, with the number of its events. */
export function formatPlan(events: FoundEvent[]): { csv: string; total: number; catalogues: string[] } {
  const groupOf = ({ kinds, scope }: FoundEvent) => JSON.stringify([kinds[0], scope]);
  const namesByGroup = new Map<string, Set<string>>();
  const byName = new Map<string, FoundEvent[]>();
  for (const event of events) {
    namesByGroup.set(groupOf(event), (namesByGroup.get(groupOf(event)) ?? new Set()).add(event.name));
    for (const name of new Set(event.kinds.flatMap((kind) => namesFor(kind, event.name)).map(plainName)))
      if (!byName.get(name)?.push(event)) byName.set(name, [event]);
  }
  const catalogues = new Set<string>();
  const firsts = new Map<string, [string, FoundEvent]>();
  for (const event of events) {
    const isCatalogue = (namesByGroup.get(groupOf(event))?.size ?? 0) > MAX_NAMES;
    // A journey raises several kinds of one tracker, which needs only one row.
    const isListed =
      !event.place.markup && event.family.some((kind) => firsts.has(plainName(eventName(kind, event.name))));
    const name = eventName(event.kinds[0] ?? '', isCatalogue ? '' : event.name);
    if (isCatalogue) catalogues.add(name);
    if (!isListed && !firsts.has(plainName(name))) firsts.set(plainName(name), [name, event]);
  }
  const rows = [...firsts]
    .sort(([one], [other]) => one.localeCompare(other))
    .flatMap(([key, [name, { place }]]) => {
      const schema = schemaOfSamples((byName.get(key) ?? []).map(({ data }) => data));
      const properties = (Object.entries(propertiesOf(schema)) as [string, Schema][]).map(
        ([property, { type, examples = [] }]) => [
          property,
          [type ?? 'any'].flat().join(' or '),
          schema.required?.includes(property) ? 'yes' : 'no',
          examples.length ? showValue(examples[0]).replace(/^"|"$/g, '') : '',
        ],
      );
      const [first = ['', '', '', ''], ...rest] = properties;
      return [
        [name, ...first, place.address, place.markup ?? 'a script'],
        ...rest.map((cells) => [name, ...cells, '', '']),
      ];
    });
  return {
    csv: BYTE_ORDER_MARK + [HEADER, ...rows].map(csvRow).join(''),
    total: firsts.size,
    catalogues: [...catalogues],
  };
}
