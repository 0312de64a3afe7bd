import { parseCsv, type Schema } from '#plan-libraries';
import { type Columns, findColumns, LOOKED_FOR, type Meaning } from './columns.js';
import { plainName } from './names.js';
import type { PlannedEvent, Reading } from './plan.js';
import { addProperty, listedProperties, type Property, readType } from './property.js';
import { hasWeb, isInUse, readFlag, reasonToLeaveOut } from './words.js';

const SEPARATORS = [',', ';', '\t', '|'];
/** A title and some notes may stand above the header. */
const HEADER_WITHIN = 30;
const MARKDOWN_RULE = /^[ |:]*-{2,}[ :]*\|[ |:-]*$/m;

type Cells = Partial<Record<Meaning, string>>;

function rowsOf(text: string, delimiter: string): string[][] {
  if (!MARKDOWN_RULE.test(text))
    return parseCsv(text, { delimiter, record_delimiter: '\n', relax_column_count: true, relax_quotes: true });
  const cellsOf = (line: string) => line.replace(/^\s*\|/, '').split(/(?<!\\)\|/);
  const unmarked = (cell: string) => cell.replace(/`|\*\*|\\(?=[|_])/g, '').replace(/<br\s*\/?>/gi, '\n');
  return text
    .split('\n')
    .map((line) => (line.includes('|') && !MARKDOWN_RULE.test(line) ? cellsOf(line).map(unmarked) : []));
}

/** The separator and the header row by which most columns are understood. */
function findTable(text: string) {
  let best: { header: string[]; rows: string[][]; columns: Columns; size: number; firstRow: number } | undefined;
  let fault: unknown;
  for (const delimiter of SEPARATORS) {
    try {
      // A spreadsheet's guard against formulas is no part of a cell.
      const all = rowsOf(text, delimiter).map((row) => row.map((cell) => cell.trim().replace(/^'(?=[-=+@])/, '')));
      for (const [at, header] of all.slice(0, HEADER_WITHIN).entries()) {
        const rows = all.slice(at + 1);
        const columns = findColumns(header, rows);
        const size = Object.keys(columns).length + header.filter(Boolean).length / 1000;
        if (columns.event !== undefined && size > (best?.size ?? 0))
          best = { header, rows, columns, size, firstRow: at + 2 };
      }
    } catch (error) {
      fault ??= error;
    }
  }
  if (best) return best;
  if (fault && /event/i.test(text)) throw new Error(`it is not valid CSV (${(fault as Error).message})`);
  throw new Error(`no row of it is the header of a plan. The columns looked for are ${LOOKED_FOR}`);
}

const readLimit = (cell: string) => (Number.isFinite(Number(cell)) ? Number(cell) : undefined);
const readTypes = (cell: string) => readType(cell).types[0] ?? /^(any|const)$/i.exec(cell)?.[0];
const LIMITS = ['minimum', 'maximum', 'minLength', 'maxLength', 'minItems', 'maxItems'] as const;

/** For the columns with a fixed vocabulary: how a cell is read, and what is done if it cannot be. */
const READERS: [Meaning[], (cell: string) => unknown, string][] = [
  [['required', 'optional', 'isArray', 'isInteger'], readFlag, 'taken for no'],
  [['platform'], hasWeb, 'taken for the web'],
  [['status', 'propertyStatus'], isInUse, 'taken to be in use'],
  [['type'], readTypes, 'not checked'],
  [[...LIMITS], readLimit, 'not checked'],
];

function propertiesIn(cells: Cells, isList: boolean): Property[] {
  const { property = '', required, optional, requiredList, optionalList = '', values, constant, pattern } = cells;
  const says = required !== undefined ? !!readFlag(required) : optional !== undefined ? !readFlag(optional) : undefined;
  const listed = [...listedProperties(requiredList ?? '', true), ...listedProperties(optionalList, false)];
  if (!property) return listed;
  const named = isList
    ? listedProperties(property, requiredList === undefined ? says : false)
    : [{ name: property, required: says }];
  const limits = (names: Meaning[]) =>
    Object.fromEntries(names.flatMap((name) => (cells[name] ? [[name, readLimit(cells[name])]] : [])));
  const type = readFlag(cells.isInteger ?? '') ? 'integer' : cells.type;
  const rules = { ...limits(LIMITS.slice(0, 4)), ...(pattern && { pattern }) };
  const details = {
    ...(type && { type }),
    isArray: readFlag(cells.isArray ?? ''),
    values,
    constant,
    rules,
    listRules: limits(LIMITS.slice(4)),
  };
  return [...named.map((each) => ({ ...each, ...(named.length === 1 && details) })), ...listed];
}

/** The rows of one event, of one of its variants, or of a group of properties that events share. */
type Entry = { name: string; page?: string; properties: Property[]; groups: string[] };

/** Reads a sheet with a row for each event or for each property, by the meaning of its headers. */
export function readCsvPlan(text: string): Reading {
  const { header, rows, columns, firstRow } = findTable(text.replace(/\r\n?/g, '\n'));
  const used = Object.entries(columns).filter(([, place]) => place !== undefined) as [Meaning, number][];
  const isList = columns.type === undefined || /s$/i.test(header[columns.property ?? -1] ?? '');
  const [leftOut, unclear]: [Reading['leftOut'], string[]] = [[], []];
  const entries = new Map<string, Entry>();
  /** The last row that named an event. Those under it may leave its cells blank. */
  let current: Cells = {};
  rows.forEach((row, index) => {
    const cells: Cells = Object.fromEntries(used.map(([meaning, place]) => [meaning, row[place] ?? '']));
    const where = `row ${firstRow + index}`;
    if (cells.event === header[columns.event ?? -1]) return;
    if (cells.event)
      current = { ...cells, status: cells.status || (cells.event === current.event ? current.status : '') };
    else if (cells.variant) current.variant = cells.variant;
    const { event: name, sort = '', variant = '' } = current;
    if (!name) return void (cells.property && unclear.push(`${where} has a property and no event, and is left out`));
    const isOfUser = /^(user|profile)\b/i.test(cells.propertySort ?? '') && 'properties of a user';
    const ofEvent = reasonToLeaveOut(current) ?? reasonToLeaveOut(cells);
    const reason = ofEvent || isOfUser || reasonToLeaveOut({ status: cells.propertyStatus });
    if (reason && (cells.event || cells.property))
      leftOut.push({ name, reason, where: cells.property ? `${where}, "${cells.property}"` : where });
    if (ofEvent) return;
    const key = /^property group$/i.test(sort) ? `\n${plainName(name)}` : `${plainName(name)}\n${variant}`;
    const entry = entries.get(key) ?? { name, page: current.page || undefined, properties: [], groups: [] };
    entries.set(key, entry);
    if (reason) return;
    entry.properties.push(...propertiesIn(cells, isList));
    entry.groups.push(...(cells.groups?.match(/[^,]+/g) ?? []));
    for (const [meanings, read, otherwise] of READERS) {
      for (const meaning of meanings.filter((each) => cells[each] && read(cells[each]) === undefined))
        unclear.push(`${where}: ${header[columns[meaning] as number]} "${cells[meaning]}" is ${otherwise}`);
    }
  });

  const events = new Map<string, PlannedEvent>();
  for (const [key, { name, page, properties, groups }] of entries) {
    if (key.startsWith('\n')) continue;
    const shared = groups.flatMap((group) => {
      const found = entries.get(`\n${plainName(group)}`);
      if (!found) unclear.push(`"${name}" has the property group "${group.trim()}", which the plan does not describe`);
      return found?.properties ?? [];
    });
    // A variant lists only how it differs from its event.
    const base = key.endsWith('\n') ? [] : (entries.get(`${plainName(name)}\n`)?.properties ?? []);
    const schema: Schema = {};
    for (const property of [...base, ...shared, ...properties]) addProperty(schema, property);
    if (!events.get(plainName(name))?.variants?.push(schema))
      events.set(plainName(name), { name, page, schema, variants: [] });
  }
  const titles = header.filter((_, place) => used.some(([, own]) => own === place));
  const isSilent = [columns.required, columns.optional, columns.requiredList].every((place) => place === undefined);
  const rule =
    isSilent && columns.property !== undefined ? '; a property is required unless it is marked optional or null' : '';
  return { events: [...events.values()], how: `columns used: ${titles.join(', ')}${rule}`, leftOut, unclear };
}
