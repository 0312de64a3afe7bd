import type { StoredBreach } from '../../../common/answers.js';
import type { Data } from '../../../common/event.js';
import type { Checker } from '../../plan/checker.js';
import { plain } from '../../plan/names.js';
import { propertiesOf } from '../../plan/plan.js';
import { typesByKey } from '../flat-data.js';
import { and, dataValue, type Filter, literal } from '../queries/filter.js';
import { eventRows } from '../queries/rows.js';
import type { Reader } from '../stores/store.js';

/** These bound the work, whatever has been sent. The latest come first. */
const MAX_GROUPS = 20_000;
const MAX_KEYS = 40;

/** Events that the plan cannot tell apart, with the values of the latest. */
type Group = {
  kind: string;
  name: string;
  data_types: string;
  sample: string[];
  total: number;
  first: number;
  last: number;
  address: string;
};

/** The properties for which the plan asks more than a type that `data_types` shows. */
function propertiesWithRules({ plan }: Checker): Set<string> {
  const hasRule = (schema: unknown) =>
    /"(integer|enum|const|pattern|format|items|properties|\$ref|\w+Of|(min|max|exclusive)\w+)"/.test(
      JSON.stringify(schema),
    );
  return new Set(
    plan.events.flatMap(({ schema }) =>
      Object.entries(propertiesOf(schema)).flatMap(([name, own]) => (hasRule(own) || schema.allOf ? plain(name) : [])),
    ),
  );
}

/** Puts an event's data together again from its columns. `unknown` lists the keys whose values were too long for them. */
function dataOf({ data_types, sample }: Group): { data: Data; unknown: string[] } {
  const data: Data = Object.create(null);
  const unknown: string[] = [];
  [...typesByKey(data_types)].forEach(([key, type], index) => {
    const steps = key.split('.');
    const last = steps.pop() as string;
    const inner = steps.reduce(
      (outer, step) =>
        (typeof outer[step] === 'object' && outer[step] ? outer[step] : (outer[step] = Object.create(null))) as Data,
      data,
    );
    try {
      inner[last] = type === 'text' ? sample[index] : JSON.parse(sample[index] ?? '');
    } catch {
      inner[last] = [];
      unknown.push(key);
    }
  });
  return { data, unknown };
}

/** How the filter's events break the plan. The store groups them, and the checker sees one of each group. */
export async function planBreaches(store: Reader, checker: Checker, filter: Filter): Promise<StoredBreach[]> {
  const { dialect } = store;
  const columns = ['kind', 'name', 'data_types', 'time'];
  const shapes = await store.query<Group>(`SELECT kind, name, data_types FROM (${eventRows(dialect, filter, columns)})
    GROUP BY kind, name, data_types ORDER BY max(time) DESC LIMIT ${MAX_GROUPS}`);
  const planned = shapes.filter(({ kind, name }) => checker.plannedFor([kind], name).length);
  if (!planned.length) return [];
  const ruled = propertiesWithRules(checker);
  const keys = new Set(planned.flatMap(({ data_types }) => [...typesByKey(data_types).keys()]));
  const hasRule = (key: string) => ruled.has(plain(key)) || ruled.has(plain(key.replace(/\..*/s, '')));
  const valueOf = (key: string) => `coalesce(${dataValue(dialect, key)}, '')`;
  const values = [...keys].filter(hasRule).slice(0, MAX_KEYS).map(valueOf);
  const among = (column: 'kind' | 'name') =>
    `${column} IN (${[...new Set(planned.map((shape) => literal(dialect, shape[column])))]})`;
  const chosen = { ...filter, where: and(filter.where, among('kind'), among('name')) };
  // An empty value counts as missing, so it makes a group of its own too.
  const groups =
    await store.query<Group>(`SELECT kind, name, data_types, argMax(data_values, time) AS sample, count(*) AS total,
      min(time) AS first, max(time) AS last, argMax(concat(site, page), time) AS address
    FROM (${eventRows(dialect, chosen, [...columns, 'data_keys', 'data_values', 'site', 'page'])})
    GROUP BY ${['kind', 'name', 'data_types', ...values, dialect.blanks('data_values')]} ORDER BY last DESC LIMIT ${MAX_GROUPS}`);

  const byCause = new Map<string, StoredBreach>();
  // A row of schema version 1 has values, and no types.
  for (const group of groups.filter(({ data_types, sample }) => typesByKey(data_types).size === sample.length)) {
    const { kind, name, total, first, last, address } = group;
    const { data, unknown } = dataOf(group);
    for (const breach of checker.plannedFor([kind], name).flatMap((event) => checker.breaches(event, data))) {
      if (unknown.includes(breach.key ?? '') && breach.fault !== 'type') continue;
      const cause = JSON.stringify([breach.event, breach.property, breach.fault]);
      const known = byCause.get(cause) ?? { ...breach, events: 0, first, last, page: address };
      byCause.set(cause, { ...known, events: known.events + total, first: Math.min(known.first, first) });
    }
  }
  return [...byCause.values()];
}
