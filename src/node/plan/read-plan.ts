// A tracking plan says which events a site should raise, and with which properties. This file tells a plan's format by
// its content and hands it to that format's reader. All readers give one `Plan`, against which `checker.ts` judges
// events, for `check` and for the collector.

import { readFile } from 'node:fs/promises';
import { type Schema, Validator } from '#plan-libraries';
import { count } from '../../common/journey/describe.js';
import { encodingOf, parseJsonFile } from '../../common/json-file.js';
import { groupBy, sum } from '../../common/lists.js';
import { type Plan, propertiesOf, type Reading } from './plan.js';
import { readCsvPlan } from './read-csv.js';
import { readJsonPlan } from './read-json.js';

/** How `.xlsx`, `.ods` and `.numbers` files begin, and how `.xls` files do. */
const WORKBOOK = /^(504b0304|d0cf11e0)/;

function decode(bytes: Buffer): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    // Excel's plain "CSV" in western Europe and the Americas. Unless it streams, Node from 20.18.3 takes this for Latin-1.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}

function read(bytes: Buffer): Reading {
  if (WORKBOOK.test(bytes.toString('hex', 0, 4)))
    throw new Error('it is a workbook. Open its sheet of events, and choose File, Save As (or Download), CSV UTF-8');
  // A plan that was copied from a wiki or a chat may still be in its code fence.
  const text = decode(bytes).replace(/^\s*```\w*\r?\n(.*)```\s*$/s, '$1');
  if (!text.trim()) throw new Error('it is empty');
  // JSON under a comment is refused as JSON. Read as a sheet, each of its lines would become an event.
  return /^\s*((#|\/[/*]).*\r?\n\s*)*(\{|\[\s*[{\]])/.test(text)
    ? readJsonPlan(parseJsonFile(text))
    : readCsvPlan(text);
}

/** The validator reads a pattern in Unicode mode, which refuses the needless escapes and loose hyphens that others take. */
const strictPattern = (pattern: string): string =>
  pattern
    .replace(/\[(?:\\.|[^\]])*]/g, (set) => set.replace(/(?<=\\[dsw])-/g, '\\-'))
    .replace(/\\(.)/gsu, (escape, sign: string) =>
      /[a-z\d^$\\.*+?()[\]{}|/]/i.test(sign) ? escape : sign === '-' ? '\\x2d' : sign,
    );

/** A bad pattern or reference would otherwise show only when some event meets it, which may be in production. */
function prepareRules(name: string, schema: Schema): void {
  try {
    const { lookup } = new Validator(schema) as unknown as { lookup: Record<string, Schema> };
    for (const part of Object.values(lookup)) {
      if (typeof part.pattern === 'string') new RegExp((part.pattern = strictPattern(part.pattern)), 'u');
      if (part.$ref && lookup[part.__absolute_ref__ ?? ''] === undefined) throw new Error(`nothing is at ${part.$ref}`);
    }
  } catch (cause) {
    throw new Error(`the rules of "${name}" cannot be used (${(cause as Error).message})`, { cause });
  }
}

/** Reads a tracking plan in any of the shapes in which teams keep one. */
export async function readPlan(file: string): Promise<Plan> {
  try {
    const { how, ...reading } = read(await readFile(file));
    const { events, leftOut, unclear } = reading;
    const planned = new Set(events.map(({ name }) => name));
    const gone = new Map(leftOut.filter(({ name }) => !planned.has(name)).map(({ name, reason }) => [name, reason]));
    const reasons = [...groupBy(gone.values(), String)].map(([reason, { length }]) => `${length} ${reason}`);
    const words =
      how +
      (unclear.length ? `; not understood: ${count(unclear.length, 'cell')}` : '') +
      (gone.size ? `; left out: ${reasons.join(', ')}` : '');
    if (!events.length) throw new Error(`it has no events (${words})`);
    for (const { name, schema, variants = [] } of events)
      for (const each of [schema, ...variants]) prepareRules(name, each);
    const total = sum(events, ({ schema }) => Object.keys(propertiesOf(schema)).length);
    const properties = `${total} ${total === 1 ? 'property' : 'properties'}`;
    return { ...reading, understood: `${count(events.length, 'event')}, ${properties}; ${words}` };
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    const reason = { ENOENT: 'there is no such file', EISDIR: 'it is a folder' }[code] ?? message;
    throw new Error(`The plan ${file} cannot be read: ${reason}.`, { cause });
  }
}
