import type { Declaration } from './declaration.js';
import type { Data } from '../../common/event.js';
import { camelCase, option, warnOption } from './options.js';
import { attempt } from './warn.js';

/** `data-*` attributes, less the marks that frameworks leave and our own `data-track-*`. */
const AUTHORS_DATA = /^data-(?!v-|astro-|track-|testid$)/;

function parseObject(json: string): Data | undefined {
  try {
    const data: unknown = JSON.parse(json);
    if (Object(data) === data && !Array.isArray(data)) return data as Data;
  } catch {
    // The caller warns of the bad JSON.
  }
}

const repair = (text: string): string =>
  text
    .replace(/^\s*[‘’]|[‘’′]\s*$/g, '')
    .replace(/[“”„″]/g, '"')
    .replace(/\s/g, ' ');

/** Reads JSON as a CMS may have left it, with curled quotes and no-break spaces. Undefined unless it is an object. */
export const parseData = (text: string): Data | undefined => parseObject(text) ?? parseObject(repair(text));

/** Calls the functions in an author's data with the element concerned. One that throws costs its own key. */
export function evaluate(source: unknown, element?: Element): Data {
  if (!source) return {};
  const valueOf = (value: unknown) =>
    typeof value === 'function' ? attempt('a data function', () => value(element)) : value;
  return Object.fromEntries(Object.entries(valueOf(source) ?? {}).map(([key, value]) => [key, valueOf(value)]));
}

/** The `data` option, with JSON text parsed. */
export function dataOption(declaration: Declaration): unknown {
  // WordPress damages any attribute named `data`, so a wrapper takes the attribute form's as well.
  const given = option(declaration, 'data') ?? declaration.host?.getAttribute('data-track-data');
  if (typeof given !== 'string') return given;
  if (given.trim()) return parseData(given) ?? warnOption(declaration, 'data', 'use a JSON object like {"price": 9.5}');
}

/** The values that one declaration adds to an event about `element`. */
export function ownData(declaration: Declaration, element?: Element): Data {
  const { host } = declaration;
  const strings: Data = {};
  for (const name of host?.getAttributeNames() ?? []) {
    if (AUTHORS_DATA.test(name)) strings[camelCase(name.slice(5))] = host?.getAttribute(name);
  }
  return { ...strings, ...evaluate(dataOption(declaration), element), ...declaration.picked?.() };
}
