import { ABANDON, CONVERSION, ERROR, SUBMIT, USED } from '../form-step.js';
import { type Entry, type Fill, isFormEntry, newFill } from './fill.js';

/** The fill of a page view whose events have no `visit`, as a list of one or none. */
export function fillsOfView(entries: Entry[]): Fill[] {
  const fill = newFill();
  // Of the events of one millisecond, an abandon or an error is taken to be the last.
  let justSetBack = false;
  let justBlamed = false;
  for (const entry of entries.filter(isFormEntry)) {
    const { step } = entry;
    const { kind } = step;
    if (!entry.simultaneous) justSetBack = justBlamed = false;
    // A success message on arrival proves nothing unless an earlier page is known to have sent the form.
    if (kind === CONVERSION && step.returned) continue;
    fill.entries.push(entry);
    fill.tries += step.blocked;
    if (kind === USED || kind === ABANDON) fill.started = true;
    if (step.field && (kind === ABANDON || (kind === USED && !justBlamed))) {
      fill.blamed = step;
      justBlamed = kind === ABANDON;
    }
    if (kind === ERROR || kind === ABANDON) {
      fill.awaitsOutcome = false;
      justSetBack = true;
    }
    if (kind === SUBMIT) {
      fill.submitted = true;
      fill.awaitsOutcome = !justSetBack;
      if (!fill.conversion) fill.tries++;
    }
    if (kind === CONVERSION) {
      fill.inferred = Boolean(step.inferredBy) && (fill.inferred || !fill.conversion);
      fill.conversion ??= entry;
    }
  }
  return fill.entries.length ? [fill] : [];
}
