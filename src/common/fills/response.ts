import { CONVERSION, ERROR, type FormEvent, isArrivalNotice, SHOWN, SUBMIT, USED, VIEWED } from './form-event.js';
import { type History, isFormEvent, type ViewStart } from './history.js';

/** What came of sending a form, when that was not the end of it. */
export type Response =
  /** `shownBy` is absent for an error page. Its first field, if it has any, is where the person then stands. */
  | { kind: 'refusal'; shownBy?: FormEvent }
  | { kind: 'step'; shownBy: FormEvent }
  /** The person came back and sent it again, or the page does not say how it went. */
  | { kind: 'repeat' | 'unclear'; shownBy?: undefined };

/** These bound the work for a visit of very many submits. */
const MAX_LOOK_AHEAD = 500;
const MAX_LOOK_BACK = 200;

const ERROR_TITLE = /\b(error|failure|forbidden|denied|fehler|erreur|errore|bad gateway|service unavailable)\b/i;

const sends = ({ kind }: FormEvent) => kind === SUBMIT || kind === CONVERSION;

/**
 * The parts of a form that may be shown after it was sent without meaning that it goes on: those of the page that was
 * sent, and those of the fill's first page, to which many sites go back after success.
 */
class KnownParts {
  readonly #sections = new Map<string, { fields: Set<string>; isListed: boolean; isEmpty: boolean }>();

  constructor(earlier: FormEvent[], sentView: number) {
    const near = new Set([...earlier.slice(0, MAX_LOOK_BACK), ...earlier.slice(-MAX_LOOK_BACK)]);
    const placed = [...near].filter(({ kind, field }) => kind === SHOWN || field);
    for (const { kind, section, fields } of placed.filter(
      ({ view }) => view === sentView || view === placed[0]?.view,
    )) {
      const part = this.#sections.get(section) ?? { fields: new Set(), isListed: false, isEmpty: false };
      for (const field of fields) part.fields.add(field);
      part.isListed ||= kind === SHOWN;
      part.isEmpty ||= !fields.length;
      this.#sections.set(section, part);
    }
  }

  /** Whether an event is about one of these parts. Up to half of a list's fields may be new. */
  has({ kind, section, fields }: FormEvent): boolean {
    const part = this.#sections.get(section);
    if (!part || kind !== SHOWN) return !!part;
    if (!fields.length) return part.isEmpty;
    const shared = fields.filter((field) => part.fields.has(field)).length;
    // Without the earlier list, only the fields that were touched are known, and the others are not new.
    return part.isListed ? 2 * shared >= fields.length : shared > 0 || section !== '';
  }

  hasAnyOf({ fields }: FormEvent): boolean {
    return [...this.#sections.values()].some((part) => fields.some((field) => part.fields.has(field)));
  }
}

interface Following {
  event: FormEvent;
  onNextPage: boolean;
  /** The person had yet to change anything in its page view. */
  isUntouched: boolean;
}

/** What may answer a sending: the events of its page view and the next, until the form is sent anew. */
function whatFollows(history: History, index: number) {
  const sentView = history[index]?.view;
  const events: Following[] = [];
  const touched = new Set<number>();
  let next: ViewStart | undefined;
  let nextSending: FormEvent | undefined;
  for (let at = index + 1; at < history.length && at <= index + MAX_LOOK_AHEAD && !nextSending; at++) {
    const event = history[at] as History[number];
    if (!isFormEvent(event)) next ??= event;
    // The same form sent again untouched is a double click, and one answer serves both.
    else if (
      sends(event) &&
      (event.view !== sentView || touched.has(event.view) || (event.kind === CONVERSION && !event.inferredBy))
    )
      nextSending = event;
    else if (event.view === sentView || event.view === next?.view) {
      events.push({ event, onNextPage: event.view !== sentView, isUntouched: !touched.has(event.view) });
      if (event.kind === USED) touched.add(event.view);
    }
  }
  return { events, next, nextSending };
}

/** What the form itself shows: errors, or another step. `false` if the sending was refused in its own page. */
function responseOfForm(sent: FormEvent, events: Following[], known: () => KnownParts): Response | false | undefined {
  let response: Response | undefined;
  for (const { event, onNextPage, isUntouched } of events.filter((each) => !isArrivalNotice(each.event))) {
    if (event.kind === ERROR) {
      // Pressing Send on the next page's blank copy of the form gives `valueMissing`, which is no answer to this one.
      if (event.returned || (onNextPage && isUntouched && event.error !== 'valueMissing')) {
        response = { kind: 'refusal', shownBy: event };
        if (event.field) break;
      } else if (!onNextPage && !response && sent.kind === SUBMIT) return false;
    } else if (isUntouched && !response && (event.kind === SHOWN || (event.kind === USED && event.section))) {
      // The search goes on, since a refusal may bring a section on screen before its errors are raised.
      if (!known().has(event)) response = { kind: 'step', shownBy: event };
    } else if (response && sends(event)) break;
  }
  return response;
}

/** What a page's status or title says of the form that led to it. A 404 may be a broken thank-you page. */
function responseOfPage(
  sent: ViewStart | undefined,
  { pageview }: ViewStart,
  showsForm: boolean,
): Response | undefined {
  const { status, title } = pageview?.facts ?? {};
  if (typeof status === 'number' && status >= 400) return { kind: status === 404 ? 'unclear' : 'refusal' };
  const saysError = (text: unknown) => typeof text === 'string' && ERROR_TITLE.test(text);
  return !showsForm && saysError(title) && !saysError(sent?.pageview?.facts.title) ? { kind: 'refusal' } : undefined;
}

/** What is known of a form before it is sent. */
export interface Circumstances {
  /** The events of its fill so far. */
  earlier: FormEvent[];
  /** The messages that stood there when the visit first saw it. */
  standingNotices: string[];
  starts: ViewStart[];
}

/** The response to the submit or inferred conversion at `index`. Undefined when nothing speaks against its success. */
export function responseTo(history: History, index: number, circumstances: Circumstances): Response | undefined {
  const { earlier, standingNotices, starts } = circumstances;
  const sent = history[index] as FormEvent;
  const { events, next, nextSending } = whatFollows(history, index);
  let parts: KnownParts | undefined;
  const known = () => (parts ??= new KnownParts(earlier, sent.view));
  const ofForm = responseOfForm(sent, events, known);
  if (ofForm === false || ofForm?.kind === 'refusal') return ofForm || undefined;

  const arrived = events.filter(({ onNextPage, isUntouched }) => onNextPage && isUntouched).map(({ event }) => event);
  const says = (event: FormEvent, tone: string) =>
    event.notices.some((code) => code.startsWith(tone) && !standingNotices.includes(code));
  const isThanked = arrived.some((event) => says(event, 's'));
  // Tells a saved item from a next step: an item's edit form keeps the fields that were sent and adds more.
  if (ofForm) return isThanked && arrived.some((event) => known().hasAnyOf(event)) ? undefined : ofForm;

  const isConfirmed =
    nextSending?.kind === CONVERSION && !nextSending.inferredBy && nextSending.view <= (next?.view ?? sent.view);
  if (!next || isConfirmed) return undefined;
  const refusal = arrived.find((event) => isArrivalNotice(event) && says(event, 'e'));
  if (refusal) return isThanked ? { kind: 'unclear' } : { kind: 'refusal', shownBy: refusal };
  if (isThanked) return undefined;
  const showsForm = arrived.some(({ kind }) => kind === VIEWED);
  const ofPage = responseOfPage(starts[sent.view], next, showsForm);
  if (ofPage) return ofPage;
  if (nextSending?.back && nextSending.view <= next.view + 1) return { kind: 'repeat' };
  // A second request for the password suggests that the first one failed.
  return arrived.some((event) => says(event, 'n') || event.listsPassword) ? { kind: 'unclear' } : undefined;
}
