import { type Schema, Validator } from '#plan-libraries';
import type { Breach } from '../../common/answers.js';
import type { Data } from '../../common/event.js';
import { groupBy } from '../../common/lists.js';
import { isRecord } from '../../common/wire/decode-event.js';
import { namesFor, nearest, plainName } from './names.js';
import { isBlank, type Plan, type PlannedEvent, propertiesOf, schemasOf, typeOf } from './plan.js';

/** These errors only say that a part has one. */
const CONTAINERS =
  /^(properties|patternProperties|items|prefixItems|allOf|anyOf|oneOf|if|\$ref|additionalProperties|unevaluatedProperties)$/;
const TYPE_WORDS: Record<string, string> = {
  ...{ string: 'text', number: 'a number', integer: 'a whole number' },
  ...{ boolean: 'true or false', array: 'a list', object: 'an object' },
};
const MAX_SHOWN = 60;

const shorten = (text: string) => (text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text);
export const showValue = (value: unknown): string => shorten(JSON.stringify(value) ?? 'nothing');

const nearestText = (text: string, texts: string[]) =>
  nearest(
    text,
    texts.map((each) => [plainName(each), each]),
  );

/** Each value under its dotted path, nested ones too. */
const pathsOf = (data: Data, prefix = ''): [string, unknown][] =>
  Object.entries(data).flatMap(([key, value]): [string, unknown][] => [
    [prefix + key, value],
    ...(isRecord(value) ? pathsOf(value, `${prefix}${key}.`) : []),
  ]);

/** The path in `data` that the plan calls by this name, with its value. */
function findIn(paths: [string, unknown][], name: string) {
  return paths.find(([path]) => path === name) ?? paths.find(([path]) => plainName(path) === plainName(name));
}

/** A value with its keys spelt as the plan spells them. At the top, keys that the plan lacks are left out. */
function respell(value: unknown, schema: Schema | boolean | undefined, isTop = false): unknown {
  if (typeof schema !== 'object') return value;
  if (Array.isArray(value)) return value.map((item) => respell(item, schema.items as Schema));
  if (!isRecord(value) || !schema.properties) return value;
  const paths = pathsOf(value);
  const planned = Object.entries(schema.properties).flatMap(([name, own]) => {
    const found = findIn(paths, name)?.[1];
    const mayBeNull = found === null && typeof own === 'object' && [own.type].flat().includes('null');
    return isBlank(found) && !mayBeNull ? [] : [[name, respell(found, own)]];
  });
  const known = Object.keys(schema.properties).map(plainName);
  const others = isTop ? [] : Object.entries(value).filter(([key]) => !known.includes(plainName(key)));
  // Without a prototype, a property named `constructor` can be missing.
  return Object.assign(Object.create(null), Object.fromEntries([...others, ...planned]));
}

const stepsOf = (pointer: string) =>
  decodeURI(pointer)
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));

const follow = (value: unknown, steps: string[]) =>
  steps.reduce((inner, step) => (inner as Data | undefined)?.[step], value);

/** What a rule of JSON Schema asks for, in words. */
function describeRule(keyword: string, rule: unknown): string {
  const list = [rule].flat();
  if (keyword === 'type') return list.map((type) => TYPE_WORDS[String(type)] ?? type).join(' or ');
  if (keyword === 'enum')
    return `one of ${list.slice(0, 12).map(showValue).join(', ')}${list.length > 12 ? ', …' : ''}`;
  if (keyword === 'pattern') return `text that matches ${String(rule).replaceAll('\\x2d', '\\-')}`;
  return keyword === 'false' ? 'absent' : `a value with ${keyword} ${showValue(rule)}`;
}

/** The rule at a validator's location, which may lead through references. */
function ruleAt(root: Schema, steps: string[]): unknown {
  return steps.reduce<unknown>((inner, step) => {
    const next = (inner as Data | undefined)?.[step];
    return step === '$ref' && typeof next === 'string' ? follow(root, stepsOf(next)) : next;
  }, root);
}

/** Says which of a plan's events one of ours is, and how its data breaks them. `check` and the collector both use it. */
export class Checker {
  readonly #byName: Map<string, PlannedEvent[]>;
  readonly #validators = new Map<Schema, Validator>();

  constructor(readonly plan: Plan) {
    this.#byName = groupBy(plan.events, ({ name }) => plainName(name));
  }

  plannedFor(kinds: string[], name: string): PlannedEvent[] {
    return [
      ...new Set(
        kinds.flatMap((kind) => namesFor(kind, name)).flatMap((each) => this.#byName.get(plainName(each)) ?? []),
      ),
    ];
  }

  /** The keys of `data` that none of these events has. */
  unplannedKeys(events: PlannedEvent[], data: Data): string[] {
    const known = new Set(
      events.flatMap(schemasOf).flatMap((schema) => Object.keys(propertiesOf(schema)).map(plainName)),
    );
    return Object.keys(data).filter(
      (key) => !pathsOf({ [key]: data[key] }).some(([path]) => known.has(plainName(path))),
    );
  }

  /** At most one breach for each property, of the variant that the data is nearest to. */
  breaches(event: PlannedEvent, data: Data): Breach[] {
    const ofEach = schemasOf(event).map((schema) => this.#breachesOf({ name: event.name, schema }, data));
    return ofEach.sort((one, other) => one.length - other.length)[0] ?? [];
  }

  #breachesOf(event: PlannedEvent, data: Data): Breach[] {
    const validator = this.#validators.get(event.schema) ?? new Validator(event.schema, '2019-09', false);
    const instance = respell(data, { properties: {}, ...event.schema }, true);
    const { errors } = validator.validate(instance);
    this.#validators.set(event.schema, validator);
    const byProperty = new Map<string, Breach>();
    for (const { keyword, keywordLocation, instanceLocation, error } of errors) {
      if (CONTAINERS.test(keyword)) continue;
      const missing = keyword === 'required' ? /"(.*)"/s.exec(error)?.[1] : undefined;
      const steps = [...stepsOf(instanceLocation), ...(missing === undefined ? [] : [missing])];
      const property = steps.map((step, at) => (at && /^\d+$/.test(step) ? '[]' : at ? `.${step}` : step)).join('');
      if (byProperty.has(property)) continue;
      const key = findIn(pathsOf(data), steps[0] ?? '')?.[0];
      const about = { event: event.name, property, key };
      if (missing !== undefined) {
        const near = steps.length > 1 ? undefined : nearestText(missing, this.unplannedKeys([event], data));
        const found = steps.length === 1 && key !== undefined ? 'an empty value' : 'missing';
        byProperty.set(property, { ...about, fault: 'missing', planned: 'required', found, near });
        continue;
      }
      const [value, rule] = [follow(instance, steps), ruleAt(event.schema, stepsOf(keywordLocation))];
      const fault = keyword === 'type' ? 'type' : 'value';
      const allowed = keyword === 'enum' && typeof value === 'string' ? (rule as unknown[]).map(String) : [];
      byProperty.set(property, {
        ...about,
        fault,
        planned: describeRule(keyword, rule),
        found: fault === 'type' ? `${TYPE_WORDS[typeOf(value)] ?? 'empty'}, ${showValue(value)}` : showValue(value),
        near: nearestText(String(value), allowed),
      });
    }
    return [...byProperty.values()];
  }
}
