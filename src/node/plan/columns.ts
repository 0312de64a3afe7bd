import { plain } from './names.js';
import { readType } from './property.js';

const PROPERTY =
  '(propert(y|ies)|param(eter)?s?|attributes?|eigenschaft(en)?|propiedad(es)?|propriétés?|par[aá]metros?)';

/** For each meaning, what a header may be once it is `plain`, with the surest first. */
const HEADERS = {
  event: [
    /^(ga4|gtm|custom|analytics|tracking|track|datalayer|segment)?events?(names?|key)$|^objectname$|^nameofevent$/,
    /^(ga4|gtm|custom|analytics|tracking|track|datalayer)?events?$|^(nombredel?|nomedo|nomdel)?(evento|événement)$|^ereignis(name)?$/,
    /^name$/,
  ],
  property: [
    new RegExp(`^(event|key|custom|data)?${PROPERTY}(names?|keys?|list)?$`),
    /^(fields?(name)?|keys?|payload|data|metadata)$/,
  ],
  requiredList: [new RegExp(`^(required|mandatory)(event)?(${PROPERTY}|fields)$`)],
  optionalList: [new RegExp(`^optional(event)?(${PROPERTY}|fields)$`)],
  required: [
    /^(is)?(event)?(property|parameter)?(is)?(required|mandatory|req|pflicht(feld)?|obligatorio)(yn|optional)?$|^(property)?(presence|requirement)$/,
  ],
  optional: [/^(is)?(property|parameter)?optional$/],
  isArray: [/^(is)?(property)?(is)?(array|list)$/],
  values: [/enum|^(property)?(allowed|accepted|possible|valid|permitted)values$|^(property)?constvalue$/],
  pattern: [/regex|^(property)?pattern$/],
  platform: [/^(event)?(platforms?|sources?)$/],
  status: [/^(event)?(schema)?(status|state)$/],
  propertyStatus: [/^(event)?property(schema)?status$/],
  sort: [/^(object|event|call|message|rule)type$/],
  page: [/^(foundon|pages?|url|path)$/],
};

export type Meaning = keyof typeof HEADERS | 'type' | 'propertySort';
/** The place of each column that was understood. */
export type Columns = Partial<Record<Meaning, number>>;

export const LOOKED_FOR =
  'Event or Event Name; and, if there are any, Property or Properties, Type, Required, Enum Values, Regex, Platform and Status';

const IS_FLAG =
  /^(|y|n|yes|no|true|false|x|0|1|-|✓|✔|ja|nein|s[ií]|required|optional|mandatory|recommended|conditional.*|(always|sometimes|never).*)$/i;

/** Finds the columns by their headers, and where that leaves a doubt by what is under them. */
export function findColumns(header: string[], rows: string[][]): Columns {
  const names = header.map((cell) => plain(cell.replace(/(?<=\S)\s*\(.*\)/s, '')));
  const columns: Columns = {};
  for (const [meaning, patterns] of Object.entries(HEADERS) as [Meaning, RegExp[]][]) {
    const place = patterns.map((pattern) => names.findIndex((name) => pattern.test(name))).find((found) => found >= 0);
    if (place !== undefined) columns[meaning] = place;
  }
  const count = (place: number, holds: (cell: string) => unknown) =>
    rows.filter((row) => holds(row[place] ?? '')).length;

  // A "Property Type" may hold `string`, or `User Property`.
  const typed = [...names.keys()].filter((place) => /typ[eo]?$|^tipo|^format$/.test(names[place] ?? ''));
  const typesIn = (place: number) =>
    count(place, (cell) => !/property|event/i.test(cell) && readType(cell).types.length);
  const [type] = typed.filter(typesIn).sort((one, other) => typesIn(other) - typesIn(one));
  const propertySort = typed.find(
    (place) => place !== columns.sort && count(place, (cell) => /^(user|profile)\b/i.test(cell)),
  );
  if (type !== undefined) columns.type = type;
  if (propertySort !== undefined) columns.propertySort = propertySort;

  // A "Required" may hold yes and no, or a list of properties.
  for (const [flag, list] of [
    ['required', 'requiredList'],
    ['optional', 'optionalList'],
  ] as const) {
    const place = columns[flag];
    if (
      place === undefined ||
      (columns.property !== undefined && columns.property !== place && !/s$/.test(names[columns.property] ?? ''))
    )
      continue;
    if (count(place, (cell) => !IS_FLAG.test(cell))) Object.assign(columns, { [list]: place, [flag]: undefined });
  }
  // Any table may have a "Name".
  const listsProperties = [columns.property, columns.requiredList].some((place) => place !== undefined);
  return names[columns.event ?? -1] === 'name' && !listsProperties ? {} : columns;
}
