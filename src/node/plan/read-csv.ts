import { parseCsv } from '#plan-libraries';
import { type Columns, findColumns, LOOKED_FOR, type Meaning } from './columns.js';
import { plain } from './names.js';
import type { PlannedEvent, Reading } from './plan.js';
import { addProperty, listedProperties, type Property, readType } from './property.js';

const SEPARATORS = [',', ';', '\t', '|'];
/** A title and some notes may stand above the header. */
const HEADER_WITHIN = 30;
const TYPES_NAMED = 10;

const YES = /^(y|yes|true|x|1|✓|✔|✅|ja|s[ií]|oui|required|mandatory|always.*)$/i;
const GONE = /\b(deleted|deprecated|removed|archived|blocked|retired|obsolete)\b/i;
const OTHER_PLATFORM =
  /ios|android|iphone|ipad|server|back.?end|native|flutter|mobile|\bapps?\b|\bapi\b|\btv\b|roku|unity|python|java\b|node|ruby|php/i;
const WEB = /web|browser|site|javascript|\bjs\b|front.?end|client|\b(all|both|any)\b/i;
const NO_EVENT = /^(identify|group|alias|screen|common|user.*|property.*)$/i;

/** Why a plan's event is none of a website's, if it is not. */
export function reasonToLeaveOut({ status = '', platform = '', sort = '' }): string | undefined {
  if (GONE.test(status)) return 'deleted';
  if (OTHER_PLATFORM.test(platform) && !WEB.test(platform)) return 'for other platforms';
  return NO_EVENT.test(sort) ? 'that are no events of a page' : undefined;
}

/** The separator and the header row by which most columns are understood. */
function findTable(text: string) {
  let best: { header: string[]; rows: string[][]; columns: Columns; size: number } | undefined;
  let fault: unknown;
  for (const delimiter of SEPARATORS) {
    let all: string[][];
    try {
      const options = {
        delimiter,
        record_delimiter: ['\r\n', '\n', '\r'],
        relax_column_count: true,
        relax_quotes: true,
      };
      // A spreadsheet's guard against formulas is no part of a cell.
      all = parseCsv(text, options).map((row) =>
        row.map((cell) =>
          cell
            .trim()
            .replace(/\r\n?/g, '\n')
            .replace(/^'(?=[-=+@])/, ''),
        ),
      );
    } catch (error) {
      fault ??= error;
      continue;
    }
    for (const [at, header] of all.slice(0, HEADER_WITHIN).entries()) {
      const rows = all.slice(at + 1);
      const columns = findColumns(header, rows);
      const size =
        Object.values(columns).filter((place) => place !== undefined).length + header.filter(Boolean).length / 1000;
      if (columns.event !== undefined && size > (best?.size ?? 0)) best = { header, rows, columns, size };
    }
  }
  if (best) return best;
  if (fault && /event/i.test(text)) throw new Error(`it is not valid CSV (${(fault as Error).message})`);
  throw new Error(`no row of it is the header of a plan. The columns looked for are ${LOOKED_FOR}`);
}

type Cells = Partial<Record<Meaning, string>>;

function propertiesIn(cells: Cells, isList: boolean): Property[] {
  const { property = '', required, optional, requiredList, optionalList = '', type, values, pattern } = cells;
  const says = required !== undefined ? YES.test(required) : optional !== undefined ? !YES.test(optional) : undefined;
  const listed = [...listedProperties(requiredList ?? '', true), ...listedProperties(optionalList, false)];
  if (!property || GONE.test(cells.propertyStatus ?? '') || /^(user|profile)\b/i.test(cells.propertySort ?? ''))
    return listed;
  const named = isList
    ? listedProperties(property, requiredList === undefined ? says : false)
    : [{ name: property, required: says }];
  const details = named.length === 1 && {
    ...(type && { type }),
    isArray: YES.test(cells.isArray ?? ''),
    values,
    pattern,
  };
  return [...named.map((each) => ({ ...each, ...details })), ...listed];
}

/** Reads a sheet with a row for each event or for each property, by the meaning of its headers. */
export function readCsvPlan(text: string): Reading {
  const { header, rows, columns } = findTable(text);
  const used = (Object.entries(columns) as [Meaning, number | undefined][]).filter(
    ([, place]) => place !== undefined,
  ) as [Meaning, number][];
  const isList = columns.type === undefined || /s$/i.test(header[columns.property ?? -1] ?? '');
  const events = new Map<string, PlannedEvent>();
  const reasons = new Map<string, string>();
  const unknownTypes = new Set<string>();
  /** The last row that named an event. Those under it may leave its cells blank. */
  let current: Cells = {};
  for (const row of rows) {
    const cells: Cells = Object.fromEntries(used.map(([meaning, place]) => [meaning, row[place] ?? '']));
    if (cells.event === header[columns.event ?? -1]) continue;
    if (cells.event)
      current = cells.event === current.event ? { ...cells, ...(!cells.status && { status: current.status }) } : cells;
    if (!current.event) continue;
    const key = plain(current.event);
    const reason = reasonToLeaveOut(current);
    if (reason) reasons.set(key, reason);
    if (reason || reasonToLeaveOut(cells)) continue;
    const event = events.get(key) ?? { name: current.event, schema: {}, page: current.page || undefined };
    events.set(key, event);
    if (cells.type && !readType(cells.type).types.length) unknownTypes.add(cells.type);
    for (const property of propertiesIn(cells, isList)) addProperty(event.schema, property);
  }
  const leftOut: Reading['leftOut'] = {};
  for (const [key, reason] of reasons) if (!events.has(key)) leftOut[reason] = (leftOut[reason] ?? 0) + 1;
  const titles = [...new Set(used.map(([, place]) => place))]
    .sort((one, other) => one - other)
    .map((place) => header[place]);
  const isSilent =
    columns.property !== undefined &&
    [columns.required, columns.optional, columns.requiredList].every((place) => place === undefined);
  const how = [
    `columns used: ${titles.join(', ')}`,
    ...(isSilent ? ['a property is required unless it is marked optional or null'] : []),
    ...(unknownTypes.size ? [`types that are not checked: ${[...unknownTypes].slice(0, TYPES_NAMED).join(', ')}`] : []),
  ].join('; ');
  return { events: [...events.values()], how, leftOut };
}
