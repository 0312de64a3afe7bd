import type { Breach, StoredBreach } from '../../../common/answers.js';
import type { Data } from '../../../common/event.js';
import { distinct } from '../../../common/lists.js';
import type { Checker } from '../../plan/checker.js';
import { eventName, plainName } from '../../plan/names.js';
import { propertiesOf, schemasOf } from '../../plan/plan.js';
import { typesByKey } from '../flat-data.js';
import { and, dataValue, type Filter, literal } from '../queries/filter.js';
import { eventRows } from '../queries/rows.js';
import type { Reader } from '../stores/store.js';

/** Bounds the work on one event whose values all differ, as order numbers do. The latest come first. */
const MAX_GROUPS = 50_000;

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
    plan.events
      .flatMap(schemasOf)
      .flatMap((schema) =>
        Object.entries(propertiesOf(schema)).flatMap(([name, own]) =>
          hasRule(own) || schema.allOf ? plainName(name) : [],
        ),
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

/** One kind and name, with the keys of its events whose values the plan has a rule for. */
type Source = { kind: string; name: string; keys: Set<string> };

async function plannedSources(store: Reader, checker: Checker, filter: Filter): Promise<Source[]> {
  const ruled = propertiesWithRules(checker);
  const hasRule = (key: string) => ruled.has(plainName(key)) || ruled.has(plainName(key.replace(/\..*/s, '')));
  const columns = ['kind', 'name', 'data_types'];
  const sources = new Map<string, Source>();
  const sql = `SELECT ${columns} FROM (${eventRows(store.dialect, filter, columns)}) GROUP BY ${columns}`;
  for await (const shapes of store.stream<Group>(sql)) {
    for (const { kind, name, data_types } of shapes.filter(
      (shape) => checker.plannedFor([shape.kind], shape.name).length,
    )) {
      const source = sources.get(`${kind} ${name}`) ?? { kind, name, keys: new Set() };
      sources.set(`${kind} ${name}`, source);
      for (const key of typesByKey(data_types).keys()) if (hasRule(key)) source.keys.add(key);
    }
  }
  return [...sources.values()];
}

/** The latest groups of these sources' events, told apart by their types and by the values of these keys. */
function groupsOf(store: Reader, filter: Filter, sources: Source[], keys: string[]): Promise<Group[]> {
  const { dialect } = store;
  const among = (column: 'kind' | 'name') =>
    `${column} IN (${distinct(sources.map((source) => literal(dialect, source[column])))})`;
  const pairs = `concat(kind, ' ', name) IN (${sources.map(({ kind, name }) => dialect.text(`${kind} ${name}`))})`;
  const chosen = { ...filter, where: and(filter.where, among('kind'), among('name'), pairs) };
  const values = keys.map((key) => `coalesce(${dataValue(dialect, key)}, '')`);
  // An empty value counts as missing, so it makes a group of its own too.
  return store.query<Group>(`SELECT kind, name, data_types, argMax(data_values, time) AS sample, count(*) AS total,
      min(time) AS first, max(time) AS last, argMax(concat(site, page), time) AS address
    FROM (${eventRows(dialect, chosen, ['kind', 'name', 'data_types', 'time', 'data_keys', 'data_values', 'site', 'page'])})
    GROUP BY ${['kind', 'name', 'data_types', ...values, dialect.blanks('data_values')]} ORDER BY last DESC LIMIT ${MAX_GROUPS}`);
}

/**
 * How the filter's events break the plan. The store groups them, and the checker sees one of each group.
 * @param leftOut gains a sentence for whatever could not be judged.
 */
export async function planBreaches(
  store: Reader,
  checker: Checker,
  filter: Filter,
  leftOut: string[],
): Promise<StoredBreach[]> {
  const byCause = new Map<string, StoredBreach>();
  function judge(groups: Group[], counts: (breach: Breach) => boolean = () => true): void {
    for (const group of groups) {
      const { kind, name, total, first, last, address, data_types, sample } = group;
      // A row of schema version 1 has values, and no types.
      if (typesByKey(data_types).size !== sample.length) {
        leftOut.push('Events that the first release stored are not checked against the plan.');
        continue;
      }
      const { data, unknown } = dataOf(group);
      for (const breach of checker
        .plannedFor([kind], name)
        .flatMap((event) => checker.breaches(event, data))
        .filter(counts)) {
        if (unknown.includes(breach.key ?? '') && breach.fault !== 'type') continue;
        const cause = JSON.stringify([breach.event, breach.property, breach.fault]);
        const known = byCause.get(cause) ?? { ...breach, events: 0, first, last, page: address };
        const latest = last > known.last ? { ...breach, last, page: address } : known;
        byCause.set(cause, { ...latest, events: known.events + total, first: Math.min(known.first, first) });
      }
      for (const key of unknown)
        leftOut.push(`Some lists in "${key}" are too long for their items to be checked against the plan.`);
    }
  }

  /** Sources with too many groups between them are split, so that a busy one hides nothing of another. */
  async function search(sources: Source[]): Promise<void> {
    const groups = await groupsOf(store, filter, sources, distinct(sources.flatMap(({ keys }) => [...keys])));
    if (groups.length < MAX_GROUPS) return judge(groups);
    if (sources.length > 1) {
      const half = Math.ceil(sources.length / 2);
      await search(sources.slice(0, half));
      return search(sources.slice(half));
    }
    const { kind, name } = sources[0] as Source;
    const isOfShape = ({ fault, property, planned }: Breach) =>
      fault !== 'value' && !property.includes('[]') && planned !== 'a whole number';
    judge(await groupsOf(store, filter, sources, []), isOfShape);
    judge(groups, (breach) => !isOfShape(breach));
    const since = new Date((groups.at(-1) as Group).last).toISOString().slice(0, 16).replace('T', ' ');
    leftOut.push(
      `"${eventName(kind, name)}" has too many different values, so those from before ${since} UTC were not checked against the plan.`,
    );
  }

  const sources = await plannedSources(store, checker, filter);
  if (sources.length) await search(sources);
  return [...byCause.values()].sort((one, other) => other.last - one.last);
}
