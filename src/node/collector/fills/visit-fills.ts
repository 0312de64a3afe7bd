import { ABANDON, CONVERSION, ERROR, SHOWN, SUBMIT, USED } from '../form-step.js';
import { type Entry, type Fill, type FormEntry, isFormEntry, newFill } from './fill.js';
import { responseTo } from './response.js';

/** A fill while its events are read. */
class OpenFill {
  readonly fill = newFill();
  /** The events since its conversion, which belong to no fill unless another opens in their view. */
  readonly #after: FormEntry[] = [];
  /** The view of the last use or sending. */
  #activeView = -1;
  /** A submit has been counted as the try that a conversion would end. */
  #tryCounted = false;
  /** The section that was listed last, or without one its first field. */
  #stepName = '';
  /** The event that shows the site's response to the last sending. */
  #response: FormEntry | undefined;

  /** Whether the event belongs to a new fill. */
  isFollowedBy({ step, view }: FormEntry): boolean {
    const { conversion } = this.fill;
    if (!conversion) return false;
    return step.kind === USED || (step.kind === SUBMIT && view !== conversion.view && view !== this.#activeView);
  }

  /** What the person had before them on opening the next fill. */
  leadingUpTo({ step, view }: FormEntry): FormEntry[] {
    const since = this.#after.filter(
      (one) => one.view === view && (one.step.kind === SHOWN || one.step.kind === ERROR),
    );
    if (since.some((one) => one.step.kind === SHOWN)) return since;
    // A form that was only reset does not list its fields again.
    const list = this.fill.entries.findLast(
      (one) => one.view === view && one.step.kind === SHOWN && one.step.section === step.section,
    );
    return list ? [list, ...since] : since;
  }

  add(entries: Entry[], index: number): void {
    const { fill } = this;
    const entry = entries[index] as FormEntry;
    const { step, view } = entry;
    if (fill.conversion) {
      const confirms = step.kind === CONVERSION && !step.inferredBy;
      if (confirms) fill.inferred = false;
      (confirms ? fill.entries : this.#after).push(entry);
      return;
    }
    // Some pages mark their blank fields at load, or show their success message to everyone.
    if (step.returned && !fill.submitted) return;
    fill.entries.push(entry);
    fill.tries += step.blocked;

    const [field] = step.fields;
    if (entry === this.#response && field !== undefined) fill.blamed = { section: step.section, field };
    if (step.kind === SHOWN) this.#stepName = step.section || (field ?? '');
    if (step.kind === USED) this.#activeView = view;
    if (step.kind === USED || step.kind === ABANDON) fill.started = true;
    if (step.kind === SUBMIT || step.inferredBy) this.#send(entries, index);
    else if (step.kind === CONVERSION) fill.conversion = entry;
    // An older tab that is closed late says nothing of how the fill went on.
    else if ([USED, ERROR, ABANDON].includes(step.kind) && view >= this.#activeView) {
      fill.awaitsOutcome = this.#tryCounted = false;
      if (step.kind !== ERROR && step.field) fill.blamed = step;
    }
  }

  #send(entries: Entry[], index: number): void {
    const { fill } = this;
    const entry = entries[index] as FormEntry;
    const isSubmit = entry.step.kind === SUBMIT;
    const response = responseTo(entries, index, fill.entries);
    const isTry = isSubmit || !this.#tryCounted || entry.view !== this.#activeView;
    fill.submitted = true;
    const ledOn = response?.kind === 'step';
    if (isTry) fill.sendings.push({ from: this.#stepName, ledOn });
    if (isTry && !ledOn) fill.tries++;
    this.#tryCounted = isSubmit;
    this.#activeView = entry.view;
    fill.awaitsOutcome = !response;
    this.#response = response?.shownBy;
    if (response) fill.started = true;
    else if (!isSubmit) {
      fill.conversion = entry;
      fill.inferred = true;
    }
  }
}

/** A form is seen to have gone only once the next route has begun. Its conversion goes back to the sending. */
function withConversionsAtTheirSending(entries: Entry[]): Entry[] {
  const ordered: Entry[] = [];
  for (const entry of entries) {
    const last = entry.step?.inferredBy === 'gone' ? ordered.findLastIndex(({ view }) => view === entry.view) : -1;
    ordered.splice(last < 0 ? ordered.length : last + 1, 0, entry);
  }
  return ordered;
}

/** The fills of one form in one visit, from its events and the starts of all the visit's page views, in order. */
export function fillsOfVisit(inOrder: Entry[]): Fill[] {
  const entries = withConversionsAtTheirSending(inOrder);
  let open = new OpenFill();
  const fills = [open.fill];
  entries.forEach((entry, index) => {
    if (!isFormEntry(entry)) return;
    if (open.isFollowedBy(entry)) {
      const before = open.leadingUpTo(entry).filter(({ step }) => !step.returned);
      open = new OpenFill();
      open.fill.entries.push(...before);
      fills.push(open.fill);
    }
    open.add(entries, index);
  });
  return fills.filter((fill) => fill.entries.length);
}
