import { isRecord } from '../wire/decode-event.js';
import { columnText } from '../column-text.js';
import type { OrderedEvent } from './ordered-event.js';

export const VIEWED = 'form_view';
export const SHOWN = 'form_fields_view';
export const USED = 'form_field_interaction';
export const SUBMIT = 'form_submit';
export const ERROR = 'form_field_error';
export const CONVERSION = 'form_conversion';
export const ABANDON = 'form_abandon';

/** In the order in which one press of a button raises them. */
export const FORM_KINDS = [VIEWED, SHOWN, USED, SUBMIT, ERROR, CONVERSION, ABANDON];

/** Two sections may each have a field of the same name. */
export interface Place {
  section: string;
  field: string;
}

/** Where a refusal that names no field is counted. */
export const WHOLE_FORM: Place = { section: '', field: '' };

/** An event of a form, with its facts checked. See `FormFacts` for their meanings. */
export interface FormEvent<Event = OrderedEvent> extends Place {
  event: Event;
  kind: string;
  view: number;
  error: string;
  /** Every field that the event shows to have been on screen. */
  fields: string[];
  listsPassword: boolean;
  /** Nothing but an inference says that the form converted, and which: `submit` or `gone`. Otherwise empty. */
  inferredBy: string;
  returned: boolean;
  back: boolean;
  blocked: number;
  notices: string[];
  /** These two are -1 when they were not measured. */
  ms: number;
  hesitation: number;
}

const MAX_FIELDS = 500;
const MAX_BLOCKED = 1000;

const toSpan = (ms: unknown) => (typeof ms === 'number' && ms >= 0 && ms < 2 ** 31 ? Math.round(ms) : -1);

export function readFormEvent(event: OrderedEvent): FormEvent {
  const { kind, view, facts } = event;
  const { by, blocked, notices } = facts;
  const field = columnText(facts.field ?? '');
  const listed = Array.isArray(facts.fields) ? facts.fields.filter(isRecord).slice(0, MAX_FIELDS) : [];
  return {
    event,
    kind,
    view,
    section: columnText(facts.section ?? ''),
    field,
    error: columnText(facts.error ?? ''),
    fields: field ? [field] : listed.map(({ name }) => columnText(name ?? '')),
    listsPassword: listed.some(({ type }) => type === 'password'),
    inferredBy: kind === CONVERSION && (by === 'submit' || by === 'gone') ? by : '',
    returned: facts.returned === true,
    back: facts.back === true,
    blocked: typeof blocked === 'number' && blocked >= 1 ? Math.min(Math.floor(blocked), MAX_BLOCKED) : 0,
    notices: typeof notices === 'string' ? notices.split(' ', 20) : [],
    ms: toSpan(facts.ms),
    hesitation: toSpan(facts.hesitation),
  };
}

/** An error that the page inferred from a message as it arrived. Only a sending before it can make it count. */
export const isArrivalNotice = ({ kind, returned, notices }: FormEvent): boolean =>
  kind === ERROR && returned && notices.length > 0;
