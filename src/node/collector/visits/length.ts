import { ABANDON, FORM_KINDS } from '../../../common/fills/form-event.js';
import { ENGAGEMENT, engagedMsOf } from './page-counts.js';
import { clockOf } from '../../../common/fills/ordered-event.js';
import type { PlacedEvent } from './visit-event.js';

/** A page that is closed raises a form's last events together, within this time. */
const CLOSING_MS = 100;

/**
 * How long a visit lasted, from its events in order. A tab may stay open for hours, so an event that only leaving raised
 * does not lengthen the visit to its own time. An `engagement` lengthens it by the time that it reports.
 */
export function lengthOf(events: PlacedEvent[]): number {
  const abandons = new Map(events.filter(({ kind }) => kind === ABANDON).map((event) => [event.view, clockOf(event)]));
  /** For each page view, when the time began that its next `engagement` reports. */
  const starts: number[] = [];
  const began = clockOf(events[0] as PlacedEvent);
  let ended = began;
  for (const event of events) {
    const { kind, view } = event;
    const clock = clockOf(event);
    const start = (starts[view] ??= clock);
    const isClosing =
      kind === ABANDON ||
      (Math.abs((abandons.get(view) ?? Infinity) - clock) <= CLOSING_MS && FORM_KINDS.includes(kind));
    if (kind === ENGAGEMENT) starts[view] = ended = Math.max(ended, Math.min(clock, start + engagedMsOf(event)));
    else if (!isClosing) ended = clock;
  }
  return ended - began;
}
