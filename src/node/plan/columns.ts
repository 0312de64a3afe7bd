import { plainName } from './names.js';
import { readType } from './property.js';
import { readFlag } from './words.js';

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
  isInteger: [/^numberisinteger$/],
  values: [/^(property)?(enums?|enum(eration)?(values|options)|(allowed|accepted|possible|valid|permitted)values)$/],
  constant: [/^(property)?constvalue$/],
  pattern: [/^(property)?(regexp?|pattern|regexpattern)$/],
  minimum: [/^numberpropertyvaluemin$/],
  maximum: [/^numberpropertyvaluemax$/],
  minLength: [/^stringpropertyvalueminlength$/],
  maxLength: [/^stringpropertyvaluemaxlength$/],
  minItems: [/^arrayminitems$/],
  maxItems: [/^arraymaxitems$/],
  groups: [/^propertygroupnames?$/],
  variant: [/^eventvariant(name)?$/],
  action: [/^action$/],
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

/** Finds the columns by their headers, and where that leaves a doubt by what is under them. */
export function findColumns(header: string[], rows: string[][]): Columns {
  const names = header.map((cell) => plainName(cell.replace(/(?<=\S)\s*\(.*\)/s, '')));
  const columns: Columns = {};
  for (const [meaning, patterns] of Object.entries(HEADERS) as [Meaning, RegExp[]][]) {
    const place = patterns.map((pattern) => names.findIndex((name) => pattern.test(name))).find((found) => found >= 0);
    if (place !== undefined) columns[meaning] = place;
  }
  if (columns.event === undefined) return {};
  // In a team's own sheet, an "Action" is what the person does.
  if (names[columns.sort ?? -1] !== 'objecttype') delete columns.action;
  const count = (place: number, holds: (cell: string) => unknown) =>
    rows.filter((row) => holds(row[place] ?? '')).length;

  // A "Property Type" may hold `string`, or `User Property`.
  const typed = [...names.keys()].filter((place) =>
    /(\b|_|daten?|data|value|property)(typ[eo]?|tipo)\b|^format$/i.test(header[place] ?? ''),
  );
  const typesIn = (place: number) =>
    count(place, (cell) => !/property|event/i.test(cell) && readType(cell).types.length);
  const [type] = typed.filter(typesIn).sort((one, other) => typesIn(other) - typesIn(one));
  const propertySort = typed.find(
    (place) => place !== columns.sort && count(place, (cell) => /^(user|profile)\b/i.test(cell)),
  );
  if (type !== undefined) columns.type = type;
  if (propertySort !== undefined) columns.propertySort = propertySort;

  // A "Required" may hold yes and no, or a list of properties.
  const hasOnePerRow = columns.property !== undefined && !names[columns.property]?.endsWith('s');
  for (const flag of hasOnePerRow ? [] : (['required', 'optional'] as const)) {
    const place = columns[flag];
    if (place === undefined || count(place, (cell) => readFlag(cell) === undefined) * 2 <= count(place, Boolean))
      continue;
    Object.assign(columns, { [`${flag}List`]: place, [flag]: undefined });
  }
  // Any table may have a "Name".
  const listsProperties = [columns.property, columns.requiredList].some((place) => place !== undefined);
  return names[columns.event ?? -1] === 'name' && !listsProperties ? {} : columns;
}
