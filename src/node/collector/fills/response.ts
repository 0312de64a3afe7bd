import { CONVERSION, ERROR, SHOWN, SUBMIT, USED } from '../form-step.js';
import type { Entry, FormEntry } from './fill.js';
import { KnownSteps } from './known-steps.js';

/** What the site showed after a form was sent, when that was not the end of it. */
export interface Response {
  kind: 'errors' | 'step';
  /** The event that showed it. Its first field, if it has any, is where the person then stands. */
  shownBy: FormEntry;
}

/** Bounds the work for a visit of very many submits. */
const MAX_LOOK_AHEAD = 500;

/** The events that may answer the sending at `index`: those of its view and the next, until the form is sent anew. */
function* following(entries: Entry[], index: number, sentView: number) {
  const touched = new Set<number>();
  let nextView: number | undefined;
  for (const entry of entries.slice(index + 1, index + 1 + MAX_LOOK_AHEAD)) {
    const { step, view } = entry;
    if (!step) nextView ??= view;
    else if (step.kind === CONVERSION && !step.inferredBy) {
      if (view === sentView || view === nextView) return;
    } else if (view === sentView || view === nextView) {
      const sends = step.kind === SUBMIT || step.kind === CONVERSION;
      // The same form sent again untouched is a double click, and one answer serves both.
      if (sends && (view === nextView || touched.has(view))) return;
      yield { entry: entry as FormEntry, onNextPage: view === nextView, untouched: !touched.has(view) };
      if (step.kind === USED) touched.add(view);
    }
  }
}

/** The response to the submit or inferred conversion at `index`, whose fill has had the events `earlier`. */
export function responseTo(entries: Entry[], index: number, earlier: FormEntry[]): Response | undefined {
  const sent = entries[index] as FormEntry;
  let known: KnownSteps | undefined;
  let response: Response | undefined;
  for (const { entry, onNextPage, untouched } of following(entries, index, sent.view)) {
    const { step } = entry;
    if (step.kind === ERROR) {
      // Pressing Send on the next page's blank copy of the form gives `valueMissing`, which is no answer to this one.
      if (step.returned || (onNextPage && untouched && step.error !== 'valueMissing')) {
        response = { kind: 'errors', shownBy: entry };
        if (step.field) break;
      } else if (!onNextPage && !response && sent.step.kind === SUBMIT) return undefined;
    } else if (untouched && !response && (step.kind === SHOWN || (step.kind === USED && step.section))) {
      known ??= new KnownSteps(earlier, sent.view);
      if (step.kind === SHOWN ? known.hasList(step) : known.hasSection(step.section)) continue;
      // The search goes on, since a refusal may bring a section on screen before its errors are raised.
      response = { kind: 'step', shownBy: entry };
    } else if (response && (step.kind === SUBMIT || step.kind === CONVERSION)) break;
  }
  return response;
}
