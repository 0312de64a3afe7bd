import { isActive, scopesOf } from '../core/context.js';
import { ownData } from '../core/data.js';
import { declarationsAt, type Declaration } from '../core/declaration.js';
import type { Data } from '../../common/event.js';
import { RAISED_BY } from '../core/families.js';
import type { FormDescription } from '../core/form-description.js';
import { TOOL_TAGS } from '../core/listen.js';
import { textOption } from '../core/options.js';
import { isParked } from '../core/parking.js';
import { ancestors, attribute, descendants, native } from '../core/tree.js';

/** A value of an event's data, and the declaration that gave it. */
export interface Value {
  key: string;
  value: unknown;
  from: string;
}

/** One thing that is tracked. */
export interface Item {
  declaration: Declaration;
  name: string;
  /** What it raises. A family of kinds is written `form_*`. */
  raises: string;
  form: 'wrapper' | 'attribute' | 'selector';
  /** The declaration as it stands in the markup. */
  markup: string;
  scope: string[];
  values: Value[];
  active: boolean;
  sinks: Element[];
  /** For a form that its tracker is running on. */
  fields?: FormDescription;
}

export interface PageTrackers {
  items: Item[];
  /** Every declaration, including scopes, sections and fields. */
  declarations: Declaration[];
  /** Every `track-*` element, defined or not. */
  hosts: Element[];
}

/** Families that only lend names and data. */
const SILENT = ['scope', 'section', 'field'];
const NOT_TRACKERS = ['track-sink', ...TOOL_TAGS];

export const tagOf = (element: Element): string => native(element, 'localName');

export function markupOf(declaration: Declaration): string {
  const { element, host, family } = declaration;
  const name = textOption(declaration, 'name');
  if (!host) return `<${tagOf(element)} data-track-${family}="${name}">`;
  const selector = textOption(declaration, 'selector');
  return `<${tagOf(host)}${selector && ` selector="${selector}"`}${name && ` name="${name}"`}>`;
}

function nameOf(declaration: Declaration): string {
  const name = textOption(declaration, 'name');
  if (name || declaration.family !== 'form') return name;
  const form = descendants(declaration.element).find((element) => tagOf(element) === 'form');
  return (form && (attribute(form, 'name') || attribute(form, 'id'))) ?? '';
}

function raisesOf(declaration: Declaration): string {
  const { family } = declaration;
  const kind = textOption(declaration, 'kind');
  const usual = RAISED_BY[family] || textOption(declaration, 'on') || family;
  return kind ? kind + (usual.endsWith('*') ? '_*' : '') : usual;
}

/** The tracker is in another file than the tools, so it is asked through its element's class. */
export function describeForm(element: Element): FormDescription | undefined {
  const tracker = customElements.get('track-form') as { describe?(element: Element): FormDescription | undefined };
  return tracker?.describe?.(element);
}

function describe(declaration: Declaration, allSinks: Element[]): Item {
  const { element, host } = declaration;
  const scopes = scopesOf(element);
  const chain = ancestors(element);
  const sinks = allSinks.filter((sink) => !sink.firstElementChild || chain.includes(sink));
  const values = new Map<string, Value>();
  const add = (data: Data, from: string) =>
    Object.entries(data).forEach(([key, value]) => values.set(key, { key, value, from }));
  for (const sink of sinks)
    add((sink as { defaultsFor?(element: Element): Data }).defaultsFor?.(element) ?? {}, '<track-sink>');
  for (const layer of [...scopes, declaration]) {
    add(ownData(layer, element), markupOf(layer));
    add(layer.picked?.() ?? {}, `pick on ${markupOf(layer)}`);
  }
  return {
    declaration,
    name: nameOf(declaration),
    raises: raisesOf(declaration),
    form: !host ? 'attribute' : host === element ? 'wrapper' : 'selector',
    markup: markupOf(declaration),
    scope: scopes.map((scope) => textOption(scope, 'name')).filter(Boolean),
    values: [...values.values()],
    active: [...scopes, declaration].every(isActive),
    sinks,
    fields: declaration.family === 'form' ? describeForm(element) : undefined,
  };
}

/** Reads the page's tracking by the same rules as the trackers do. */
export function findTrackers(): PageTrackers {
  const elements = descendants(document.documentElement).filter((element) => !isParked(element));
  const hosts = elements.filter((element) => tagOf(element).startsWith('track-'));
  const own = hosts
    .filter((host) => 'declaration' in host && !NOT_TRACKERS.includes(tagOf(host)))
    .map((host) => tagOf(host).slice(6));
  const families = [...new Set([...Object.keys(RAISED_BY), ...SILENT, ...own])];
  const declarations = elements.flatMap((element) => families.flatMap((family) => declarationsAt(element, family)));
  const sinks = hosts.filter((host) => tagOf(host) === 'track-sink');
  const items = declarations
    .filter(({ family }) => !SILENT.includes(family))
    .map((declaration) => describe(declaration, sinks));
  return { items, declarations, hosts };
}
