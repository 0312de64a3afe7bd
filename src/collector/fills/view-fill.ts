import { ABANDON, CONVERSION, ERROR, SUBMIT, USED } from '../form-step.js';
import { type Entry, type Fill, isFormEntry, newFill } from './fill.js';

/** The fill of a page view whose events have no `visit`, as a list of one or none. */
export function fillsOfView(entries: Entry[]): Fill[] {
  const fill = newFill();
  for (const entry of entries.filter(isFormEntry)) {
    const { step } = entry;
    const { kind } = step;
    // A success message on arrival proves nothing unless an earlier page is known to have sent the form.
    if (kind === CONVERSION && step.returned) continue;
    fill.entries.push(entry);
    fill.tries += step.blocked;
    if (kind === USED || kind === ABANDON) {
      fill.started = true;
      if (step.field) fill.blamed = step;
    }
    if (kind === ERROR || kind === ABANDON) fill.awaitsOutcome = false;
    if (kind === SUBMIT) {
      fill.submitted = fill.awaitsOutcome = true;
      if (!fill.conversion) fill.tries++;
    }
    if (kind === CONVERSION) {
      fill.inferred = Boolean(step.inferredBy) && (fill.inferred || !fill.conversion);
      fill.conversion ??= entry;
    }
  }
  return fill.entries.length ? [fill] : [];
}
