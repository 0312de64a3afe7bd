import { pageId } from '../core/context.js';
import type { Item } from './find-trackers.js';
import { asJsonText } from './text.js';

export interface PlanEntry {
  raises: string;
  name: string;
  scope: string[];
  form: Item['form'];
  markup: string;
  active: boolean;
  /** How many elements on the page it stands for. */
  count: number;
  /** For each key, where it comes from and one example as JSON text. */
  data: Record<string, { from: string; example: string }>;
}

/** What a page tracks. */
export interface Plan {
  v: 1;
  /** The address without its query, which may hold secrets. */
  url: string;
  pageId: string;
  trackers: PlanEntry[];
}

/** Items that differ only in their values, like the cards of a list, are one entry. */
export function createPlan(items: Item[]): Plan {
  const entries = new Map<string, PlanEntry>();
  for (const { raises, name, scope, form, markup, active, values } of items) {
    const identity = JSON.stringify([raises, markup, scope, active, values.map(({ key }) => key)]);
    const data = Object.fromEntries(values.map(({ key, value, from }) => [key, { from, example: asJsonText(value) }]));
    const entry = entries.get(identity) ?? { raises, name, scope, form, markup, active, count: 0, data };
    entry.count++;
    entries.set(identity, entry);
  }
  return { v: 1, url: location.origin + location.pathname, pageId: pageId(), trackers: [...entries.values()] };
}

/** Keeps an author's text from being read as Markdown or HTML. */
const escape = (text: string): string => text.replace(/[\\`*_[\]<>|&#~]/g, '\\$&').replace(/\s+/g, ' ');

export function toMarkdown({ url, trackers }: Plan): string {
  const row = (cells: string[]) => `| ${cells.join(' | ')} |`;
  const rows = trackers.map(({ raises, name, scope, data, markup, count, active }) => {
    const values = Object.entries(data).map(([key, { example, from }]) => `${key}: ${example} (from ${from})`);
    return row(
      [raises + (active ? '' : ' (off)'), name, scope.join(' › '), values.join('; '), markup, String(count)].map(
        escape,
      ),
    );
  });
  const header = ['Event', 'Name', 'Scope', 'Data', 'Declared by', 'Elements'];
  return [`# Tracking plan for ${escape(url)}`, '', row(header), row(header.map(() => '---')), ...rows, ''].join('\n');
}
