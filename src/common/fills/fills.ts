// The rules for a fill: where one begins and ends, and what came of it. `response.ts` says what answers a sending.

import type { OrderedEvent } from './ordered-event.js';
import {
  ABANDON,
  CONVERSION,
  ERROR,
  type FormEvent,
  isArrivalNotice,
  type Place,
  SHOWN,
  SUBMIT,
  USED,
  VIEWED,
  WHOLE_FORM,
} from './form-event.js';
import { historiesOf, type History, isFormEvent, type ViewStart, viewStartsOf } from './history.js';
import { type Response, responseTo } from './response.js';

/** One person's way through one form. */
export interface Fill<Event = OrderedEvent> {
  form: string;
  /** The events that count for it, in order. */
  events: FormEvent<Event>[];
  /** The page views of its visit. */
  starts: ViewStart<Event>[];
  started: boolean;
  submitted: boolean;
  /** With a visit, the name of the step from which each sending was made, and whether another step followed. */
  sendings: { from: string; ledOn: boolean }[];
  conversion?: FormEvent<Event>;
  /** Nothing but an inference says that it converted. */
  inferred: boolean;
  /** It was sent, and no refusal, abandon or further step has followed. */
  awaitsOutcome: boolean;
  /** Where it was left, if it was. */
  blamed?: Place;
  tries: number;
}

export const isLeft = (fill: Fill): boolean => fill.started && !fill.conversion && !fill.awaitsOutcome;

const newFill = (form: string, starts: ViewStart[]): Fill => ({
  ...{ form, starts, events: [], sendings: [], tries: 0 },
  ...{ started: false, submitted: false, inferred: false, awaitsOutcome: false },
});

/**
 * The page names the field at which a fill is left in its `form_abandon`, by the rule in `left-at.ts`. A page that is
 * killed raises none, so until one comes the last field that was used stands in for it.
 */
function blame(fill: Fill, event: FormEvent): void {
  if (event.kind === ERROR) fill.blamed = event.field ? (fill.blamed === WHOLE_FORM ? event : fill.blamed) : WHOLE_FORM;
  // After a refusal of the whole form, an abandon still names the last field that was changed.
  else if (event.field && (event.kind === USED || fill.blamed !== WHOLE_FORM)) fill.blamed = event;
}

/** Without a visit, nothing ties one page to the next, and so each page view has one fill of a form. */
function fillOfView(fill: Fill, events: FormEvent[]): Fill {
  for (const event of events) {
    const { kind } = event;
    // A message on arrival proves nothing unless an earlier page is known to have sent the form.
    if ((kind === CONVERSION && event.returned) || isArrivalNotice(event)) continue;
    // Nor does a field that was only entered on such a page.
    if (kind === ABANDON && event.returned && !fill.events.some((earlier) => earlier.kind === ERROR)) continue;
    fill.events.push(event);
    fill.tries += event.blocked;
    if (kind === USED || kind === ABANDON) fill.started = true;
    if (kind === USED || kind === ERROR || kind === ABANDON) blame(fill, event);
    if (kind === ERROR || kind === ABANDON) fill.awaitsOutcome = false;
    if (kind === SUBMIT) {
      fill.submitted = fill.awaitsOutcome = true;
      if (!fill.conversion) fill.tries++;
    }
    if (kind === CONVERSION) {
      fill.inferred = Boolean(event.inferredBy) && (fill.inferred || !fill.conversion);
      fill.conversion ??= event;
    }
  }
  return fill;
}

/** A fill of a visit, while its events are read. */
class OpenFill {
  readonly fill: Fill;
  readonly #history: History;
  readonly #standingNotices: string[];
  /** The events since the conversion. They count only if a new fill opens in their page view. */
  readonly #after: FormEvent[] = [];
  /** The view of the last use or sending. */
  #activeView = -1;
  /** The last submit has been counted as a try, so the conversion that follows it is not another. */
  #isTryCounted = false;
  /** The section that was listed last, or without one its first field. */
  #stepName = '';
  /** What answered the last sending. */
  #response: Response | undefined;

  constructor(fill: Fill, history: History, standingNotices: string[]) {
    this.fill = fill;
    this.#history = history;
    this.#standingNotices = standingNotices;
  }

  /** Whether the event belongs to a new fill. */
  isFollowedBy({ kind, view }: FormEvent): boolean {
    const { conversion } = this.fill;
    return (
      !!conversion && (kind === USED || (kind === SUBMIT && view !== conversion.view && view !== this.#activeView))
    );
  }

  /** The views of the form and its fields that the next fill should begin with. */
  leadingUpTo({ section, view }: FormEvent): FormEvent[] {
    const since = this.#after.filter((one) => one.view === view && (one.kind === SHOWN || one.kind === ERROR));
    if (since.some(({ kind }) => kind === SHOWN)) return since;
    // A form that was only reset does not list its fields again.
    const list = this.fill.events.findLast((one) => one.view === view && one.kind === SHOWN && one.section === section);
    return list ? [list, ...since] : since;
  }

  add(event: FormEvent, index: number): void {
    const { fill } = this;
    const { kind, section, view, fields } = event;
    const isResponse = event === this.#response?.shownBy;
    if (fill.conversion) {
      const confirms = kind === CONVERSION && !event.inferredBy;
      if (confirms) fill.inferred = false;
      (confirms ? fill.events : this.#after).push(event);
      return;
    }
    // Some pages mark their blank fields at load, or show their success message or a warning to everyone.
    if ((event.returned && !fill.submitted) || (isArrivalNotice(event) && !isResponse)) return;
    fill.events.push(event);
    fill.tries += event.blocked;

    if (isResponse && fields[0] !== undefined) fill.blamed = { section, field: fields[0] };
    if (kind === SHOWN) this.#stepName = section || (fields[0] ?? '');
    if (kind === USED) this.#activeView = view;
    if (kind === USED || kind === ABANDON) fill.started = true;
    if (kind === SUBMIT || event.inferredBy) this.#send(event, index);
    else if (kind === CONVERSION) fill.conversion = event;
    // An older tab that is closed late says nothing of how the fill went on.
    else if ((kind === USED || kind === ERROR || kind === ABANDON) && view >= this.#activeView) {
      fill.awaitsOutcome = this.#isTryCounted = false;
      blame(fill, event);
    }
  }

  #send(event: FormEvent, index: number): void {
    const { fill } = this;
    const isSubmit = event.kind === SUBMIT;
    const circumstances = { earlier: fill.events, standingNotices: this.#standingNotices, starts: fill.starts };
    const response = (this.#response = responseTo(this.#history, index, circumstances));
    const isTry = isSubmit || !this.#isTryCounted || event.view !== this.#activeView;
    const ledOn = response?.kind === 'step';
    fill.submitted = true;
    if (isTry) fill.sendings.push({ from: this.#stepName, ledOn });
    if (isTry && !ledOn) fill.tries++;
    this.#isTryCounted = isSubmit;
    this.#activeView = event.view;
    fill.awaitsOutcome = !response || response.kind === 'unclear';
    if (response) fill.started = true;
    else if (!isSubmit) Object.assign(fill, { conversion: event, inferred: true });
    if (response?.kind !== 'refusal' || response.shownBy) return;
    // An error page has no form, and so raises no error of its own.
    if (isTry) fill.events.push({ ...event, ...WHOLE_FORM, kind: ERROR, error: 'errorPage', fields: [] });
    fill.blamed = WHOLE_FORM;
  }
}

/** With a visit, a fill goes on across pages until it converts. The next change of a field then begins another. */
function fillsOfVisit(form: string, history: History, starts: ViewStart[]): Fill[] {
  const standingNotices = history.filter(isFormEvent).find(({ kind }) => kind === VIEWED)?.notices ?? [];
  const fills: Fill[] = [];
  function begin(): OpenFill {
    fills.push(newFill(form, starts));
    return new OpenFill(fills.at(-1) as Fill, history, standingNotices);
  }
  let open = begin();
  history.forEach((event, index) => {
    if (!isFormEvent(event)) return;
    if (open.isFollowedBy(event)) {
      const before = open.leadingUpTo(event).filter(({ returned }) => !returned);
      open = begin();
      open.fill.events = before;
    }
    open.add(event, index);
  });
  return fills;
}

/** The fills of every form, from a visit's events in order. */
export function fillsOf<Event extends OrderedEvent>(events: Event[], hasVisit: boolean): Fill<Event>[] {
  const starts = viewStartsOf(events);
  return [...historiesOf(events, starts)]
    .flatMap(([form, history]) =>
      hasVisit ? fillsOfVisit(form, history, starts) : fillOfView(newFill(form, starts), history.filter(isFormEvent)),
    )
    .filter((fill) => fill.events.length) as Fill<Event>[];
}
