import type { Data } from '../../common/event.js';

export const VIEWED = 'form_view';
export const SHOWN = 'form_fields_view';
export const USED = 'form_field_interaction';
export const SUBMIT = 'form_submit';
export const ERROR = 'form_field_error';
export const CONVERSION = 'form_conversion';
export const ABANDON = 'form_abandon';

/** In the order in which one press of a button raises them. */
export const FORM_KINDS = [VIEWED, SHOWN, USED, SUBMIT, ERROR, CONVERSION, ABANDON] as const;
export type FormKind = (typeof FORM_KINDS)[number];

/** Two sections may each have a field of the same name. */
export interface Place {
  section: string;
  field: string;
}

export const keyOf = ({ section, field }: Place): string => `${section}\n${field}`;

/** What a form event says, without who or when. A form has few different ones, so a query reads each only once. */
export interface FormStep extends Place {
  kind: FormKind;
  error: string;
  /** Every field that the event shows to have been on screen. */
  fields: string[];
  /** How a conversion was inferred. Empty when it is certain. */
  inferredBy: string;
  returned: boolean;
  blocked: number;
}

type Columns = Pick<FormStep, 'section' | 'field' | 'error' | 'fields'>;

/** No column's text holds a control character. */
const SEPARATOR = '\t';
const MAX_BLOCKED = 1000;

/** The `form_step` column. Stored rows depend on its layout: a change needs a new schema version. */
export function encodeStep(kind: string, { section, field, error, fields }: Columns, facts: Data): string {
  if (!FORM_KINDS.includes(kind as FormKind)) return '';
  const { by, returned, blocked } = facts;
  return [
    kind,
    section,
    field,
    error,
    kind === CONVERSION && (by === 'submit' || by === 'gone') ? by : '',
    returned === true ? 'returned' : '',
    typeof blocked === 'number' && blocked >= 1 ? Math.min(Math.floor(blocked), MAX_BLOCKED) : '',
    ...fields,
  ].join(SEPARATOR);
}

export function decodeStep(text: string): FormStep {
  const [kind, section = '', field = '', error = '', inferredBy = '', returned, blocked, ...fields] =
    text.split(SEPARATOR);
  const flags = { inferredBy, returned: Boolean(returned), blocked: Number(blocked ?? 0) };
  return { kind: kind as FormKind, section, field, error, fields, ...flags };
}

/** SQL that gives `form_step` for a row of schema version 1. `join` spells a list joined by a separator. */
export function stepOfOldRow(join: (list: string, separator: string) => string): string {
  const gap = `'${SEPARATOR}'`;
  const fields = `if(length(fields) = 0, '', concat(${gap}, ${join('fields', gap)}))`;
  const text = `concat(${join(`[kind, section, field, error, '', '', '']`, gap)}, ${fields})`;
  return `if(kind IN (${FORM_KINDS.map((kind) => `'${kind}'`).join()}), ${text}, '')`;
}
