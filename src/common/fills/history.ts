import { groupBy } from '../lists.js';
import { clockOf, type OrderedEvent } from './ordered-event.js';
import { FORM_KINDS, type FormEvent, readFormEvent } from './form-event.js';

/** The first event of a page view, which says where it is. */
export interface ViewStart<Event = OrderedEvent> {
  kind: 'start';
  view: number;
  event: Event;
  /** Its page view event, if it has one. */
  pageview?: OrderedEvent;
}

/** What a visit did with one form, among the starts of the page views that bear on it. */
export type History = (FormEvent | ViewStart)[];

export const isFormEvent = (entry: History[number]): entry is FormEvent => entry.kind !== 'start';

/** A batch may end between the events of one millisecond, so their kinds say more than their order of arrival. */
const inOrder = (one: History[number], other: History[number]) =>
  clockOf(one.event) - clockOf(other.event) ||
  one.view - other.view ||
  FORM_KINDS.indexOf(one.kind) - FORM_KINDS.indexOf(other.kind);

export function viewStartsOf(events: OrderedEvent[]): ViewStart[] {
  const starts: ViewStart[] = [];
  for (const event of events) {
    const start = (starts[event.view] ??= { kind: 'start', view: event.view, event });
    if (event.kind === 'pageview') start.pageview ??= event;
  }
  return starts;
}

/** Moves each `gone` conversion back to its submit. The page raises it late, when the next route has already begun. */
function withConversionsAtTheirSending(history: History): History {
  const runs: History[] = [];
  const latestOfView = new Map<number, History>();
  for (const entry of history) {
    const run = isFormEvent(entry) && entry.inferredBy === 'gone' && latestOfView.get(entry.view);
    if (run) run.push(entry);
    else latestOfView.set(entry.view, (runs[runs.length] = [entry]));
  }
  return runs.flat();
}

/** The history of each form, by its name. */
export function historiesOf(events: OrderedEvent[], starts: ViewStart[]): Map<string, History> {
  const histories = new Map<string, History>();
  const ofForms = events.filter(({ kind }) => FORM_KINDS.includes(kind));
  if (!ofForms.length) return histories;
  // Each history gets only the page views that follow its own events. All of them would make a long visit quadratic.
  const nextStarts = new Map<OrderedEvent, ViewStart | undefined>();
  let latest = -1;
  for (const event of events) nextStarts.set(event, starts[(latest = Math.max(latest, event.view)) + 1]);
  for (const [name, own] of groupBy(ofForms, (event) => event.name)) {
    const near = new Set([...own.map(({ view }) => starts[view]), ...own.map((event) => nextStarts.get(event))]);
    histories.set(
      name,
      withConversionsAtTheirSending([...near, ...own.map(readFormEvent)].filter((entry) => !!entry).sort(inOrder)),
    );
  }
  return histories;
}
