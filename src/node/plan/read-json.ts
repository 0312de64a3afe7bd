import type { Schema } from '#plan-libraries';
import type { Data } from '../../common/event.js';
import { isRecord } from '../../common/wire/decode-event.js';
import type { Plan as PageExport } from '../../page/inspector/plan.js';
import { eventName, kindsOf } from './names.js';
import type { PlannedEvent, Reading } from './plan.js';
import { schemaOfSamples } from './samples.js';
import { reasonToLeaveOut } from './words.js';

const recordOf = (value: unknown): Data => (isRecord(value) ? value : {});
const isListOfRecords = (value: unknown): value is Data[] => Array.isArray(value) && value.every(isRecord);

/** Vendors label each part with an `id`, often the same one twice, which a validator takes for its address. */
const withoutIds = (schema: unknown): Schema =>
  JSON.parse(
    JSON.stringify(schema, (key, value) => (/^\$?id$/.test(key) && typeof value === 'string' ? undefined : value)),
  );

/** A vendor's schema is of the whole message, with the event's own under `properties`, or else of those alone. */
function schemaOfData(given: unknown): Schema {
  const { $defs, definitions, ...whole } = withoutIds(recordOf(given));
  const parts = recordOf(whole.properties);
  const isMessage =
    Object.keys(parts).some((name) => /^(properties|context|traits)$/.test(name)) &&
    Object.keys(parts).every((name) =>
      /^(properties|context|traits|integrations|event|type|userId|anonymousId)$/.test(name),
    );
  // Properties that are not in the plan are listed apart, and fail only when that is asked for.
  const open = { additionalProperties: undefined, unevaluatedProperties: undefined };
  const schema: Schema = { ...(isMessage ? recordOf(parts.properties) : whole), ...open, $defs, definitions };
  const required = Array.isArray(schema.required) ? schema.required : [];
  return {
    ...schema,
    required,
    properties: { ...Object.fromEntries(required.map((name) => [name, {}])), ...schema.properties },
  };
}

/** @param global the rules that an older Segment plan has for every event. A newer one has a rule of the type COMMON. */
function readVendorEvents(rules: Data[], how: string, global?: unknown): Reading {
  const events = new Map<string, PlannedEvent>();
  const leftOut: Reading['leftOut'] = [];
  const versions = new Map<string, unknown>();
  const common = rules.filter(({ type }) => /^common$/i.test(String(type)));
  const { properties, required = [] } = schemaOfData(common[0]?.jsonSchema ?? global);
  const newestFirst = rules.toSorted((one, other) => Number(other.version ?? 0) - Number(one.version ?? 0));
  for (const rule of newestFirst.filter((each) => !common.includes(each))) {
    const [name, sort] = [String(rule.key || rule.name || ''), String(rule.eventType ?? rule.type ?? '')];
    // Segment gives the year 1 for a rule that is not deprecated.
    const isGone = Date.parse(String(rule.deprecatedAt)) > 0 || rule.deleted === true || rule.archived === true;
    const platforms = [rule.sources ?? rule.platforms ?? []].flat().map((each) => recordOf(each).name ?? each);
    if (!versions.has(name)) versions.set(name, rule.version);
    const reason =
      reasonToLeaveOut({
        status: isGone ? 'deleted' : String(rule.status ?? ''),
        platform: platforms.join(),
        sort: name ? sort : 'group',
      }) ??
      (rule.version !== versions.get(name) && 'an older version');
    const own = schemaOfData(rule.jsonSchema ?? rule.rules);
    const schema = {
      ...own,
      properties: { ...properties, ...own.properties },
      required: [...new Set([...required, ...(own.required ?? [])])],
    };
    if (reason) leftOut.push({ name: name || sort, reason, where: `rule ${rules.indexOf(rule) + 1}` });
    // Avo gives each variant as another event of the same name.
    else if (!events.get(name)?.variants?.push(schema)) events.set(name, { name, schema, variants: [] });
  }
  return { events: [...events.values()], how, leftOut, unclear: [] };
}

function parseExample(example: string): unknown {
  try {
    return JSON.parse(example);
  } catch {
    // The inspector writes a value that JSON cannot hold as words.
    return undefined;
  }
}

function readExports(pages: PageExport[]): Reading {
  const byName = new Map<string, { page: string; samples: Data[] }>();
  for (const { v, url, trackers } of pages) {
    if (v !== 1)
      throw new Error(`it is an inspector's export of version ${v}, and this track-elements reads version 1`);
    for (const { raises, name, markup = '', data = {} } of trackers.filter(({ active }) => active !== false)) {
      const planned = eventName(kindsOf(raises, markup)[0] ?? raises, name);
      if (!byName.has(planned)) byName.set(planned, { page: url, samples: [] });
      byName
        .get(planned)
        ?.samples.push(
          Object.fromEntries(Object.entries(data).map(([key, { example }]) => [key, parseExample(example)])),
        );
    }
  }
  const events = [...byName].map(([name, { page, samples }]) => ({ name, page, schema: schemaOfSamples(samples) }));
  return { events, how: "read as the inspector's export", leftOut: [], unclear: [] };
}

export function readJsonPlan(json: unknown): Reading {
  const pages = [json].flat();
  if (pages.length && pages.every((page) => isListOfRecords(recordOf(page).trackers)))
    return readExports(pages as PageExport[]);
  // Segment's API wraps its answer in `data`.
  const { rules, events } = { ...recordOf(recordOf(json).data), ...recordOf(json) };
  const segment = [rules, recordOf(rules).events].find(isListOfRecords);
  if (segment) return readVendorEvents(segment, "read as Segment's JSON", recordOf(rules).global);
  if (isListOfRecords(events) && events.every(({ name, eventType }) => typeof name === 'string' || eventType))
    return readVendorEvents(events, "read as Avo's or RudderStack's JSON");
  throw new Error(
    'it is JSON, but no plan. Looked for: Segment\'s "rules", Avo\'s or RudderStack\'s "events" with names, and the inspector\'s "trackers"',
  );
}
